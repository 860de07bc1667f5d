# Narrow, save and restore domains.
#
# In a large graph, a vertex far from every mapped one has a huge domain, and copying that at each
# mapping would cost more than all the rest. Such a domain is *wide*: it stays as the filter left
# it, a superset of the true one, and catches up with the mappings when it is first narrowed.

cdef enum:
    WIDE_BLOCKS = 48
    WIDE_MARK = 1 << 30  # in a key; above every query vertex


cdef void start_domain(State* state, int vertex, const Set* domain) noexcept nogil:
    state.domain[vertex] = domain
    state.wide[vertex] = domain if domain.size > WIDE_BLOCKS else NULL


cdef inline bint is_wide(const State* state, int vertex) noexcept nogil:
    return state.domain[vertex] == state.wide[vertex]


cdef inline const Set* avoiding(
    State* state, const Set* domain, int label, Mapping mapping
) except NULL nogil:
    """What `mapping` leaves of the domain of a vertex that is not its neighbour."""
    if label == mapping.label:
        domain = without(&state.stack, domain, mapping.candidate)
    if state.induced:
        domain = difference(&state.stack, domain, row_of(state, mapping, label))
    return domain


cdef const Set* caught_up(State* state, int vertex, const Set* domain) except NULL nogil:
    """Apply all mappings to `domain`, a subset of the wide domain of `vertex`."""
    cdef int at
    for at in range(state.mapping_count):
        tick(state.run, 1 + domain.size)
        domain = avoiding(state, domain, state.label[vertex], state.mappings[at])
    return domain


cdef inline const Set* true_domain(State* state, int vertex) except NULL nogil:
    if rarely(is_wide(state, vertex)):
        return caught_up(state, vertex, state.domain[vertex])
    return state.domain[vertex]


cdef inline const Set* domain_within(State* state, int vertex, const Set* bounds) except NULL nogil:
    cdef const Set* domain = intersection(&state.stack, state.domain[vertex], bounds)
    return caught_up(state, vertex, domain) if rarely(is_wide(state, vertex)) else domain


cdef inline const Set** save_domains(State* state, Span part) except NULL nogil:
    cdef const Set** saved = <const Set**>push(&state.stack, part.size * sizeof(Set*))
    cdef int at
    for at in range(part.size):
        saved[at] = state.domain[part.items[at]]
    return saved


cdef inline void restore_domains(State* state, Span part, const Set** saved) noexcept nogil:
    cdef int at
    for at in range(part.size):
        state.domain[part.items[at]] = saved[at]


cdef int describe(State* state, Span part, Key* key) except -1 nogil:
    """Write down all that the count of `part` depends on. Return 0 if it would never recur."""
    cdef size_t room = 0
    cdef int at, vertex
    cdef const Set* domain
    for at in range(part.size):
        vertex = part.items[at]
        if not is_wide(state, vertex):
            room += 1 + state.domain[vertex].size
        elif state.induced:
            return 0  # it depends on every mapping
        else:
            room += 1 + state.mapping_count
    tick(state.run, room)
    key.words = <uint64_t*>push(&state.stack, room * sizeof(uint64_t))
    key.size = 0
    for at in range(part.size):
        vertex = part.items[at]
        if is_wide(state, vertex):
            describe_wide(state, vertex, key)
            continue
        domain = state.domain[vertex]
        key.words[key.size] = <uint64_t>domain.size << 32 | vertex
        memcpy(key.words + key.size + 1, domain.blocks, domain.size * sizeof(Block))
        key.size += 1 + domain.size
    seal(key)
    return 1


cdef void describe_wide(State* state, int vertex, Key* key) noexcept nogil:
    """A wide domain is known by the candidates that mappings have taken from it."""
    cdef uint64_t* header = key.words + key.size
    cdef uint64_t taken = 0
    cdef int at
    for at in range(state.mapping_count):
        if contains(state.domain[vertex], state.mappings[at].candidate):
            taken += 1
            header[taken] = state.mappings[at].candidate
    header[0] = taken << 32 | WIDE_MARK | vertex
    key.size += 1 + taken
