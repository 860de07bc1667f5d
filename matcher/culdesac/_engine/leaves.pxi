# Leaves: once no unmapped vertex has an unmapped neighbour, the domains cannot shrink any more.
# The embeddings are then the ways to pick distinct candidates, which nested loops visit one by
# one, with the largest domain innermost and none of the search's bookkeeping.

cdef enum:
    WRITTEN_LEAF = 2048  # the most candidates that the last loops have room to list


cdef struct Leaf:
    const Block* blocks
    const Block* end
    int vertex
    int size


cdef inline int line_up_leaves(const Search* search, Leaf* leaves) noexcept nogil:
    """List the unmapped vertices by rising domain size, and return how many there are."""
    cdef Mask rest = search.unmapped
    cdef int vertex, count = 0
    while pop(&rest, &vertex):
        insert_leaf(leaves, count, vertex, search.vertices[vertex].domain)
        count += 1
    return count


cdef inline void insert_leaf(
    Leaf* leaves, int count, int vertex, const Domain* domain
) noexcept nogil:
    cdef Leaf* at = leaves + count
    while at != leaves and (at - 1).size > domain.size:
        at[0] = (at - 1)[0]
        at -= 1
    at[0] = Leaf(blocks_of(domain), end_of(domain), vertex, domain.size)


cdef inline int starving_leaf(const Search* search, const Leaf* leaves, int count) noexcept nogil:
    """A leaf that those before it could leave without a candidate, or -1.

    The loops learn nothing from failure, so the search proper must map such a leaf.
    """
    cdef const Vertex* vertex
    cdef const Block* block
    cdef int at, earlier, spare, own_class
    for at in range(count):
        vertex = &search.vertices[leaves[at].vertex]
        if not is_contested(vertex):
            continue
        spare, block = 0, leaves[at].blocks
        while block != leaves[at].end:
            spare += popcount(block.bits & ~search.used[block.word])
            block += 1
        if spare > at:
            continue
        own_class = collision_class(&search.problem, leaves[at].vertex)
        for earlier in range(at):
            if collision_class(&search.problem, leaves[earlier].vertex) == own_class:
                spare -= overlap(search, &leaves[earlier], vertex.domain)
        if spare <= 0:
            return leaves[at].vertex
    return -1


cdef inline bint overlap(
    const Search* search, const Leaf* leaf, const Domain* domain
) noexcept nogil:
    cdef const Block* block = leaf.blocks
    while block != leaf.end:
        if block.bits & ~search.used[block.word] & word_in(domain, block.word):
            return True
        block += 1
    return False


cdef inline word_t unused(Search* search, const Block* block) noexcept nogil:
    """The candidates in `block` that are nobody's image. The others count as collisions."""
    search.run.collision_failures += popcount(block.bits & search.used[block.word])
    return block.bits & ~search.used[block.word]


cdef inline void place_images(Search* search) noexcept nogil:
    """Place the mapped vertices, only now that an embedding is sure. The leaves follow."""
    cdef Rows* rows = &search.run.rows
    cdef int vertex
    for vertex in range(search.size):
        rows.draft[vertex] = search.data.position[search.images[vertex]]
    rows.last_vertex, rows.last_position = 0, rows.draft[0]


cdef inline int visit_leaves(Search* search, const Leaf* leaf, const Leaf* last) except -1 nogil:
    """Visit every way to map the leaves from `leaf` to `last`. Return 0, or why it stopped."""
    cdef Run* run = search.run
    cdef int written
    if leaf + 1 < last:
        return visit_outer_leaf(search, leaf, last)
    # The last two loops write their rows without `report`, if there is room for them all.
    cdef int64_t most = <int64_t>leaf.size * (1 if leaf == last else last.size)
    if rarely(most >= run.rows.room or last.size > WRITTEN_LEAF or is_audited(search)):
        if leaf == last:
            return report_last_leaf(search, last)
        return visit_outer_leaf(search, leaf, last)
    redraft(run.rows.draft, run.rows.last_vertex, run.rows.last_position)
    written = write_last_leaves(search, leaf, last)
    count_rows(run, written)
    run.calls += written
    return tick(run, most)


cdef int visit_outer_leaf(Search* search, const Leaf* leaf, const Leaf* last) except -1 nogil:
    cdef const Block* block = leaf.blocks
    cdef word_t* used
    cdef word_t bits, lowest
    cdef uint64_t reported
    cdef int stopped
    tick(search.run, leaf.size)
    while block != leaf.end:
        used = search.used + block.word
        bits = unused(search, block)
        while bits:
            lowest = bits & -bits
            search.images[leaf.vertex] = 64 * block.word + lowest_bit(bits)
            place(search.run, leaf.vertex, search.images[leaf.vertex])
            search.run.calls += 1
            reported = search.run.embeddings
            bits ^= lowest
            used[0] ^= lowest
            if should_share(search.run, &leaf.size):
                return stop_leaf(search, leaf, SHARING)
            stopped = visit_leaves(search, leaf + 1, last)
            if rarely(stopped):
                return stop_leaf(search, leaf, stopped)
            used[0] ^= lowest
            search.run.futile_calls += search.run.embeddings == reported
        block += 1
    return 0


