# Promise (Geelen 1992): in a dense graph an embedding lies where the edges are thickest. So there a
# hard search tries first the candidate that leaves the largest product of its neighbours' domains.
# Failures in such a graph say little about which vertices are to blame, so their weights go.


cdef inline void open_promise(Search* search) noexcept nogil:
    cdef int vertex
    if not search.settings.promise or is_sparse(search.data) or has_gaps(&search.problem):
        return
    search.restarts.follows_promise = True
    search.settings.weights = search.settings.last_conflict = False
    for vertex in range(search.size):
        search.vertices[vertex].weight = search.vertices[vertex].inverse_weight = 1


cdef int most_promising(Search* search, int vertex, const Domain* domain) except -1 nogil:
    """As `first_candidate` gives it. Some noise makes each descent differ."""
    cdef const Block* blocks = blocks_of(domain)
    cdef double promise, most = 0
    cdef int place, candidate, best = lowest_bit(blocks[0].bits)
    cdef word_t bits
    for place in range(domain.block_count):
        bits = blocks[place].bits & ~search.used[blocks[place].word]
        while bits:
            candidate = 64 * blocks[place].word + lowest_bit(bits)
            bits &= bits - 1
            promise = 100 + random_below(&search.restarts.random, PROMISE_NOISE_PERCENT)
            promise *= share_left(search, vertex, candidate, most / promise)
            if promise > most:
                most, best = promise, 64 * place + (candidate & 63)
    return best


cdef inline double share_left(
    Search* search, int vertex, int candidate, double least
) except -1 nogil:
    """Of the combinations of its neighbours' candidates. It may stop once that is below `least`."""
    cdef Mask rest = both(&search.vertices[vertex].neighbours, &search.unmapped)
    cdef const Relation* relation
    cdef const Vertex* target
    cdef Domain* narrowed
    cdef double share = 1
    cdef int other
    while share > least and pop(&rest, &other):
        target, relation = &search.vertices[other], relation_between(&search.problem, vertex, other)
        narrowed = draft(search, target.domain)
        intersect(search, relation, target, target.domain, candidate, narrowed)
        share *= narrowed.size / <double>target.domain.size
        tick(search.run, target.domain.block_count)
    return share
