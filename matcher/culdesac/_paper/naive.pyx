"""The paper's Algorithm 1: backtracking over label candidates, in the query's own order."""

cimport cython

from culdesac._core.arena cimport take_ints
from culdesac._core.index cimport Span
from culdesac._core.kernel cimport Kernel, Run, begin_search, tick
from culdesac._paper.lookahead cimport Step, narrow, plan_steps
from culdesac._stages.partial cimport AT_LIMIT, FAILED, Partial, assign, complete, start_partial
from culdesac._stages.space cimport LABEL, Space, input_order, local_filter, new_space


@cython.final
cdef class Naive(Kernel):
    cdef int search(self, Run* run) except -1 nogil:
        cdef Space* space = new_space(run)
        cdef Partial partial
        local_filter(space, LABEL)
        cdef Step* steps = plan_steps(
            space, input_order(run), take_ints(&run.arena, run.query.size)
        )
        start_partial(run, &partial)
        begin_search(run)
        return extend(run, &partial, steps, 0)


cdef int extend(Run* run, Partial* partial, Step* steps, int depth) except -1 nogil:
    run.calls += 1
    if depth == run.query.size:
        return complete(run)
    cdef Step* step = &steps[depth]
    cdef Span domain = step.domain[0]
    cdef int at, image, ending = FAILED
    tick(run, 2 + domain.size)
    run.empty_failures += domain.size == 0
    for image in domain.items[:domain.size]:
        if partial.owner[image]:
            run.collision_failures += 1
            continue
        assign(run, partial, step.vertex, image)
        partial.owner[image] = step.vertex + 1
        tick(run, step.narrowing_count)
        for at in range(step.narrowing_count):
            narrow(run, &step.narrowings[at], image)
        ending |= extend(run, partial, steps, depth + 1)
        partial.owner[image] = 0
        if ending & AT_LIMIT:
            return AT_LIMIT
    run.futile_calls += ending == FAILED
    return ending