cdef int stop_leaf(Search* search, const Leaf* leaf, int result) except -1 nogil:
    cdef Choice choice = Choice(leaf.vertex, 0, search.images[leaf.vertex])
    if result == SHARING:
        share_remainder(search, choice, leaf.blocks, leaf.end, leaf.size)
    return result


cdef inline int write_last_leaves(
    Search* search, const Leaf* leaf, const Leaf* last
) noexcept nogil:
    """Write the rows of one leaf or two, and return how many there were."""
    cdef Run* run = search.run
    cdef int* listed = search.last_positions
    cdef int* outer = listed + WRITTEN_LEAF
    cdef Span inner
    cdef int outer_count, at, rows, written = 0, futile_calls = 0
    cdef int* first_row = run.rows.next
    if leaf == last:
        written = write_leaf(search, first_row, last)
        run.collision_failures += last.size - written
        return written
    inner = Span(listed, list_positions(search, last, listed))
    outer_count = list_positions(search, leaf, outer)
    for at in range(outer_count):
        redraft(run.rows.draft, leaf.vertex, outer[at])
        rows = write_each(search, first_row + written * search.size, last.vertex, inner, outer[at])
        written += rows
        futile_calls += rows == 0
    run.calls += outer_count
    run.futile_calls += futile_calls
    run.collision_failures += leaf.size - outer_count + outer_count * last.size - written
    return written


cdef inline int write_leaf(const Search* search, int* row, const Leaf* leaf) noexcept nogil:
    """Write the draft with `leaf` at each unused candidate, and return how many those were."""
    cdef const Block* block = leaf.blocks
    cdef const Block* end = leaf.end
    cdef const int* draft = search.run.rows.draft
    cdef const int* positions
    cdef Py_ssize_t size = search.size, vertex = leaf.vertex
    cdef Cells cells = load_cells(draft), mask = cell_mask(vertex & (ROW_STRIDE - 1))
    cdef word_t bits
    cdef int written = 0
    while block != end:
        bits = block.bits & ~search.used[block.word]
        positions = search.data.position + 64 * block.word
        written += popcount(bits)
        while bits:
            if size <= ROW_STRIDE:
                store_cells(row, with_cell(cells, mask, positions[lowest_bit(bits)]))
            else:
                copy_row(row, draft, size)
                row[vertex] = positions[lowest_bit(bits)]
            row += size
            bits &= bits - 1
        block += 1
    return written


cdef inline int list_positions(const Search* search, const Leaf* leaf, int* listed) noexcept nogil:
    """List the unused candidates as positions in the user's graph, and return their number."""
    cdef const Block* block = leaf.blocks
    cdef const int* positions
    cdef word_t bits
    cdef Py_ssize_t count = 0
    while block != leaf.end:
        bits = block.bits & ~search.used[block.word]
        positions = search.data.position + 64 * block.word
        while bits:
            listed[count] = positions[lowest_bit(bits)]
            bits &= bits - 1
            count += 1
        block += 1
    return count


cdef inline int write_each(
    const Search* search, int* row, int vertex, Span positions, int taken
) noexcept nogil:
    """Write the draft with `vertex` at each position but `taken`, and return how many those were.

    The row for `taken` is written too, and then written over. So the loop has no branch to miss.
    """
    cdef const int* draft = search.run.rows.draft
    cdef Cells cells = load_cells(draft), mask = cell_mask(vertex & (ROW_STRIDE - 1))
    cdef Py_ssize_t size = search.size, written = 0
    cdef int position
    if size <= ROW_STRIDE:
        for position in positions.items[:positions.size]:
            store_cells(row + written * size, with_cell(cells, mask, position))
            written += position != taken
    else:
        for position in positions.items[:positions.size]:
            copy_row(row + written * size, draft, size)
            row[written * size + vertex] = position
            written += position != taken
    return written


cdef int report_last_leaf(Search* search, const Leaf* leaf) except -1 nogil:
    """`write_each`, with each embedding passed to `report`."""
    cdef const Block* block = leaf.blocks
    cdef word_t bits
    while block != leaf.end:
        bits = unused(search, block)
        while bits:
            search.images[leaf.vertex] = 64 * block.word + lowest_bit(bits)
            bits &= bits - 1
            search.run.calls += 1
            audit_embedding(search)
            place(search.run, leaf.vertex, search.images[leaf.vertex])
            if report(search.run):
                return OVER
        block += 1
    return tick(search.run, leaf.size)
