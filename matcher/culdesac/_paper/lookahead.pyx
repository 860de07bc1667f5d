"""Lay out, for one matching order, which candidate lists each mapping narrows."""

from culdesac._core.arena cimport take, take_zeroed
from culdesac._core.kernel cimport query_neighbours
from culdesac._stages.partial cimport start_link
from culdesac._stages.space cimport number_candidates


cdef Step* plan_steps(Space* space, const int* order, int* position) except NULL nogil:
    """Also fill `position` with the inverse of `order`."""
    cdef Run* run = space.run
    cdef Step* steps = <Step*>take_zeroed(&run.arena, run.query.size * sizeof(Step))
    cdef int at
    number_candidates(space)
    for at in range(run.query.size):
        position[order[at]] = at
        steps[at].vertex = order[at]
        steps[at].candidates = &space.sets[order[at]]
    for at in range(run.query.size):
        if steps[at].domain == NULL:
            steps[at].domain = whole(run, steps[at].candidates)
        plan_narrowings(run, steps, at, position)
    return steps


cdef Span* whole(Run* run, const Candidates* candidates) except NULL nogil:
    cdef Span* span = <Span*>take(&run.arena, sizeof(Span))
    span[0] = Span(candidates.items, candidates.size)
    return span


cdef int plan_narrowings(Run* run, Step* steps, int at, const int* position) except -1 nogil:
    cdef Step* step = &steps[at]
    cdef Span around = query_neighbours(&run.query, step.vertex)
    cdef Narrowing* edge
    cdef int other
    tick(run, 16 * around.size)
    step.narrowings = <Narrowing*>take_zeroed(&run.arena, around.size * sizeof(Narrowing))
    for other in around.items[:around.size]:
        if position[other] > at:
            edge = &step.narrowings[step.narrowing_count]
            step.narrowing_count += 1
            edge.target = position[other]
            edge.before = steps[edge.target].domain
            steps[edge.target].domain = &edge.after
            if edge.before == NULL:
                start_link(run, &edge.link, step.candidates, steps[edge.target].candidates)
    return 0
