# Set up the state for a query, and begin the recursion.


cdef int prepare(State* state, Run* run, const Problem* problem) except -1 nogil:
    cdef int vertex, size = run.query.size
    cdef Arena* arena = &run.arena
    state.run, state.problem, state.query = run, problem[0], &run.query
    number_labels(state)
    cdef size_t labels = state.label_count
    state.first_candidate = take_ints(arena, labels + 1)
    state.passed = <word_t**>take(arena, labels * sizeof(void*))
    state.passed_before = <int**>take(arena, labels * sizeof(void*))
    state.lazy = <const Set**>take(arena, size * sizeof(void*))
    open_workspace(state)
    open_position(state)
    for vertex in range(size):
        set_open(state, vertex, True)
    return 0


cdef int open_workspace(State* state) except -1 nogil:
    """Set up what each thread has of its own."""
    cdef int vertex, size = state.query.size
    cdef Arena* arena = &state.run.arena
    cdef size_t tables = <size_t>state.problem.relation_count * state.label_count
    state.shortcuts = state.queue_start = state.queue_size = 0
    state.twin_credit, state.frame = TWIN_CREDIT, NULL
    open_stack(&state.stack, arena)
    state.rows = <const Set****>take_zeroed(arena, tables * sizeof(void*))
    state.parent = take_ints(arena, size)
    state.queue = take_ints(arena, size)
    state.cause = take_ints(arena, size)
    for vertex in range(size):
        state.cause[vertex] = NOT_QUEUED
    return 0


cdef int number_labels(State* state) except -1 nogil:
    cdef int vertex, label
    state.label = take_ints(&state.run.arena, state.query.size)
    state.data_label = take_ints(&state.run.arena, state.query.size)
    state.label_count = 0
    for vertex in range(state.query.size):
        state.data_label[state.label_count] = collision_class(&state.problem, vertex)
        label = 0
        while state.data_label[label] != collision_class(&state.problem, vertex):
            label += 1
        state.label[vertex] = label
        state.label_count += label == state.label_count
    return 0


cdef bint labels_suffice(State* state) noexcept nogil:
    """Whether the data graph has as many vertices of each label as the query."""
    cdef int label
    cdef int* wanted = <int*>memset(state.parent, 0, state.label_count * sizeof(int))
    for label in state.label[:state.query.size]:
        wanted[label] += 1
        if wanted[label] > range_size(state.run.data, state.data_label[label]):
            return False
    return True


cdef const Number* count_query(State* state, long double need) except NULL nogil:
    cdef int vertex, bits = 0
    for vertex in range(state.query.size):
        bits += 1 + highest_bit(state.at.domain[vertex].count)
        enqueue(state, vertex, NO_CAUSE)
    state.limbs = bits // 64 + 2
    cdef Number* total = new_number(state)
    cdef Number* count = new_number(state)
    cdef Number* factor = new_number(state)
    cdef Span whole
    publish_start(state)
    if propagate(state, True):
        set_aside_isolated(state, &whole, factor)
        enter_level(state).scale = factor
        if state.root.vertex < 0:
            count_open(state, whole, need_per(need, approximate(factor)), count)
        else:
            state.root.factor = factor
            branch(state, whole, state.root.vertex, INFINITY, count)
        multiply(total, factor, count)
    return total


cdef inline bint takes_any(const State* state, int vertex) noexcept nogil:
    """Whether every data vertex of its collision class will do for it, if it has no edges."""
    return not (is_gap(&state.problem, vertex, vertex) or is_listed(&state.problem, vertex)) and (
        state.query.label[vertex] == collision_class(&state.problem, vertex)
        and vertex != state.root.vertex
    )


cdef int set_aside_isolated(State* state, Span* rest, Number* factor) except -1 nogil:
    """Order the vertices by label, less those that can take any data vertex the others leave."""
    cdef int* items = push_ints(&state.stack, state.query.size)
    cdef Number* before = new_number(state)
    cdef int label, vertex, isolated, unused, start, size = 0
    set_number(factor, 1)
    for label in range(state.label_count):
        isolated, start = 0, size
        for vertex in range(state.query.size):
            if state.label[vertex] != label:
                continue
            if state.uses.peeling and not state.at.open_degree[vertex] and takes_any(state, vertex):
                isolated += 1
            else:
                items[size] = vertex
                size += 1
        unused = range_size(state.run.data, state.data_label[label]) - (size - start)
        for vertex in range(isolated):
            copy_number(before, factor)
            factor.size = 0
            add_multiple(factor, before, unused - vertex, 0)
    rest[0] = Span(items, size)
    return 0
