# Group the candidates of a vertex that its part cannot tell apart, to try one of each group.
#
# Two candidates are twins if they lie in the same domains and have the same neighbours wherever
# the part looks. Swapping them then turns embeddings into embeddings. Graphs with cliques or
# hubs are full of twins and others have none, so the search looks only as long as it pays.

cdef enum:
    MOST_GROUPED = 1 << 14
    TWIN_PROBES = 4  # comparisons a candidate; a twin that is missed costs only time
    FULL_CREDIT = 1 << 12  # the search looks while it has credit, and earns 1 at each branching
    LOOKING_COST = 4  # a candidate
    TWIN_REWARD = 32


cdef struct Group:
    int candidate
    int size


cdef int group_twins(State* state, Span part, int vertex, Group* groups, int count) except -1 nogil:
    """Merge `groups`, the single candidates of `vertex`, and return how many are left."""
    if count > MOST_GROUPED:
        return count
    state.twin_credit += 1
    if state.twin_credit < 0:
        return count
    cdef int merged = merge_twins(state, part, vertex, groups, count)
    state.twin_credit += TWIN_REWARD * (count - merged) - LOOKING_COST * count
    state.twin_credit = min(state.twin_credit, <int>FULL_CREDIT)
    return merged


cdef int merge_twins(State* state, Span part, int vertex, Group* groups, int count) except -1 nogil:
    cdef Stack mark = state.stack
    cdef int slot_count = 4 << highest_bit(count)
    cdef int* slots = <int*>memset(push_ints(&state.stack, slot_count), -1, 4 * slot_count)
    cdef uint64_t* prints = <uint64_t*>push(&state.stack, count * sizeof(uint64_t))
    cdef int at, probe, merged = 0
    cdef int* slot
    cdef Mapping mapping
    for at in range(count):
        mapping = Mapping(state.label[vertex], groups[at].candidate)
        prints[merged] = fingerprint(state, part, mapping)
        for probe in range(TWIN_PROBES):
            slot = slots + ((prints[merged] + probe) & (slot_count - 1))
            if slot[0] < 0 or (
                prints[slot[0]] == prints[merged]
                and are_twins(state, part, mapping, groups[slot[0]].candidate)
            ):
                break
        else:
            slot[0] = -1
        if slot[0] < 0:
            slot[0] = merged
            groups[merged] = groups[at]
            merged += 1
        else:
            groups[slot[0]].size += 1
    state.stack = mark
    return merged


cdef inline Span watchers(const State* state, Span part, int vertex) noexcept nogil:
    """Vertices whose choices depend on the neighbours of the image of `vertex`, if open."""
    return part if state.induced else query_neighbours(state.query, vertex)


cdef uint64_t fingerprint(State* state, Span part, Mapping mapping) except 0 nogil:
    """A hash that twins share; never 0."""
    cdef uint64_t hash = 0
    cdef int vertex, other, at, cursor
    cdef uint32_t bits
    cdef const Set* row
    cdef Span around
    tick(state.run, part.size)
    for vertex in part.items[:part.size]:
        if state.label[vertex] != mapping.label:
            continue
        if not contains(state.domain[vertex], mapping.candidate):
            continue
        hash = mix(hash, vertex + 1)
        around = watchers(state, part, vertex)
        for other in around.items[:around.size]:
            if not state.is_open[other] or other == vertex:
                continue
            row = row_of(state, mapping, state.label[other])
            if state.label[other] == mapping.label and contains(
                state.domain[other], mapping.candidate
            ):
                # Adjacent twins see each other, so only the number of neighbours agrees.
                hash = mix(hash, count_common(row, state.domain[other]))
                continue
            cursor = 0
            for at in range(row.size):
                bits = row.blocks[at].bits & bits_at(
                    state.domain[other], row.blocks[at].index, &cursor
                )
                if bits:
                    hash = mix(hash, <uint64_t>row.blocks[at].index << 32 | bits)
    return scramble(hash) | (<uint64_t>1 << 63)


cdef int are_twins(State* state, Span part, Mapping first, int candidate) except -1 nogil:
    cdef Mapping second = Mapping(first.label, candidate)
    cdef int vertex, other
    cdef bint inside
    cdef Span around
    tick(state.run, part.size)
    for vertex in part.items[:part.size]:
        if state.label[vertex] != first.label:
            continue
        inside = contains(state.domain[vertex], first.candidate)
        if inside != contains(state.domain[vertex], second.candidate):
            return False
        if not inside:
            continue
        around = watchers(state, part, vertex)
        for other in around.items[:around.size]:
            if state.is_open[other] and other != vertex and not (
                sees_no_more(state, other, first, second)
                and sees_no_more(state, other, second, first)
            ):
                return False
    return True


cdef inline int sees_no_more(
    State* state, int vertex, Mapping first, Mapping second
) except -1 nogil:
    """Whether each neighbour of `first` in the domain of `vertex` is `second` or next to it."""
    cdef const Set* row = row_of(state, first, state.label[vertex])
    cdef const Set* other_row = row_of(state, second, state.label[vertex])
    cdef int at, index, row_cursor = 0, domain_cursor = 0
    cdef uint32_t extra
    for at in range(row.size):
        index = row.blocks[at].index
        extra = row.blocks[at].bits & ~bits_at(other_row, index, &row_cursor)
        if index == second.candidate >> 5:
            extra &= ~block_bit(second.candidate)
        if extra and extra & bits_at(state.domain[vertex], index, &domain_cursor):
            return False
    return True
