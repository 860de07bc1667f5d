# Decide how to go on with a part. Any choice gives the same count, but not as soon.


cdef int choose_leaf(State* state, Span part, int* leaf) except -1 nogil:
    """Find the leaf that is cheapest to peel. Return 0 if branching looks better."""
    cdef Rivalry rivalry
    cdef int vertex, affordable, fewest = part.size
    cdef const Set* last = NULL
    for vertex in part.items[:part.size]:
        if state.at.open_degree[vertex]:
            continue
        if last != NULL and same_set(last, state.at.domain[vertex]):
            continue
        last = state.at.domain[vertex]
        find_rivalry(state, part, vertex, &rivalry)
        affordable = min(fewest - 1, max(<int>FEW_TERMS, last.count // CANDIDATES_PER_TERM))
        if rivalry.terms <= affordable and can_peel(state, part, vertex, &rivalry):
            fewest = rivalry.terms
            leaf[0] = vertex
            if fewest == 0:
                break
    return fewest < part.size


cdef int choose_branch(const State* state, Span part) noexcept nogil:
    """The vertex with the fewest candidates for each open edge. Leaves mostly wait."""
    cdef int vertex, best = part.items[0]
    cdef double degree, score, best_score = INFINITY
    for vertex in part.items[:part.size]:
        degree = state.at.open_degree[vertex] - DEGREE_DISCOUNT_PERCENT / 100.0
        score = state.at.domain[vertex].count / max(degree, LEAF_DEGREE_PERCENT / 100.0)
        if score < best_score:
            best, best_score = vertex, score
    return best


# The cases that a sum over the candidates of one vertex has to try.
cdef struct Cases:
    Group* groups
    int size
    Span orbit  # must take higher candidates than the vertex
    char* terms  # room for the count of each; NULL if only their sum is wanted


cdef int list_cases(State* state, Span part, int vertex, Cases* cases) except -1 nogil:
    """Group twins or order an orbit, whichever saves more: an order tells twins apart."""
    cdef const Set* domain = true_domain(state, vertex)
    cases.groups = <Group*>push(&state.stack, domain.count * sizeof(Group))
    cases.size = list_candidates(state, domain, 1, cases.groups)
    cases.orbit, cases.terms = Span(NULL, 0), NULL
    if rarely(vertex == state.root.vertex):
        return list_root_cases(state, part, domain, cases)
    if cases.size < 2:
        return 0
    cases.size = group_twins(state, part, vertex, cases.groups, cases.size)
    if cases.size <= FEW_GROUPS and cases.size < domain.count:
        return 0
    find_orbit(state, part, vertex, &cases.orbit)
    if domain.count >= <int64_t>cases.size * (cases.orbit.size + 1):
        cases.orbit.size = 0
    else:
        list_candidates(state, domain, cases.orbit.size + 1, cases.groups)
        cases.size = domain.count - cases.orbit.size
    return 0


cdef int list_candidates(State* state, const Set* domain, int size, Group* groups) except -1 nogil:
    """Let each candidate stand for `size` cases. Return how many candidates there are."""
    cdef Members left = members_of(domain)
    cdef int candidate
    tick(state.run, domain.count)
    while next_member(&left, &candidate):
        groups[0] = Group(candidate, size)
        groups += 1
    return domain.count
