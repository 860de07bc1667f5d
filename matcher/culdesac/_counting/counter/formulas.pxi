# Parts so simple that their count is a short sum, and fits one limb.


cdef int count_edge(State* state, int first, int second, Number* result) except -1 nogil:
    """Count a part of two neighbours."""
    if state.at.domain[first].count > state.at.domain[second].count:
        first, second = second, first
    cdef Members left = members_of(true_domain(state, first))
    cdef Stack mark = state.stack
    cdef const Set* row
    cdef RowTable rows
    cdef int candidate
    cdef uint64_t total = 0
    find_rows_between(state, first, second, &rows)
    while next_member(&left, &candidate):
        row = row_in(state, &rows, candidate)
        if rarely(is_lazy(state, second)):
            total += domain_within(state, second, row).count
            state.stack = mark
        else:
            total += count_common(row, state.at.domain[second])
    set_number(result, total)
    return 0


cdef bint is_few_leaves(const State* state, Span part) noexcept nogil:
    """Whether `count_few_leaves` applies: only distinctness is asked, and the count fits."""
    cdef int vertex, bits = 0
    if part.size > FEW_LEAVES or state.problem.induced:
        return False
    for vertex in part.items[:part.size]:
        if not is_like_any_leaf(state, vertex):
            return False
        bits += 1 + highest_bit(state.at.domain[vertex].count)
    return bits <= 64


cdef int count_few_leaves(State* state, Span part, Number* result) except -1 nogil:
    """Count the ways to pick distinct candidates, by inclusion and exclusion over collisions.

    The lowest leaf of a subset collides with a group of the others. That happens in as many ways
    as they have candidates in common, with the weight (-1)^g g! for a group of g. Terms may wrap
    around, since the sum is known to fit.
    """
    cdef const Set* common[1 << FEW_LEAVES]
    cdef uint64_t weight[1 << FEW_LEAVES]
    cdef uint64_t ways[1 << FEW_LEAVES]
    cdef int subset, lowest, others, group, everyone = (1 << part.size) - 1
    ways[0] = 1
    for subset in range(1, everyone + 1):
        lowest = subset & -subset
        others = subset ^ lowest
        if others == 0:
            common[subset] = state.at.domain[part.items[lowest_bit(subset)]]
            weight[subset] = 1
        else:
            common[subset] = intersection(&state.stack, common[others], common[lowest])
            weight[subset] = -weight[others] * popcount(others)
        tick(state.run, 4 + common[lowest].size)
        if lowest == 1 and subset != everyone:
            continue  # only the whole needs a subset with the first leaf
        ways[subset] = common[lowest].count * ways[others]
        group = others
        while group:
            ways[subset] += (
                weight[group | lowest] * common[group | lowest].count * ways[others ^ group]
            )
            group = (group - 1) & others
    set_number(result, ways[everyone])
    return 0
