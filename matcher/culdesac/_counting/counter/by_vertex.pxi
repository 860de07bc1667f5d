# Count for each image of one query vertex, the *root*: branch on it first, and keep every term.


cdef struct Root:
    int vertex  # -1 if there is none
    const Set* domain  # NULL until the search has reached it
    int* case_of  # for each member of the domain
    char* terms
    int case_count
    const Number* factor  # of every term


cdef int list_root_cases(State* state, Span part, const Set* domain, Cases* cases) except -1 nogil:
    """Twins have equal terms. An order on an orbit would change the terms, so there is none."""
    cdef Root* root = &state.root
    cdef int at
    root.domain, root.case_of = domain, take_ints(&state.run.arena, cases.size)
    for at in range(cases.size):
        root.case_of[at] = at
    if state.uses.twins:
        cases.size = merge_twins(state, part, root.vertex, cases.groups, cases.size, root.case_of)
    cases.terms = <char*>take_zeroed(&state.run.arena, cases.size * number_bytes(state.limbs))
    root.terms, root.case_count = cases.terms, cases.size
    return 0


cdef counts_by_vertex(const State* state, int size):
    """An array of uint64, or of Python's integers."""
    cdef const Root* root = &state.root
    if root.domain == NULL:
        return np.zeros(size, np.uint64)
    limbs = np.asarray(<uint64_t[:root.case_count, :state.limbs + 1]><uint64_t*>root.terms)
    terms, factor = limbs[:, 1], as_int(root.factor)
    if factor > 1 or limbs[:, 2:].any():
        places = [factor << 64 * limb for limb in range(state.limbs)]
        terms = limbs[:, 1:].astype(object) @ np.array(places, object)
    cdef int[::1] positions = np.empty(root.domain.count, np.int32)
    cdef Members left = members_of(root.domain)
    cdef int candidate, at = 0
    while next_member(&left, &candidate):
        positions[at] = state.run.data.position[state.data_vertex[candidate]]
        at += 1
    counts = np.zeros(size, terms.dtype)
    counts[positions] = terms[np.asarray(<int[:root.domain.count]>root.case_of)]
    return counts
