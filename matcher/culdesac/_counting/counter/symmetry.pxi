# Use the symmetries of a part, such as equal branches, cliques or many copies of one pattern.
#
# The *orbit* of a vertex holds the others that symmetries of the part, domains included, move it
# to. Each of them has the lowest image as often as the vertex itself. So it is enough to count
# the embeddings in which the vertex has, and multiply. Symmetries are found greedily, and one
# that is missed costs only time.

cdef enum:
    UNSET = -1


# A symmetry under construction. It exchanges vertices in pairs and fixes the others.
cdef struct Swap:
    int* image  # by query vertex
    int* settled  # the vertices whose image is set
    int size


cdef int find_orbit(State* state, Span part, int vertex, Span* orbit) except -1 nogil:
    cdef Swap swap = Swap(NULL, NULL, 0)
    cdef int* parent = state.parent
    cdef int other
    orbit[0] = Span(NULL, 0)
    if not state.uses.symmetry or is_lazy(state, vertex):
        return 0
    for other in part.items[:part.size]:
        if other == vertex or not alike(state, vertex, other):
            continue
        if swap.image == NULL:
            open_swap(state, part, &swap)
        if find_root(parent, vertex) != find_root(parent, other):
            try_swap(state, &swap, vertex, other)
    if swap.image != NULL:
        orbit.items = swap.settled
        for other in part.items[:part.size]:
            if other != vertex and find_root(parent, vertex) == find_root(parent, other):
                swap.settled[orbit.size] = other
                orbit.size += 1
    return 0


cdef inline int alike(State* state, int first, int second) except -1 nogil:
    tick(state.run, 2)
    return (
        state.at.open_degree[first] == state.at.open_degree[second]
        and not (has_own_gaps(&state.problem, first) or has_own_gaps(&state.problem, second))
        and same_domain(state, first, second)
    )


cdef int open_swap(State* state, Span part, Swap* swap) except -1 nogil:
    cdef int vertex
    swap.image = push_ints(&state.stack, state.query.size)
    swap.settled = push_ints(&state.stack, part.size)
    for vertex in part.items[:part.size]:
        swap.image[vertex] = UNSET
        state.parent[vertex] = vertex
    return 0


cdef inline void exchange(Swap* swap, int first, int second) noexcept nogil:
    swap.image[first], swap.image[second] = second, first
    swap.settled[swap.size] = first
    swap.size += first != second
    swap.settled[swap.size] = second
    swap.size += 1


cdef int try_swap(State* state, Swap* swap, int first, int second) except -1 nogil:
    """Look for a symmetry that exchanges the two, and give each of its pairs one root."""
    cdef int vertex, checked = 0
    exchange(swap, first, second)
    while checked < swap.size and carry_edges(state, swap, swap.settled[checked]):
        checked += 1
    for vertex in swap.settled[:swap.size]:
        if checked == swap.size:
            unite(state.parent, vertex, swap.image[vertex])
        swap.image[vertex] = UNSET
    swap.size = 0
    return 0


cdef inline bint joined_by(const State* state, int source, int target, int relation) noexcept nogil:
    return joined(state.query, source, target) and (
        relation_number(&state.problem, source, target) == relation
    )


cdef int carry_edges(State* state, Swap* swap, int vertex) except -1 nogil:
    """Extend `swap` to send the edges of `vertex` to like edges. Return 0 on failure."""
    cdef Span around = query_neighbours(state.query, vertex)
    cdef int other, relation, image = swap.image[vertex]
    if image == vertex:
        return 1  # its edges to vertices that move are checked from their side
    tick(state.run, 4 * around.size)
    for other in around.items[:around.size]:
        if not state.at.is_open[other]:
            continue
        relation = relation_number(&state.problem, vertex, other)
        if swap.image[other] != UNSET:
            if not joined_by(state, image, swap.image[other], relation):
                return 0
        elif joined_by(state, image, other, relation):
            exchange(swap, other, other)
        elif not find_partner(state, swap, vertex, other):
            return 0
    return 1


cdef int find_partner(State* state, Swap* swap, int vertex, int neighbour) except -1 nogil:
    """Exchange a `neighbour` of `vertex` with one of its image, if any suits."""
    cdef Span around = query_neighbours(state.query, swap.image[vertex])
    cdef int other, relation = relation_number(&state.problem, vertex, neighbour)
    tick(state.run, around.size)
    for other in around.items[:around.size]:
        if (
            state.at.is_open[other]
            and swap.image[other] == UNSET
            and alike(state, neighbour, other)
            and relation_number(&state.problem, swap.image[vertex], other) == relation
            and not joined_by(state, vertex, other, relation)
        ):
            exchange(swap, neighbour, other)
            return 1
    return 0


cdef int keep_orbit_above(State* state, Span orbit, int candidate) except -1 nogil:
    """The orbit's domain must reach above `candidate`. `assign` propagates the change."""
    cdef const Set* domain = above(&state.stack, state.at.domain[orbit.items[0]], candidate)
    cdef int vertex
    tick(state.run, domain.size + orbit.size)
    for vertex in orbit.items[:orbit.size]:
        shrink(state, vertex, domain, NO_CAUSE)
    return 0
