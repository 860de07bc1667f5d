"""The search of QuickSI, GraphQL and CFL-Match, which differ in where they look for images."""

from culdesac._core.arena cimport take_ints, take_zeroed
from culdesac._core.index cimport degree, neighbours_with_label
from culdesac._core.kernel cimport begin_search, query_neighbours, tick
from culdesac._stages.partial cimport (
    AT_LIMIT, FAILED, assign, complete, follow, keep_adjacent, reserve, start_link, start_partial
)


cdef Backtrack* plan_backtrack(
    Space* space, Source source, Span order, const int* parent
) except NULL nogil:
    """`parent` gives each vertex an earlier neighbour or -1, and is not read for CANDIDATES."""
    cdef Run* run = space.run
    cdef Backtrack* search = <Backtrack*>take_zeroed(&run.arena, sizeof(Backtrack))
    cdef bint* earlier = <bint*>take_zeroed(&run.arena, run.query.size * sizeof(bint))
    cdef int at
    search.run, search.space, search.source, search.step_count = run, space, source, order.size
    search.steps = <Step*>take_zeroed(&run.arena, order.size * sizeof(Step))
    start_partial(run, &search.partial)
    for at in range(order.size):
        search.steps[at].vertex = order.items[at]
        search.steps[at].parent = -1 if source == CANDIDATES else parent[order.items[at]]
        plan_step(search, &search.steps[at], earlier)
        earlier[order.items[at]] = True
    return search


cdef int plan_step(Backtrack* search, Step* step, const bint* earlier) except -1 nogil:
    cdef Run* run = search.run
    cdef Span around = query_neighbours(&run.query, step.vertex)
    cdef int* checks = take_ints(&run.arena, around.size)
    cdef int other, count = 0
    tick(run, around.size)
    for other in around.items[:around.size]:
        if earlier[other] and other != step.parent:
            checks[count] = other
            count += 1
    step.checks = Span(checks, count)
    if search.source == NEIGHBOURS and around.size > count + 1:
        step.least_degree = around.size
    if search.source == INDEX and step.parent >= 0:
        start_link(
            run, &step.link, &search.space.sets[step.parent], &search.space.sets[step.vertex]
        )
    return 0


cdef int backtrack(Backtrack* search) except -1 nogil:
    begin_search(search.run)
    return extend(search, 0)


cdef int extend(Backtrack* search, int depth) except -1 nogil:
    """One call, with `depth` steps taken and at least one to go."""
    cdef Run* run = search.run
    cdef Step* step = &search.steps[depth]
    cdef short* owner = search.partial.owner
    cdef int image, ending = FAILED
    cdef Span domain
    run.calls += 1
    if not find_domain(search, step, &domain):
        run.empty_failures += 1
    for image in domain.items[:domain.size]:
        if step.least_degree and degree(run.data, image) < step.least_degree:
            continue
        if owner[image]:
            run.collision_failures += 1
            continue
        assign(run, &search.partial, step.vertex, image)
        owner[image] = step.vertex + 1
        ending |= extend(search, depth + 1) if depth + 1 < search.step_count else finish(search)
        owner[image] = 0
        if ending & AT_LIMIT:
            return AT_LIMIT
    run.futile_calls += ending == FAILED
    return ending


cdef inline int finish(Backtrack* search) except -1 nogil:
    """The call in which every step is taken."""
    if search.sequel != NULL:
        return search.sequel(search.sequel_state)
    search.run.calls += 1
    return complete(search.run)


cdef inline int find_domain(Backtrack* search, Step* step, Span* domain) except -1 nogil:
    """Set `domain` to the images that keep every edge to an earlier vertex; return their number."""
    cdef Run* run = search.run
    cdef const int* images = search.partial.images
    cdef int* kept
    cdef int other
    if step.parent < 0:
        domain.items = search.space.sets[step.vertex].items
        domain.size = search.space.sets[step.vertex].size
    elif search.source == INDEX:
        follow(run, &step.link, images[step.parent], domain)
    else:
        domain[0] = neighbours_with_label(
            run.data, images[step.parent], run.query.label[step.vertex]
        )
    tick(run, 4 + domain.size)
    if step.checks.size:
        kept = reserve(run, &step.buffer, domain.size)
        for other in step.checks.items[:step.checks.size]:
            domain[0] = Span(kept, keep_adjacent(run.data, domain[0], images[other], kept))
            if domain.size == 0:
                break
            tick(run, domain.size)
    return domain.size
