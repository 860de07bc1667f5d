# The recursion: a product over parts, and for each part a formula, a peeled leaf or a sum over
# the candidates of one vertex.
#
# Every function takes a `need`. It gives the exact count if that is less, and otherwise may stop
# at any lower bound that reaches `need`. It leaves the domains as it found them.

cdef int count_open(State* state, Span whole, long double need, Number* result) except -1 nogil:
    """Count the ways to map the open vertices `whole`, none of whose domains is empty."""
    cdef Stack mark = state.stack
    cdef Span* parts
    cdef int vertex, count
    if whole.size <= 1:
        set_number(result, state.domain[whole.items[0]].count if whole.size else 1)
        return 0
    for vertex in whole.items[:whole.size]:
        if state.domain[vertex].count == 1:
            branch(state, whole, vertex, need, result)
            break
    else:
        parts = <Span*>push(&state.stack, whole.size * sizeof(Span))
        count = split(state, whole, parts)
        if count == 1:
            count_part(state, whole, need, result)
        else:
            multiply_parts(state, parts, count, need, result)
    state.stack = mark
    return 0


cdef int multiply_parts(
    State* state, const Span* parts, int count, long double need, Number* result
) except -1 nogil:
    cdef Number* factor = new_number(state)
    cdef Number* product = new_number(state)
    cdef Number* spare = new_number(state)
    cdef Level* level = enter_level(state)
    cdef Stack mark = state.stack
    cdef int at
    set_number(product, 1)
    for at in range(count):
        if at == count - 1:
            level.scale = product  # until now, a later part could still have made it all zero
        count_part(state, parts[at], share(need, approximate(product)), factor)
        state.stack = mark
        multiply(spare, product, factor)
        product, spare = spare, product
        if product.size == 0:
            break
    copy_number(result, product)
    state.level = level.outer
    return 0


cdef inline long double share(long double need, long double factor) noexcept nogil:
    """What a count must reach to make `need` when multiplied by `factor`."""
    return need if need == INFINITY else need / factor


cdef int count_part(State* state, Span part, long double need, Number* result) except -1 nogil:
    if part.size == 1:
        set_number(result, state.domain[part.items[0]].count)
        return 0
    if is_few_leaves(state, part):
        return count_few_leaves(state, part, result)
    sort_if_all_leaves(state, &part)
    cdef Key key = Key(NULL, 0, 0)
    cdef const Number* known = NULL
    cdef bint recurs = describe(state, part, &key)
    if recurs:
        known = recall(&state.cache, &key)
    if known != NULL:
        copy_number(result, known)
        return 0
    cdef uint64_t shortcuts = state.shortcuts
    cdef int leaf = 0
    if not has_room(state, part):
        result.size = 0
    elif part.size == 2 and state.open_degree[part.items[0]]:
        count_edge(state, part.items[0], part.items[1], result)
    elif choose_leaf(state, part, &leaf):
        peel(state, part, leaf, need, result)
    else:
        branch(state, part, choose_branch(state, part), need, result)
    if recurs and (state.shortcuts == shortcuts or result.size == 0):
        remember(state.run, &state.cache, &key, result)
    return 0


cdef int branch(
    State* state, Span part, int vertex, long double need, Number* result
) except -1 nogil:
    cdef Cases cases
    cdef Group group
    cdef Span rest
    cdef int at
    list_cases(state, part, vertex, &cases)
    close_vertex(state, part, vertex, &rest)
    cdef const Set** saved = save_domains(state, rest)
    cdef Number* term = new_number(state)
    cdef Level* level = enter_level(state)
    cdef Stack mark = state.stack
    cdef long double missing = need
    result.size = 0
    level.done = result
    for at in range(cases.size):
        if missing <= 0:
            state.shortcuts += 1
            break
        group = cases.groups[at]
        level.small_scale = group.size
        if cases.peers.size:
            keep_peers_above(state, cases.peers, group.candidate)
        if assign(state, vertex, group.candidate, rest):
            count_open(state, rest, share(missing, group.size), term)
            add_multiple(result, term, group.size, 0)
            if need != INFINITY:
                missing = need - approximate(result)
        state.mapping_count -= 1
        restore_domains(state, rest, saved)
        state.stack = mark
    set_open(state, vertex, True)
    state.level = level.outer
    return 0
