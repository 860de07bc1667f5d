# Narrow, save and restore domains.
#
# In a large graph, a vertex far from every mapped one has a huge domain, and copying that at each
# mapping would cost more than all the rest. Such a domain is *lazy*: it stays as the filter left
# it, a superset of the true one, and catches up with the mappings when it is first narrowed.
# Mapping a neighbour narrows it, so a vertex without open neighbours is never lazy.


cdef void start_domain(State* state, int vertex, const Set* domain) noexcept nogil:
    cdef bint lazy = domain.size > LAZY_BLOCKS and state.at.open_degree[vertex] > 0
    state.at.domain[vertex] = domain
    state.lazy[vertex] = domain if lazy else NULL


cdef inline bint is_lazy(const State* state, int vertex) noexcept nogil:
    return state.at.domain[vertex] == state.lazy[vertex]


cdef inline bint same_domain(const State* state, int first, int second) noexcept nogil:
    return (
        same_set(state.at.domain[first], state.at.domain[second])
        and is_lazy(state, first) == is_lazy(state, second)
    )


cdef inline bint repeats_domain(const State* state, Span part, int position) noexcept nogil:
    return position > 0 and same_domain(state, part.items[position], part.items[position - 1])


cdef inline const Set* avoiding(
    State* state, const Set* domain, int vertex, Mapping mapping
) except NULL nogil:
    """What `mapping` leaves of the domain of a vertex that is not its neighbour."""
    if state.label[vertex] == mapping.label:
        domain = without(&state.stack, domain, mapping.candidate)
    if is_gap(&state.problem, mapping.vertex, vertex):
        domain = difference(
            &state.stack, domain, row_between(state, mapping.vertex, mapping.candidate, vertex)
        )
    return domain


cdef const Set* caught_up(State* state, int vertex, const Set* domain) except NULL nogil:
    """Apply all mappings to `domain`, a subset of the lazy domain of `vertex`."""
    cdef Set* result = empty_set(push(&state.stack, set_bytes(domain.size)))
    cdef const Mapping* mappings = state.at.mappings
    cdef int at, index, count = state.at.mapping_count
    tick(state.run, count + domain.size)
    for at in range(count):
        state.marks[mappings[at].candidate >> 5] |= block_bit(mappings[at].candidate)
    for at in range(domain.size):
        index = domain.blocks[at].index
        append_block(result, index, domain.blocks[at].bits & ~state.marks[index])
    for at in range(count):
        state.marks[mappings[at].candidate >> 5] = 0
    domain = result
    for at in range(count if is_gap(&state.problem, vertex, vertex) else 0):
        tick(state.run, 1 + domain.size)
        domain = avoiding(state, domain, vertex, mappings[at])
    return domain


cdef inline const Set* true_domain(State* state, int vertex) except NULL nogil:
    if rarely(is_lazy(state, vertex)):
        return caught_up(state, vertex, state.at.domain[vertex])
    return state.at.domain[vertex]


cdef inline const Set* domain_within(State* state, int vertex, const Set* bounds) except NULL nogil:
    cdef const Set* domain = intersection(&state.stack, state.at.domain[vertex], bounds)
    return caught_up(state, vertex, domain) if rarely(is_lazy(state, vertex)) else domain


cdef inline const Set** save_domains(State* state, Span part) except NULL nogil:
    cdef const Set** saved = <const Set**>push(&state.stack, part.size * sizeof(Set*))
    cdef int at
    for at in range(part.size):
        saved[at] = state.at.domain[part.items[at]]
    return saved


cdef inline void restore_domains(State* state, Span part, const Set** saved) noexcept nogil:
    cdef int at
    for at in range(part.size):
        state.at.domain[part.items[at]] = saved[at]
