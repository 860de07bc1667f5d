# Dead-end patterns (Arai, Onizuka, Fujiwara and Iwamura 2020), under a dynamic order.
#
# When mapping a vertex to a candidate fails, the mask names the other mappings at fault. They all
# stand for as long as the call that made the deepest of them is on the path, so one comparison of
# call numbers tells whether the candidate would fail again.

cdef enum:
    # For each query vertex, and 256 in the huge build. In a larger label, candidates share slots.
    MAX_SLOTS = 4096 >> MASK_WORDS // 64 * 4


cdef struct Pattern:
    uint64_t call  # the path's call number at `depth` when the pattern was stored
    int candidate
    short depth
    short rests_on_nogood  # see nogoods.pxi
    Mask mask


cdef struct PatternTable:
    # The patterns of one query vertex.
    Pattern* slots  # NULL until one is stored
    word_t* stored  # which slots are in use


cdef struct Patterns:
    uint64_t[MAX_SIZE + 1] call_at  # the number of the call at each depth of the current path


cdef inline int slot_of(const Search* search, const Vertex* vertex, int candidate) noexcept nogil:
    return (candidate - range_start(search.data, vertex.label)) & (MAX_SLOTS - 1)


cdef inline int store_pattern(
    Search* search, int number, int candidate, const Mask* dead_end, bint rests_on_nogood
) except -1 nogil:
    cdef Vertex* vertex = &search.vertices[number]
    cdef Mask others = dead_end[0]
    cdef int slots, other, depth = 0
    remove(&others, number)
    while pop(&others, &other):
        depth = max(depth, search.vertices[other].depth)
    if depth == 0 and not rests_on_nogood:
        clear_bit(vertex.allowed, candidate)
        insert(&search.consistency.refuted, number)
    cdef int key = twin_key(search, candidate)
    if vertex.patterns.slots == NULL:
        slots = min(range_size(search.data, vertex.label), <int>MAX_SLOTS)
        vertex.patterns.slots = <Pattern*>take(&search.run.arena, slots * sizeof(Pattern))
        vertex.patterns.stored = <word_t*>take_zeroed(&search.run.arena, 8 * (slots // 64 + 1))
    cdef int slot = slot_of(search, vertex, key)
    set_bit(vertex.patterns.stored, slot)
    cdef Pattern* pattern = &vertex.patterns.slots[slot]
    pattern.call, pattern.depth = search.patterns.call_at[depth], depth
    pattern.candidate = candidate if rests_on_nogood else key
    pattern.rests_on_nogood, pattern.mask = rests_on_nogood, dead_end[0]
    search.run.patterns_stored += 1
    return 0


cdef inline const Pattern* matching_pattern(
    const Search* search, const Vertex* vertex, int candidate, int depth
) noexcept nogil:
    """The stored pattern that rules out `candidate` with `depth` vertices mapped, or NULL."""
    if vertex.patterns.slots == NULL:
        return NULL
    cdef int key = twin_key(search, candidate)
    cdef int slot = slot_of(search, vertex, key)
    if not has_bit(vertex.patterns.stored, slot):
        return NULL
    cdef const Pattern* pattern = &vertex.patterns.slots[slot]
    key = candidate if pattern.rests_on_nogood else key
    if pattern.candidate != key or pattern.depth > depth:
        return NULL
    return pattern if search.patterns.call_at[pattern.depth] == pattern.call else NULL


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
            holder = search.matching.holder[candidate]
            if contains(blamed, holder):
                continue
            pattern = matching_pattern(search, vertex, candidate, depth)
            if pattern != NULL and pattern.depth < search.vertices[holder].depth:
                absorb(blamed, &pattern.mask)
                search.nogoods.uses += pattern.rests_on_nogood
            else:
                insert(blamed, holder)
