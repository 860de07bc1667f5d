# Remove a leaf, a vertex with no open neighbour, without trying its candidates.
#
# An embedding of the rest leaves it all its candidates but those that rivals took. So
#
#     count = (size of its domain) * count(rest) - sum of count(rest, rival within its domain).
#
# A rival whose domain lies within the leaf's always takes one, which gives falling factorials.
# And count(rest) does not depend on the leaf's domain, so it is often in the cache.


cdef struct Rivalry:
    int certain  # rivals that always take one of the leaf's candidates
    int possible  # rivals that may
    int terms  # about how many counts those need: equal leaves share one


cdef int find_rivalry(State* state, Span part, int leaf, Rivalry* rivalry) except -1 nogil:
    cdef int other, common
    cdef const Set* last_leaf = NULL
    rivalry[0] = Rivalry(0, 0, 0)
    tick(state.run, part.size)
    for other in part.items[:part.size]:
        if other == leaf or state.label[other] != state.label[leaf]:
            continue
        tick(state.run, state.at.domain[leaf].size)
        common = count_common(state.at.domain[leaf], state.at.domain[other])
        if common == state.at.domain[other].count:
            rivalry.certain += 1
        elif common:
            rivalry.possible += 1
            if state.at.open_degree[other]:
                rivalry.terms += 1
            elif last_leaf == NULL or not same_set(last_leaf, state.at.domain[other]):
                rivalry.terms += 1
                last_leaf = state.at.domain[other]
    return 0


cdef int can_peel(State* state, Span part, int leaf, const Rivalry* rivalry) except -1 nogil:
    """Whether the formula holds, and the leaf has a candidate whatever its rivals do."""
    cdef const Set* checked = NULL
    cdef int other
    if state.at.domain[leaf].count <= rivalry.certain + rivalry.possible:
        return False
    if is_gap(&state.problem, leaf, leaf):
        for other in part.items[:part.size]:
            if not is_gap(&state.problem, leaf, other):
                continue
            if other == leaf or (checked != NULL and same_set(checked, state.at.domain[other])):
                continue
            if may_touch(state, leaf, other):
                return False
            checked = state.at.domain[other]
    return True


cdef int peel(State* state, Span part, int leaf, long double need, Number* result) except -1 nogil:
    cdef Rivalry rivalry
    cdef Span rest
    find_rivalry(state, part, leaf, &rivalry)
    cdef uint64_t at_least = state.at.domain[leaf].count - rivalry.certain - rivalry.possible
    require(at_least > 0, "a peeled leaf keeps a candidate")
    cdef Number* rest_count = new_number(state)
    cdef Level* level = enter_level(state)
    close_vertex(state, part, leaf, &rest)
    level.small_scale = at_least
    count_open(state, rest, need_per(need, at_least), rest_count)
    result.size = 0
    add_multiple(result, rest_count, at_least, 0)
    if rivalry.possible and result.size:
        if approximate(rest_count) >= need_per(need, at_least):
            state.shortcuts += 1
        else:
            level.done, level.small_scale = result, 0
            add_spared(state, rest, leaf, rest_count, result)
    set_open(state, leaf, True)
    state.level = level.outer
    return 0


cdef int add_spared(
    State* state, Span rest, int leaf, const Number* rest_count, Number* result
) except -1 nogil:
    """For each possible rival, add the embeddings of `rest` in which it spares the leaf."""
    cdef const Set** saved = save_domains(state, rest)
    cdef Number* collisions = new_number(state)
    cdef Stack mark = state.stack
    cdef const Set* contested
    cdef int at, rival, copies
    for at in range(rest.size):
        rival = rest.items[at]
        if not compete(state, leaf, rival):
            continue
        if count_common(state.at.domain[leaf], saved[at]) == saved[at].count:
            continue
        copies = count_copies(state, rest, at)
        if copies == 0:
            continue
        collisions.size = 0
        contested = domain_within(state, rival, state.at.domain[leaf])
        if propagate(state, shrink(state, rival, contested, NO_CAUSE)):
            count_open(state, rest, INFINITY, collisions)
        add_multiple(result, rest_count, copies, 0)
        subtract_multiple(result, collisions, copies)
        restore_domains(state, rest, saved)
        state.stack = mark
    return 0


cdef int count_copies(State* state, Span part, int position) except -1 nogil:
    """How many vertices the one at `position` stands for; 0 if an earlier one stands for it.

    Leaves with equal domains can swap their images, so they give equal terms.
    """
    cdef int at, copies = 0, vertex = part.items[position]
    if not is_like_any_leaf(state, vertex):
        return 1
    for at in range(part.size):
        if not is_like_any_leaf(state, part.items[at]):
            continue
        tick(state.run, state.at.domain[vertex].size)
        if same_set(state.at.domain[vertex], state.at.domain[part.items[at]]):
            if at < position:
                return 0
            copies += 1
    return copies
