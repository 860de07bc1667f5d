# Leaves: once no unmapped vertex has an unmapped neighbour, the domains cannot shrink any more.
# The embeddings are then the ways to pick distinct candidates, which nested loops visit one by
# one, with the largest domain innermost and none of the search's bookkeeping.

from libc.stdint cimport uint64_t

from culdesac._core.bits cimport lowest_bit, popcount, rarely, word_t
from culdesac._core.kernel cimport Run, report, tick
from culdesac._engine.engine cimport Step
from culdesac._problem.catalogue cimport Block
from culdesac._problem.problem cimport collision_class

cdef enum:
    MOST_UNTIMED = 1 << 22  # embeddings between two looks at the clock

cdef extern from *:
    """
    /* Keeps the compiler from folding a loop over embeddings into a bit count. */
    #define cds_reach(image) __asm__ volatile("" : : "r"(image))
    """
    void reach "cds_reach"(int image) nogil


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
    cdef Leaf* place = leaves + count
    while place != leaves and (place - 1).size > domain.size:
        place[0] = (place - 1)[0]
        place -= 1
    place[0] = Leaf(blocks_of(domain), end_of(domain), vertex, domain.size)


cdef inline int starving_leaf(const Search* search, const Leaf* leaves, int count) noexcept nogil:
    """A leaf that those before it could leave without a candidate, or -1.

    The loops learn nothing from failure, so the search proper must map such a leaf.
    """
    cdef const Vertex* vertex
    cdef const Block* block
    cdef int place, earlier, spare, own_class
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
        own_class = collision_class(&search.problem, leaves[place].vertex)
        for earlier in range(place):
            if collision_class(&search.problem, leaves[earlier].vertex) == own_class:
                spare -= overlap(search, &leaves[earlier], vertex.domain)
        if spare <= 0:
            return leaves[place].vertex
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


cdef inline int visit_leaves(Search* search, const Leaf* leaf, const Leaf* last) except -1 nogil:
    """Visit every way to map the leaves from `leaf` to `last`. Return 0, or why it stopped."""
    cdef Run* run = search.run
    cdef uint64_t reached
    if leaf + 1 < last:
        return visit_outer_leaf(search, leaf, last)
    # The last two loops go without `report` unless embeddings are copied or the limit is near.
    cdef uint64_t most = <uint64_t>leaf.size * (1 if leaf == last else last.size)
    if rarely(run.rows != NULL or run.limit - run.embeddings <= most or most > MOST_UNTIMED):
        if leaf == last:
            return report_last_leaf(search, last)
        return visit_outer_leaf(search, leaf, last)
    if leaf == last:
        reached = reach_each(search.used, last)
        run.collision_failures += last.size - reached
    else:
        reached = reach_pairs(search, leaf, last)
    run.embeddings += reached
    run.calls += reached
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
    cdef Step step = Step(leaf.vertex, 0, search.images[leaf.vertex])
    if result == SHARING:
        share_remainder(search, step, leaf.blocks, leaf.end, leaf.size)
    return result


cdef inline uint64_t reach_pairs(Search* search, const Leaf* leaf, const Leaf* last) noexcept nogil:
    cdef const Block* block = leaf.blocks
    cdef word_t* used = search.used
    cdef word_t bits, lowest
    cdef uint64_t inner, reached = 0, calls = 0, futile_calls = 0
    while block != leaf.end:
        bits = block.bits & ~used[block.word]
        while bits:
            lowest = bits & -bits
            reach(64 * block.word + lowest_bit(bits))
            bits ^= lowest
            used[block.word] ^= lowest
            inner = reach_each(used, last)
            used[block.word] ^= lowest
            reached += inner
            calls += 1
            futile_calls += inner == 0
        block += 1
    search.run.calls += calls
    search.run.futile_calls += futile_calls
    search.run.collision_failures += leaf.size - calls + calls * last.size - reached
    return reached


cdef inline uint64_t reach_each(const word_t* used, const Leaf* leaf) noexcept nogil:
    """Produce each unused candidate of `leaf` in turn, and return how many there were."""
    cdef const Block* block = leaf.blocks
    cdef word_t bits
    cdef uint64_t reached = 0
    while True:
        bits = block.bits & ~used[block.word]
        while bits:
            reach(64 * block.word + lowest_bit(bits))
            bits &= bits - 1
            reached += 1
        block += 1
        if block == leaf.end:
            return reached


cdef int report_last_leaf(Search* search, const Leaf* leaf) except -1 nogil:
    """`reach_each`, with each embedding passed to `report`."""
    cdef const Block* block = leaf.blocks
    cdef word_t bits
    while block != leaf.end:
        bits = unused(search, block)
        while bits:
            search.images[leaf.vertex] = 64 * block.word + lowest_bit(bits)
            bits &= bits - 1
            search.run.calls += 1
            audit_embedding(search)
            if report(search.run, search.images):
                return OVER
        block += 1
    return tick(search.run, leaf.size)
