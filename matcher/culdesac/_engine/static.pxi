# The static search (the option `sprint`): a small query seldom fails, and then reasons, patterns
# and a dynamic order are pure cost. So it first gets plain forward checking in a fixed order, with
# every buffer laid out in advance. If failures outrun embeddings, it gives up and leaves the full
# search a nogood.


cdef struct Arc:
    # A query edge, from the vertex mapped first to `target`.
    const Vertex* target
    const Relation* relation
    const Domain* wider
    Domain* narrowed
    const Domain* hopped  # if the arc is a hop, the domain of the vertex hopped over


cdef struct Level:
    const Domain* domain  # as the arcs into the vertex leave it
    const Arc* arcs
    const Arc* arcs_end
    int vertex


cdef struct StaticOrder:
    const Level* start
    const Level* leaves  # the levels from here on have no arcs
    const Level* end


cdef int search_statically(Search* search) except -1 nogil:
    """Return 1 if the search is over, and 0 if the full search must go on."""
    cdef StaticOrder order
    if not search.settings.sprint or search.size > STATIC_SIZE:
        return 0
    if has_gaps(&search.problem) or search.problem.above != NULL or search.nogoods.kept.length:
        return 0  # It checks nothing but edges.
    plan_order(search, &order)
    if order.leaves == order.start:
        return 0
    if try_level(search, &order, order.start) != RESTARTING:
        return 1
    keep_nogood(search)
    return 0


cdef inline int plan_order(Search* search, StaticOrder* order) except -1 nogil:
    """Order the vertices as the full search would, but by the sizes of the filter's domains."""
    cdef Level* level = <Level*>take(&search.run.arena, search.size * sizeof(Level))
    cdef int most_arcs = search.run.query.edge_count + search.size  # and a hop over each vertex
    cdef Arc* arc = <Arc*>take(&search.run.arena, most_arcs * sizeof(Arc))
    cdef const Domain** latest = <const Domain**>take(
        &search.run.arena, search.size * sizeof(Domain*)
    )
    cdef Mask rest, unplaced = search.unmapped
    cdef Mask inner = nobody(), frontier = nobody(), hopped = nobody()
    cdef int vertex, other
    for vertex in range(search.size):
        latest[vertex] = search.vertices[vertex].domain
        if not can_wait(search, vertex):
            insert(&inner, vertex)
    order.start = level
    while not is_empty(&inner):
        frontier = both(&frontier, &inner)
        vertex = most_constrained(search, inner if is_empty(&frontier) else frontier, &unplaced)
        remove(&inner, vertex)
        other = -1
        if contains(&frontier, vertex) and search.vertices[vertex].domain.size > STATIC_HOP_DOMAIN:
            other = hop_target(search, vertex, &unplaced, &hopped)
        if other >= 0:
            plan_arc(search, arc, vertex, other, latest)
            arc.hopped = latest[vertex]
            arc += 1
            (level - 1).arcs_end = arc
            insert(&frontier, other)
            insert(&inner, other)
            insert(&hopped, vertex)
            continue
        remove(&unplaced, vertex)
        level.vertex, level.domain, level.arcs = vertex, latest[vertex], arc
        rest = both(&search.vertices[vertex].neighbours, &unplaced)
        absorb(&frontier, &rest)
        while pop(&rest, &other):
            plan_arc(search, arc, vertex, other, latest)
            arc += 1
            if count_common(&search.vertices[other].neighbours, &unplaced) == 0:
                remove(&inner, other)
        level.arcs_end = arc
        level += 1
    order.leaves = level
    while pop(&unplaced, &vertex):
        level.vertex, level.domain = vertex, latest[vertex]
        level += 1
    order.end = level
    return 0


cdef inline int plan_arc(
    Search* search, Arc* arc, int source, int vertex, const Domain** latest
) except -1 nogil:
    cdef Vertex* target = &search.vertices[vertex]
    arc.target, arc.wider, arc.hopped = target, latest[vertex], NULL
    arc.relation = relation_between(&search.problem, source, vertex)
    arc.narrowed = <Domain*>take(&search.run.arena, domain_bytes(target.domain.block_count))
    arc.narrowed.wider = target.domain
    latest[vertex] = arc.narrowed
    return 0


cdef inline bint can_wait(const Search* search, int vertex) noexcept nogil:
    """Whether `vertex` has no neighbour, or just one that has others: then it is best a leaf."""
    cdef Span around = query_neighbours(&search.run.query, vertex)
    if around.size != 1:
        return around.size == 0
    if is_listed(&search.problem, vertex):  # It may be the one that narrows the search most.
        return False
    return query_degree(&search.run.query, around.items[0]) > 1


cdef int try_level(Search* search, const StaticOrder* order, const Level* level) except -1 nogil:
    """Try each candidate at one level. FOUND here only means that the loop ran to its end."""
    cdef Run* run = search.run
    cdef const Block* block = blocks_of(level.domain)
    cdef const Block* end = end_of(level.domain)
    cdef word_t bits, lowest
    cdef uint64_t reported
    cdef int candidate, result
    while block != end:
        bits = unused(search, block)
        while bits:
            candidate, lowest = 64 * block.word + lowest_bit(bits), bits & -bits
            bits ^= lowest
            reported, result = run.embeddings, FOUND
            if should_share(run, &level.domain.size):
                return break_off(search, order, level, candidate, SHARING)
            run.calls += 1
            tick(run, 16)
            if follow_arcs(search, level, candidate):
                search.images[level.vertex] = candidate
                place(run, level.vertex, candidate)
                search.used[block.word] ^= lowest
                if level + 1 == order.leaves:
                    result = try_leaves(search, order) or FOUND
                else:
                    result = try_level(search, order, level + 1)
                search.used[block.word] ^= lowest
                if rarely(result != FOUND):
                    return break_off(search, order, level, candidate, result)
            if run.embeddings == reported:
                run.futile_calls += 1
                if run.futile_calls > search.restarts.limit // 2 + run.embeddings:
                    return break_off(search, order, level, candidate + 1, RESTARTING)
        block += 1
    return FOUND


cdef inline int follow_arcs(Search* search, const Level* level, int image) except -1 nogil:
    """Narrow the later neighbours of a level's vertex. False if one is left empty."""
    cdef const Arc* arc = level.arcs
    while True:
        if arc.hopped == NULL:
            intersect(search, arc.relation, arc.target, arc.wider, image, arc.narrowed)
        else:
            gather_support(search, arc.hopped, arc.relation, arc.target.label)
            keep_only(arc.wider, search.domains.scratch, arc.narrowed)
        if arc.narrowed.size == 0:
            search.run.empty_failures += 1
            return False
        arc += 1
        if arc == level.arcs_end:
            return True


cdef inline int try_leaves(Search* search, const StaticOrder* order) except -1 nogil:
    cdef const Level* level = order.leaves
    cdef int place, count = order.end - level
    for place in range(count):
        insert_leaf(search.leaves, place, level[place].vertex, level[place].domain)
    return visit_leaves(search, search.leaves, search.leaves + count - 1)


cdef int break_off(
    Search* search, const StaticOrder* order, const Level* level, int current, int result
) except -1 nogil:
    """Note that the candidates below `current` are exhausted at `level`, and pass `result` on."""
    cdef int depth = level - order.start
    search.path[depth] = Choice(level.vertex, 0, current)
    if result == SHARING:
        share_domain(search, search.path[depth], level.domain)
    elif search.run.embeddings:
        search.nogoods.pending = max(search.nogoods.pending, depth + 1)
    return result
