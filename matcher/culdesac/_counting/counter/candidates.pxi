# Choose each query vertex's candidates and number them densely, label by label.


cdef int find_candidates(State* state) except -1 nogil:
    """Give every query vertex its first domain. Return 0 if one is empty."""
    cdef int turn, vertex, size = state.query.size
    cdef Filter first
    cdef Candidates* found = <Candidates*>push(&state.stack, size * sizeof(Candidates))
    cdef word_t** fitting = <word_t**>push(&state.stack, size * sizeof(word_t*))
    open_filter(&first, &state.problem, state.run, found)
    for turn in range(size):
        vertex = filter_next(&first, turn)
        filter_by_implied_edges(state, vertex, found + vertex)
        fitting[vertex] = over_its_label(state, vertex, found[vertex])
    filter_by_support(state, fitting)
    number_candidates(state, fitting)
    for vertex in range(size):
        start_domain(state, vertex, as_candidates(state, state.label[vertex], fitting[vertex]))
        if state.at.domain[vertex].count == 0:
            return 0
    return 1


cdef inline int label_start(const State* state, int label) noexcept nogil:
    """The data vertex that the first bit stands for, in a bitset over one label."""
    return 64 * first_word(state.run.data, state.data_label[label])


cdef inline int label_words(const State* state, int label) noexcept nogil:
    return end_word(state.run.data, state.data_label[label]) - label_start(state, label) // 64


cdef word_t* over_its_label(State* state, int vertex, Candidates found) except NULL nogil:
    cdef int words = label_words(state, state.label[vertex])
    if found.end - found.first == words:
        return found.bits + found.first
    cdef word_t* bits = <word_t*>take_zeroed(&state.run.arena, words * sizeof(word_t))
    cdef int skipped = found.first - label_start(state, state.label[vertex]) // 64
    memcpy(bits + skipped, found.bits + found.first, (found.end - found.first) * sizeof(word_t))
    return bits


cdef int filter_by_support(State* state, word_t** fitting) except -1 nogil:
    """Drop data vertices that have no fitting neighbour for some query edge."""
    cdef int sweep, vertex, at, size = state.query.size
    cdef int* changed_in = <int*>memset(state.parent, 0, size * sizeof(int))
    cdef Link link
    for sweep in range(FILTER_ROUNDS):
        for vertex in range(size):
            for at in range(link_count(state, vertex)):
                if find_link(state, vertex, at, &link) and changed_in[link.other] >= sweep - 1 and (
                    keep_supported(state, fitting, vertex, link)
                ):
                    changed_in[vertex] = sweep
    return 0


cdef int keep_supported(State* state, word_t** fitting, int vertex, Link link) except -1 nogil:
    """Return whether `vertex` lost any."""
    cdef int label = state.label[vertex], first = label_start(state, label) // 64
    return drop_unsupported(
        state.run,
        Candidates(fitting[vertex] - first, first, first + label_words(state, label)),
        state.problem.relations + link.relation,
        state.query.label[link.other],
        fitting[link.other] - label_start(state, state.label[link.other]) // 64,
    )


cdef int number_candidates(State* state, word_t** fitting) except -1 nogil:
    cdef Arena* arena = &state.run.arena
    cdef int label, vertex, index, count = 0
    for label in range(state.label_count):
        state.passed[label] = <word_t*>take_zeroed(arena, 8 * label_words(state, label))
        state.passed_before[label] = take_ints(arena, label_words(state, label))
    for vertex in range(state.query.size):
        label = state.label[vertex]
        tick(state.run, label_words(state, label))
        for index in range(label_words(state, label)):
            state.passed[label][index] |= fitting[vertex][index]
    for label in range(state.label_count):
        state.first_candidate[label] = count
        for index in range(label_words(state, label)):
            state.passed_before[label][index] = count
            count += popcount(state.passed[label][index])
        count = (count + 31) & ~31  # a label starts its own block
    state.first_candidate[state.label_count] = count
    state.data_vertex = take_ints(arena, count)
    return open_scratch_set(state)


cdef int open_scratch_set(State* state) except -1 nogil:
    cdef size_t blocks = state.first_candidate[state.label_count] // 32
    state.support = <uint32_t*>take_zeroed(&state.run.arena, blocks * sizeof(uint32_t))
    state.marks = <uint32_t*>take_zeroed(&state.run.arena, blocks * sizeof(uint32_t))
    state.marked = <word_t*>take_zeroed(&state.run.arena, (blocks // 64 + 1) * sizeof(word_t))
    return 0


cdef inline int candidate_number(const State* state, int label, int member) noexcept nogil:
    """The number of the label's data vertex `member`, which must have passed the filter."""
    return state.passed_before[label][member >> 6] + popcount(
        state.passed[label][member >> 6] & (bit(member) - 1)
    )


cdef Set* as_candidates(State* state, int label, const word_t* fitting) except NULL nogil:
    cdef int blocks = candidate_count(state, label) // 32
    cdef Set* result = empty_set(take(&state.run.arena, set_bytes(blocks)))
    cdef int index, member, candidate
    cdef word_t word
    for index in range(label_words(state, label)):
        word = fitting[index]
        tick(state.run, 1 + popcount(word))
        while word:
            member = 64 * index + lowest_bit(word)
            word &= word - 1
            candidate = candidate_number(state, label, member)
            state.data_vertex[candidate] = label_start(state, label) + member
            append_member(result, candidate)
    return result


cdef inline int candidate_count(const State* state, int label) noexcept nogil:
    """Rounded up to whole blocks."""
    return state.first_candidate[label + 1] - state.first_candidate[label]
