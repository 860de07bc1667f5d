# Let a mapping leave alone the vertices that no path of open edges joins to it.
#
# Those *far* vertices lose nothing but its candidate, yet that is enough to have them counted
# anew for each case. So they are exempt, and the embeddings in which one takes it are subtracted:
#
#     count = count(rest) - sum of count(rest, a far vertex at the candidate).
#
# The first term finds the far vertices in the cache, and each other has one vertex less to try.


cdef int exempt_far_vertices(State* state, Frame* frame) except -1 nogil:
    """Take them out of `frame.near`, if that should pay. Leaves stay, since they are peeled."""
    if frame.cases.size < FEWEST_EXEMPTING or frame.cases.orbit.size or frame.need != INFINITY:
        return 0
    cdef int* is_near = state.parent
    cdef int* items = push_ints(&state.stack, frame.rest.size + 1)
    cdef int other, at = 0, size = 1, fewest = INT_MAX
    cdef Span around
    for other in frame.rest.items[:frame.rest.size]:
        if is_gap(&state.problem, other, other):
            return 0
        is_near[other] = False
    items[0] = frame.vertex
    while at < size:
        around = query_neighbours(state.query, items[at])
        tick(state.run, around.size)
        for other in around.items[:around.size]:
            if state.at.is_open[other] and not is_near[other]:
                if at and is_lazy(state, other):
                    return 0  # It could not catch up with a mapping that the others must not see.
                is_near[other], items[size] = True, other
                size += 1
        at += 1
    for other in frame.rest.items[:frame.rest.size]:
        if is_near[other]:
            continue
        if state.at.open_degree[other]:
            fewest = min(fewest, state.at.domain[other].count)
        else:
            items[size] = other
            size += 1
    if fewest >= SMALLEST_EXEMPT + CANDIDATES_PER_EXEMPT * (frame.rest.size + 1 - size):
        frame.near = Span(items + 1, size - 1)
    return 0


cdef int count_with_exempt(State* state, Span rest, int candidate, Number* result) except -1 nogil:
    """Count `rest`, in whose far vertices the last mapping has left its `candidate`."""
    cdef Level* level = enter_level(state)  # of scale 0, since no term is a lower bound
    cdef Number* collisions = new_number(state)
    cdef const Set** saved = save_domains(state, rest)
    cdef Set* taken = empty_set(push(&state.stack, set_bytes(1)))
    cdef Stack mark = state.stack
    cdef int rival
    append_member(taken, candidate)
    state.at.mapping_count -= 1  # so that lazy domains keep it too
    count_open(state, rest, INFINITY, result)
    for rival in rest.items[:rest.size]:
        if result.size and contains(state.at.domain[rival], candidate):
            if propagate(state, shrink(state, rival, taken, NO_CAUSE)):
                count_open(state, rest, INFINITY, collisions)
                subtract_multiple(result, collisions, 1)
            restore_domains(state, rest, saved)
            state.stack = mark
    state.at.mapping_count += 1
    state.level = level.outer
    return 0
