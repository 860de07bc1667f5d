# Group the candidates of a vertex that its part cannot tell apart, to try one of each group.
#
# Two candidates are twins if they lie in the same domains and have the same neighbours wherever
# the part looks. Swapping them then turns embeddings into embeddings. Graphs with cliques or
# hubs are full of twins and others have none, so the search looks only as long as it pays.


cdef struct Group:
    int candidate
    int size


cdef int group_twins(State* state, Span part, int vertex, Group* groups, int count) except -1 nogil:
    """Merge `groups`, the single candidates of `vertex`, and return how many are left."""
    if not state.uses.twins or count > MOST_GROUPED:
        return count
    state.twin_credit += 1
    if state.twin_credit < 0:
        return count
    cdef int merged = merge_twins(state, part, vertex, groups, count, NULL)
    state.twin_credit += TWIN_REWARD * (count - merged) - TWIN_COST * count
    state.twin_credit = min(state.twin_credit, <int>TWIN_CREDIT)
    return merged


cdef int merge_twins(
    State* state, Span part, int vertex, Group* groups, int count, int* group_of
) except -1 nogil:
    """`group_of`, unless NULL, receives the group of each candidate."""
    cdef Stack mark = state.stack
    cdef int slot_count = 4 << highest_bit(count)
    cdef int* slots = <int*>memset(push_ints(&state.stack, slot_count), -1, 4 * slot_count)
    cdef uint64_t* prints = <uint64_t*>push(&state.stack, count * sizeof(uint64_t))
    cdef int at, probe, merged = 0
    cdef int* slot
    cdef Mapping mapping
    for at in range(count):
        mapping = Mapping(vertex, state.label[vertex], groups[at].candidate)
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
        if group_of != NULL:
            group_of[at] = slot[0]
    state.stack = mark
    return merged


cdef inline Span watchers(const State* state, Span part, int vertex) noexcept nogil:
    """Vertices whose choices depend on the neighbours of the image of `vertex`, if open."""
    return part if is_gap(&state.problem, vertex, vertex) else query_neighbours(state.query, vertex)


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
        if not contains(state.at.domain[vertex], mapping.candidate):
            continue
        hash = mix(hash, vertex + 1)
        around = watchers(state, part, vertex)
        for other in around.items[:around.size]:
            if not state.at.is_open[other] or other == vertex:
                continue
            row = row_between(state, vertex, mapping.candidate, other)
            if state.label[other] == mapping.label and contains(
                state.at.domain[other], mapping.candidate
            ):
                # Adjacent twins see each other, so only the number of neighbours agrees.
                hash = mix(hash, count_common(row, state.at.domain[other]))
                continue
            cursor = 0
            for at in range(row.size):
                bits = row.blocks[at].bits & bits_at(
                    state.at.domain[other], row.blocks[at].index, &cursor
                )
                if bits:
                    hash = mix(hash, <uint64_t>row.blocks[at].index << 32 | bits)
    return scramble(hash) | (<uint64_t>1 << 63)


cdef int are_twins(State* state, Span part, Mapping first, int candidate) except -1 nogil:
    cdef int vertex, other
    cdef bint inside
    cdef Span around
    tick(state.run, part.size)
    for vertex in part.items[:part.size]:
        if state.label[vertex] != first.label:
            continue
        inside = contains(state.at.domain[vertex], first.candidate)
        if inside != contains(state.at.domain[vertex], candidate):
            return False
        if not inside:
            continue
        around = watchers(state, part, vertex)
        for other in around.items[:around.size]:
            if state.at.is_open[other] and other != vertex and not (
                sees_no_more(state, vertex, other, first.candidate, candidate)
                and sees_no_more(state, vertex, other, candidate, first.candidate)
            ):
                return False
    return True


cdef inline int sees_no_more(
    State* state, int source, int target, int first, int second
) except -1 nogil:
    """Whether what `source` allows `target` at `first`, it allows at `second`, the two swapped."""
    cdef const Set* row = row_between(state, source, first, target)
    cdef const Set* other_row = row_between(state, source, second, target)
    cdef int at, index, row_cursor = 0, domain_cursor = 0
    cdef uint32_t extra
    for at in range(row.size):
        index = row.blocks[at].index
        extra = row.blocks[at].bits & ~bits_at(other_row, index, &row_cursor)
        # An arc from one to the other is no difference only if there is one back.
        if index == second >> 5 and contains(other_row, first):
            extra &= ~block_bit(second)
        if extra and extra & bits_at(state.at.domain[target], index, &domain_cursor):
            return False
    return True
