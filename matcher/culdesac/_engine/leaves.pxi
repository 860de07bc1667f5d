# Leaves: once no unmapped vertex has an unmapped neighbour, the domains cannot shrink any more.
# The embeddings are then the ways to pick distinct candidates, which nested loops visit one by
# one, with the largest domain innermost and none of the search's bookkeeping.

from culdesac._core.kernel cimport report

cdef extern from *:
    """
    /* Keeps the compiler from folding a loop over embeddings into a bit count. */
    #define cds_reach(image) __asm__ volatile("" : : "r"(image))
    """
    void reach "cds_reach"(int image) nogil


cdef inline int line_up_leaves(const Search* search, Leaf* leaves) noexcept nogil:
    """List the unmapped vertices by rising domain size, and return how many there are."""
    cdef Mask rest = search.unmapped
    cdef const Domain* domain
    cdef int vertex, place, count = 0
    while pop(&rest, &vertex):
        domain = search.vertices[vertex].domain
        place = count
        while place > 0 and leaves[place - 1].size > domain.size:
            leaves[place] = leaves[place - 1]
            place -= 1
        leaves[place] = Leaf(
            blocks_of(domain), blocks_of(domain) + domain.block_count, vertex, domain.size
        )
        count += 1
    return count


cdef inline int starving_leaf(const Search* search, const Leaf* leaves, int count) noexcept nogil:
    """A leaf that those before it could leave without a candidate, or -1.

    The loops learn nothing from failure, so the search proper must map such a leaf.
    """
    cdef const Vertex* vertex
    cdef const Block* block
    cdef int place, earlier, spare
    for place in range(count):
        vertex = &search.vertices[leaves[place].vertex]
        if not is_contested(vertex):
            continue
        spare, block = 0, leaves[place].blocks
        while block != leaves[place].end:
            spare += popcount(block.bits & ~search.used[block.word])
            block += 1
        if spare > place:
            continue
        for earlier in range(place):
            if search.vertices[leaves[earlier].vertex].label == vertex.label:
                spare -= overlap(search, &leaves[earlier], vertex.domain)
        if spare <= 0:
            return leaves[place].vertex
    return -1


cdef inline bint overlap(const Search* search, const Leaf* leaf, const Domain* domain) noexcept nogil:
    cdef const Block* block = leaf.blocks
    while block != leaf.end:
        if block.bits & ~search.used[block.word] & word_in(domain, block.word):
            return True
        block += 1
    return False


cdef int visit_leaves(Search* search, const Leaf* leaf, const Leaf* last) except -1 nogil:
    """Visit every way to map the leaves from `leaf` to `last`. Return 1 at the limit."""
    if leaf == last:
        return visit_last_leaf(search, last)
    cdef const Block* block = leaf.blocks
    cdef word_t* used
    cdef word_t bits, lowest
    while block != leaf.end:
        used = search.used + block.word
        bits = block.bits & ~used[0]
        while bits:
            lowest = bits & -bits
            search.images[leaf.vertex] = 64 * block.word + lowest_bit(bits)
            search.run.calls += 1
            bits ^= lowest
            used[0] ^= lowest
            if visit_last_leaf(search, last) if leaf + 1 == last else visit_leaves(
                search, leaf + 1, last
            ):
                return 1
            used[0] ^= lowest
        block += 1
    return 0


cdef inline int visit_last_leaf(Search* search, const Leaf* leaf) except -1 nogil:
    cdef Run* run = search.run
    if rarely(run.rows != NULL or run.limit - run.embeddings <= <uint64_t>leaf.size):
        return report_last_leaf(search, leaf)
    cdef const Block* block = leaf.blocks
    cdef word_t bits
    cdef uint64_t reached = 0
    while block != leaf.end:
        bits = block.bits & ~search.used[block.word]
        while bits:
            reach(64 * block.word + lowest_bit(bits))
            bits &= bits - 1
            reached += 1
        block += 1
    run.embeddings += reached
    run.calls += reached
    return tick(run, leaf.size)


cdef int report_last_leaf(Search* search, const Leaf* leaf) except -1 nogil:
    """The same loop for when embeddings are copied out, or the limit may fall within it."""
    cdef const Block* block = leaf.blocks
    cdef word_t bits
    while block != leaf.end:
        bits = block.bits & ~search.used[block.word]
        while bits:
            search.images[leaf.vertex] = 64 * block.word + lowest_bit(bits)
            bits &= bits - 1
            search.run.calls += 1
            if report(search.run, search.images):
                return 1
        block += 1
    return tick(search.run, leaf.size)
