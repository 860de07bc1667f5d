# Carry a mapping's consequences along the query's edges (arc consistency). Besides finding dead
# ends, this shrinks domains until they stop overlapping, which lets a part fall into pieces.

cdef enum:
    NOT_QUEUED = -2
    NO_CAUSE = -1


cdef inline void enqueue(State* state, int vertex, int cause) noexcept nogil:
    """Note that `vertex` lost candidates, for lack of support in `cause` if that is a vertex."""
    if state.cause[vertex] == NOT_QUEUED:
        state.queue[(state.queue_start + state.queue_size) % state.query.size] = vertex
        state.queue_size += 1
        state.cause[vertex] = cause
    elif state.cause[vertex] != cause:
        state.cause[vertex] = NO_CAUSE


cdef inline bint shrink(State* state, int vertex, const Set* domain, int cause) noexcept nogil:
    """Give `vertex` a subset of its domain, and return whether any candidate is left."""
    require(domain.count <= state.at.domain[vertex].count, "a domain only shrinks")
    if domain.count < state.at.domain[vertex].count and state.at.open_degree[vertex] > (cause >= 0):
        enqueue(state, vertex, cause)
    state.at.domain[vertex] = domain
    return domain.count > 0


cdef int assign(State* state, int vertex, int candidate, Span rest) except -1 nogil:
    """Map the closed `vertex`, adding to `state.at.mappings`. Return 0 at a dead end."""
    cdef Mapping mapping = Mapping(vertex, state.label[vertex], candidate)
    cdef int at, other
    cdef bint alive = True
    cdef Link link
    cdef RowTable rows
    cdef const Set* domain
    state.run.calls += 1
    tick(state.run, 16 + link_count(state, vertex) + 4 * rest.size)
    for at in range(link_count(state, vertex)):
        if alive and find_link(state, vertex, at, &link):
            find_rows(state, link.relation, mapping.label, state.label[link.other], &rows)
            domain = domain_within(state, link.other, row_in(state, &rows, candidate))
            alive = shrink(state, link.other, domain, NO_CAUSE)
    state.at.mappings[state.at.mapping_count] = mapping
    state.at.mapping_count += 1
    for at in range(rest.size):
        other = rest.items[at]
        if (
            alive
            and (state.label[other] == mapping.label or is_gap(&state.problem, vertex, other))
            and not is_lazy(state, other)
            and not joined(state.query, vertex, other)
        ):
            tick(state.run, state.at.domain[other].size)
            domain = avoiding(state, state.at.domain[other], other, mapping)
            if domain.count > LARGEST_NOTICED:
                state.at.domain[other] = domain
            else:
                alive = shrink(state, other, domain, NO_CAUSE)
    return propagate(state, alive)


cdef int propagate(State* state, bint alive) except -1 nogil:
    """Work off the queue, or only empty it if not `alive`. Return 0 at a dead end."""
    cdef int vertex, cause, at, other
    cdef Span around
    while state.queue_size:
        vertex = state.queue[state.queue_start]
        state.queue_start = (state.queue_start + 1) % state.query.size
        state.queue_size -= 1
        cause = state.cause[vertex]
        state.cause[vertex] = NOT_QUEUED
        if not state.uses.propagation or state.at.domain[vertex].count > LARGEST_SOURCE:
            continue
        around = query_neighbours(state.query, vertex)
        for at in range(around.size):
            other = around.items[at]
            if not alive or not state.at.is_open[other] or other == cause:
                continue
            if is_lazy(state, other):
                alive = shrink(state, other, reached(state, other, vertex), vertex)
            else:
                alive = shrink(state, other, supported(state, other, vertex), vertex)
    return alive


cdef const Set* reached(State* state, int vertex, int source) except NULL nogil:
    """As `supported`, for a lazy domain. That stays as it is if the rows to merge are long."""
    cdef const Set* row
    cdef Members left = members_of(state.at.domain[source])
    cdef RowTable rows
    cdef int first = state.first_candidate[state.label[vertex]] // (32 * 64)
    cdef int end = state.first_candidate[state.label[vertex] + 1] // (32 * 64) + 1
    cdef int at, index, candidate, size = end - first
    find_rows_between(state, source, vertex, &rows)
    while size <= LONGEST_MERGE and next_member(&left, &candidate):
        size += row_in(state, &rows, candidate).size
    if size > LONGEST_MERGE:
        return state.at.domain[vertex]
    left = members_of(state.at.domain[source])
    while next_member(&left, &candidate):
        row = row_in(state, &rows, candidate)
        for at in range(row.size):
            index = row.blocks[at].index
            state.marks[index] |= row.blocks[at].bits
            state.marked[index >> 6] |= bit(index)
    cdef Set* result = empty_set(push(&state.stack, set_bytes(size)))
    for at in range(first, end):
        while state.marked[at]:
            index = 64 * at + lowest_bit(state.marked[at])
            state.marked[at] &= state.marked[at] - 1
            append_block(result, index, state.marks[index])
            state.marks[index] = 0
    tick(state.run, size)
    return domain_within(state, vertex, result)


cdef const Set* supported(State* state, int vertex, int source) except NULL nogil:
    """The candidates of `vertex` that have a neighbour in the domain of `source`."""
    cdef const Set* domain = state.at.domain[vertex]
    cdef const Set* row
    cdef uint32_t* support = state.support
    cdef Members left = members_of(state.at.domain[source])
    cdef RowTable rows
    cdef int at, candidate
    find_rows_between(state, source, vertex, &rows)
    tick(state.run, 2 * domain.size)
    for at in range(domain.size):
        support[domain.blocks[at].index] = domain.blocks[at].bits
    while next_member(&left, &candidate):
        row = row_in(state, &rows, candidate)
        for at in range(row.size):
            support[row.blocks[at].index] &= ~row.blocks[at].bits
    for at in range(domain.size):
        if support[domain.blocks[at].index]:
            break
    else:
        return domain
    cdef Set* result = empty_set(push(&state.stack, set_bytes(domain.size)))
    cdef SetBlock block
    for at in range(domain.size):
        block = domain.blocks[at]
        append_block(result, block.index, block.bits & ~support[block.index])
    return result
