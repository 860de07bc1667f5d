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
        set_number(result, state.at.domain[whole.items[0]].count if whole.size else 1)
        return 0
    for vertex in whole.items[:whole.size]:
        if state.at.domain[vertex].count == 1:
            branch(state, whole, vertex, need, result)
            break
    else:
        parts = <Span*>push(&state.stack, whole.size * sizeof(Span))
        count = split(state, whole, parts) if state.uses.parts else 1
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
        count_part(state, parts[at], need_per(need, approximate(product)), factor)
        state.stack = mark
        multiply(spare, product, factor)
        product, spare = spare, product
        if product.size == 0:
            break
    copy_number(result, product)
    state.level = level.outer
    return 0


cdef inline long double need_per(long double need, long double factor) noexcept nogil:
    """What a count must reach to make `need` when multiplied by `factor`."""
    return need if need == INFINITY else need / factor


cdef int count_part(State* state, Span part, long double need, Number* result) except -1 nogil:
    if part.size == 1:
        set_number(result, state.at.domain[part.items[0]].count)
        return 0
    if state.uses.formulas and is_few_leaves(state, part):
        return count_few_leaves(state, part, result)
    sort_if_all_leaves(state, &part)
    cdef Claim* claim = <Claim*>push(&state.stack, sizeof(Claim))
    cdef bint recurs = state.uses.cache and describe(state, part, &claim.key)
    if recurs and look_up(state, claim, part.size, result):
        return 0
    cdef uint64_t shortcuts = state.shortcuts
    cdef bint is_exact
    cdef int leaf = 0
    if state.uses.pigeonhole and not has_room(state, part):
        result.size = 0
    elif state.uses.formulas and part.size == 2 and state.at.open_degree[part.items[0]]:
        count_edge(state, part.items[0], part.items[1], result)
    elif state.uses.peeling and choose_leaf(state, part, &leaf):
        peel(state, part, leaf, need, result)
    else:
        branch(state, part, choose_branch(state, part), need, result)
    if recurs:
        is_exact = state.shortcuts == shortcuts or result.size == 0
        hand_in(state, claim, part.size, result if is_exact else NULL)
    return 0


cdef int branch(
    State* state, Span part, int vertex, long double need, Number* result
) except -1 nogil:
    """Sum over the cases of `vertex`. The frame is on `state.stack`, for other threads to read."""
    cdef Frame* frame = <Frame*>push_aligned(&state.stack, sizeof(Frame))
    list_cases(state, part, vertex, &frame.cases)
    close_vertex(state, part, vertex, &frame.rest)
    frame.vertex, frame.domains, frame.need = vertex, save_domains(state, frame.rest), need
    frame.mappings, frame.mapping_count = state.at.mappings, state.at.mapping_count
    frame.next_case = frame.helpers = frame.is_posted = frame.is_cut_short = 0
    frame.helped = new_number(state) if state.team != NULL else NULL
    frame.outer, state.frame = state.frame, frame
    cdef Number* term = new_number(state)
    cdef Level* level = enter_level(state)
    cdef long double missing = need
    cdef int case = take_case(state, frame)
    result.size = 0
    level.done, level.helped = result, frame.helped
    while case >= 0:
        if missing <= 0:
            state.shortcuts += 1
            break
        offer_work(state)
        level.small_scale = frame.cases.groups[case].size
        count_case(state, frame, case, missing, term)
        add_multiple(result, term, level.small_scale, 0)
        if need != INFINITY:
            missing = need - approximate(result) - helped_so_far(state, frame)
        case = take_case(state, frame)
    state.frame = frame.outer
    if frame.is_posted:
        withdraw(state, frame, result)
    set_open(state, vertex, True)
    state.level = level.outer
    return 0


cdef inline int count_case(
    State* state, const Frame* frame, int case, long double need, Number* term
) except -1 nogil:
    """Count for one candidate. `need` is for all of the candidates that it stands for."""
    cdef Group group = frame.cases.groups[case]
    cdef Stack mark = state.stack
    term.size = 0
    if frame.cases.orbit.size:
        keep_orbit_above(state, frame.cases.orbit, group.candidate)
    if assign(state, frame.vertex, group.candidate, frame.rest):
        count_open(state, frame.rest, need_per(need, group.size), term)
    if rarely(frame.cases.terms != NULL):
        copy_number(<Number*>(frame.cases.terms + case * number_bytes(state.limbs)), term)
    state.at.mapping_count -= 1
    require(state.at.mapping_count == frame.mapping_count, "a case undoes its mappings")
    restore_domains(state, frame.rest, frame.domains)
    state.stack = mark
    return 0
