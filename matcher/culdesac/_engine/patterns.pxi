# Dead-end patterns (Arai, Onizuka, Fujiwara and Iwamura 2020), under a dynamic order.
#
# When mapping a vertex to a candidate fails, the mask names the other mappings at fault. They all
# stand for as long as the call that made the deepest of them is on the path, so one comparison of
# call numbers tells whether the candidate would fail again.

from culdesac._core.arena cimport take_zeroed
from culdesac._core.index cimport label_size

cdef enum:
    MAX_SLOTS = 4096  # for each query vertex; in a larger label, candidates share slots


cdef inline int slot_of(const Search* search, const Vertex* vertex, int candidate) noexcept nogil:
    return (candidate - search.data.label_start[vertex.label]) & (MAX_SLOTS - 1)


cdef inline int store_pattern(
    Search* search, int number, int candidate, const Mask* dead_end, bint tainted
) except -1 nogil:
    cdef Vertex* vertex = &search.vertices[number]
    cdef Mask others = dead_end[0]
    cdef int slots, other, depth = 0
    remove(&others, number)
    while pop(&others, &other):
        depth = max(depth, search.vertices[other].depth)
    if depth == 0 and not tainted:
        clear_bit(vertex.allowed, candidate)
        insert(&search.refuted, number)
    cdef int key = search.tables.twin_class[candidate] if search.settings.twins else candidate
    if vertex.patterns == NULL:
        slots = min(label_size(search.data, vertex.label), <int>MAX_SLOTS)
        vertex.patterns = <Pattern*>take(&search.run.arena, slots * sizeof(Pattern))
        vertex.stored = <word_t*>take_zeroed(&search.run.arena, (slots // 64 + 1) * sizeof(word_t))
    cdef int slot = slot_of(search, vertex, key)
    set_bit(vertex.stored, slot)
    cdef Pattern* pattern = &vertex.patterns[slot]
    pattern.call, pattern.depth = search.call_at[depth], depth
    pattern.candidate = candidate if tainted else key
    pattern.tainted, pattern.mask = tainted, dead_end[0]
    search.run.patterns_stored += 1
    return 0


cdef inline const Pattern* matching_pattern(
    const Search* search, const Vertex* vertex, int candidate, int depth
) noexcept nogil:
    """The stored pattern that rules out `candidate` with `depth` vertices mapped, or NULL."""
    if vertex.patterns == NULL:
        return NULL
    cdef int key = search.tables.twin_class[candidate] if search.settings.twins else candidate
    cdef int slot = slot_of(search, vertex, key)
    if not has_bit(vertex.stored, slot):
        return NULL
    cdef const Pattern* pattern = &vertex.patterns[slot]
    if pattern.candidate != (candidate if pattern.tainted else key) or pattern.depth > depth:
        return NULL
    return pattern if search.call_at[pattern.depth] == pattern.call else NULL


cdef inline void explain_collisions(
    Search* search, const Vertex* vertex, int depth, Mask* blamed
) noexcept nogil:
    """Add to `blamed` why no used candidate would do.

    Its holder is one explanation. A pattern that does not reach as deep is a better one.
    """
    cdef const Block* blocks = blocks_of(vertex.domain)
    cdef const Pattern* pattern
    cdef word_t bits
    cdef int i, candidate, holder
    for i in range(vertex.domain.block_count):
        bits = blocks[i].bits & search.used[blocks[i].word]
        while bits:
            candidate = 64 * blocks[i].word + lowest_bit(bits)
            bits &= bits - 1
            holder = search.holder[candidate]
            if contains(blamed, holder):
                continue
            pattern = matching_pattern(search, vertex, candidate, depth)
            if pattern != NULL and pattern.depth < search.vertices[holder].depth:
                absorb(blamed, &pattern.mask)
                search.taints += pattern.tainted
            else:
                insert(blamed, holder)
