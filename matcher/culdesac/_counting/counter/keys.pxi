# The cache key of a part: all that its count depends on. Each vertex has a header word, with its
# number and a mark in the low half and the number of words that follow in the high half.

cdef enum:
    LAZY_MARK = 1 << 30  # followed by the candidates that mappings took from a lazy domain
    REPEAT_MARK = 1 << 29  # its domain equals that of the vertex before
    ANY_LEAF = 1 << 28  # in place of its number, since a leaf is no more than its domain


cdef inline bint is_like_any_leaf(const State* state, int vertex) noexcept nogil:
    return not (state.at.open_degree[vertex] or has_own_gaps(&state.problem, vertex))


cdef int sort_if_all_leaves(State* state, Span* part) except -1 nogil:
    """Order leaves by domain, so that the key does not depend on which leaf has which."""
    cdef int at, place, vertex
    for vertex in part.items[:part.size]:
        if state.at.open_degree[vertex]:
            return 0
    cdef int* items = push_ints(&state.stack, part.size)
    for at in range(part.size):
        place, vertex = at, part.items[at]
        while place and precedes(state.at.domain[vertex], state.at.domain[items[place - 1]]):
            tick(state.run, state.at.domain[vertex].size)
            items[place] = items[place - 1]
            place -= 1
        items[place] = vertex
    part.items = items
    return 0


cdef inline bint precedes(const Set* first, const Set* second) noexcept nogil:
    """An order of non-empty domains that keeps those of one label together."""
    if first.blocks[0].index != second.blocks[0].index:
        return first.blocks[0].index < second.blocks[0].index
    return memcmp(first, second, set_bytes(min(first.size, second.size))) < 0


cdef int describe(State* state, Span part, Key* key) except -1 nogil:
    """Fill `key`. Return 0 instead if the part would never recur."""
    cdef size_t room = part.size
    cdef int at, vertex, name
    for at in range(part.size):
        if not is_lazy(state, part.items[at]):
            room += 0 if repeats_domain(state, part, at) else state.at.domain[part.items[at]].size
        elif is_gap(&state.problem, part.items[at], part.items[at]):
            return 0  # it depends on every mapping
        else:
            room += state.at.mapping_count
    tick(state.run, room)
    key.words = <uint64_t*>push(&state.stack, room * sizeof(uint64_t))
    key.size = 0
    for at in range(part.size):
        vertex = part.items[at]
        name = ANY_LEAF if is_like_any_leaf(state, vertex) else vertex
        if is_lazy(state, vertex):
            describe_lazy(state, vertex, key)
        elif repeats_domain(state, part, at):
            key.words[key.size] = REPEAT_MARK | name
            key.size += 1
        else:
            describe_domain(state.at.domain[vertex], name, key)
    seal(key)
    return 1


cdef inline void describe_domain(const Set* domain, int name, Key* key) noexcept nogil:
    key.words[key.size] = <uint64_t>domain.size << 32 | name
    memcpy(key.words + key.size + 1, domain.blocks, domain.size * sizeof(SetBlock))
    key.size += 1 + domain.size


cdef void describe_lazy(State* state, int vertex, Key* key) noexcept nogil:
    cdef uint64_t* header = key.words + key.size
    cdef uint64_t taken = 0
    cdef int at
    for at in range(state.at.mapping_count):
        if contains(state.at.domain[vertex], state.at.mappings[at].candidate):
            taken += 1
            header[taken] = state.at.mappings[at].candidate
    header[0] = taken << 32 | LAZY_MARK | vertex
    key.size += 1 + taken
