# Split open vertices into parts that cannot affect each other, so that their counts multiply.
#
# Two vertices are tied by a query edge, or by a candidate that both could take. Across a gap,
# a data edge between their domains ties them too.


cdef int split(State* state, Span whole, Span* parts) except -1 nogil:
    """Fill `parts`, smallest first, and return how many there are."""
    cdef int count = tie_vertices(state, whole)
    if count == 1:
        parts[0] = whole
        return 1
    cdef int* items = push_ints(&state.stack, whole.size)
    cdef int* tally = push_ints(&state.stack, state.query.size)  # by root: size, then position
    cdef int at, vertex, place, filled = 0, start = 0
    for at in range(whole.size):
        tally[whole.items[at]] = 0
    for at in range(whole.size):
        tally[find_root(state.parent, whole.items[at])] += 1
    for at in range(whole.size):
        vertex = whole.items[at]
        if state.parent[vertex] != vertex:
            continue
        place = filled
        while place and parts[place - 1].size > tally[vertex]:
            parts[place] = parts[place - 1]
            place -= 1
        parts[place] = Span(items + start, tally[vertex])
        tally[vertex], start = start, start + tally[vertex]
        filled += 1
    for at in range(whole.size):
        vertex = find_root(state.parent, whole.items[at])
        items[tally[vertex]] = whole.items[at]
        tally[vertex] += 1
    return count


cdef int tie_vertices(State* state, Span whole) except -1 nogil:
    """Give tied vertices one root, and return the number of roots."""
    cdef int* parent = state.parent
    cdef int at, later, vertex, other, count = whole.size
    cdef Span around
    cdef const Problem* problem = &state.problem
    cdef bint in_gap
    for at in range(whole.size):
        parent[whole.items[at]] = whole.items[at]
    for at in range(whole.size):
        vertex = whole.items[at]
        if state.at.open_degree[vertex]:
            around = query_neighbours(state.query, vertex)
            tick(state.run, around.size)
            for other in around.items[:around.size]:
                if other < vertex and state.at.is_open[other]:
                    count -= unite(parent, vertex, other)
    for at in range(whole.size):
        vertex = whole.items[at]
        in_gap = is_gap(problem, vertex, vertex)
        for later in range(at + 1, whole.size):
            other = whole.items[later]
            if count == 1 or (state.label[other] != state.label[vertex] and not in_gap):
                break
            tick(state.run, 2)
            if find_root(parent, vertex) != find_root(parent, other) and (
                compete(state, vertex, other)
                or (is_gap(problem, vertex, other) and may_touch(state, vertex, other))
            ):
                count -= unite(parent, vertex, other)
    return count


cdef inline int find_root(int* parent, int vertex) noexcept nogil:
    while parent[vertex] != vertex:
        parent[vertex] = parent[parent[vertex]]
        vertex = parent[vertex]
    return vertex


cdef inline bint unite(int* parent, int first, int second) noexcept nogil:
    """Return whether they had different roots."""
    first, second = find_root(parent, first), find_root(parent, second)
    parent[second] = first
    return first != second


cdef inline int compete(State* state, int first, int second) except -1 nogil:
    """Whether the two could want the same candidate."""
    if state.label[first] != state.label[second]:
        return False
    tick(state.run, min(state.at.domain[first].size, state.at.domain[second].size))
    return overlap(state.at.domain[first], state.at.domain[second])


cdef int may_touch(State* state, int first, int second) except -1 nogil:
    """False only if no data edge joins the two domains."""
    if state.at.domain[first].count > state.at.domain[second].count:
        first, second = second, first
    if state.at.domain[first].count > LARGEST_EDGE_CHECK and (
        state.at.open_degree[first] or state.at.open_degree[second]
    ):
        return True
    cdef Members left = members_of(state.at.domain[first])
    cdef RowTable rows
    cdef int candidate
    find_rows(state, JOINED, state.label[first], state.label[second], &rows)
    while next_member(&left, &candidate):
        if overlap(row_in(state, &rows, candidate), state.at.domain[second]):
            return True
    return False
