# Decide which vertex of a part goes next. Any choice gives the same count, but not as soon.

cdef enum:
    MOST_RIVALS = 3


cdef int choose_leaf(State* state, Span part, int* leaf) except -1 nogil:
    """Find the leaf that is cheapest to peel. Return 0 if branching looks better."""
    cdef Rivalry rivalry
    cdef int vertex, fewest = MOST_RIVALS + 1
    cdef const Set* last = NULL
    for vertex in part.items[:part.size]:
        if state.open_degree[vertex] or (last != NULL and same_set(last, state.domain[vertex])):
            continue
        last = state.domain[vertex]
        find_rivalry(state, part, vertex, &rivalry)
        if rivalry.possible < fewest and can_peel(state, part, vertex, &rivalry):
            fewest = rivalry.possible
            leaf[0] = vertex
            if fewest == 0:
                break
    return fewest <= MOST_RIVALS


cdef int choose_branch(State* state, Span part) except -1 nogil:
    cdef int vertex, other, best = part.items[0]
    cdef double score, weight, best_score = INFINITY
    for vertex in part.items[:part.size]:
        weight = state.open_degree[vertex] + 0.3
        score = state.domain[vertex].count / weight
        if score < best_score:
            best, best_score = vertex, score
    return best
