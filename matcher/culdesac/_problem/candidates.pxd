"""The first filter, which the engine and the counter share. It is inline, to get their flags.

A candidate is in its vertex's range, and on its list if there is one. Its rows are at least as
long as the query's: a vertex with three arcs to vertices of label A needs a candidate with three.
That is one AND of precomputed bitsets for each relation and label around a vertex.
"""

from culdesac._core.arena cimport take, take_ints
from culdesac._core.bits cimport (
    bit,
    clear_bit,
    lowest_bit,
    popcount,
    rarely,
    set_bit,
    word_t,
    words_for,
)
from culdesac._core.index cimport Span
from culdesac._core.kernel cimport Run, query_neighbours, tick
from culdesac._problem.relations cimport (
    Relation,
    any_label,
    end_word,
    first_word,
    range_end,
    range_size,
    range_start,
    row_at,
    seek_word,
    within,
)
from culdesac._problem.problem cimport Problem, is_listed, relation_between, relation_number


cdef struct Candidates:
    word_t* bits  # index it as a bitset over all data vertices, from word `first` up to `end`
    int first
    int end


cdef struct Filter:
    const Problem* problem
    Run* run
    Candidates* found  # by vertex
    int* tally  # by label, and cleared only where it is about to be used
    int* queue  # the vertices in their turns, as far as known; NULL if they go by number
    int queued


cdef inline int open_filter(
    Filter* state, const Problem* problem, Run* run, Candidates* found
) except -1 nogil:
    cdef int* tally = take_ints(&run.arena, problem.data.label_count + 1)
    cdef int vertex
    state[0] = Filter(problem, run, found, tally, NULL, 0)
    for vertex in range(problem.query.size):
        tally[problem.query.label[vertex]] = 0
    return start_from_lists(state) if rarely(problem.only != NULL) else 0


cdef inline int filter_next(Filter* state, int turn) except -1 nogil:
    """Fill `found` for one more vertex, and return that. Each has one turn, from 0."""
    cdef int vertex = turn
    if rarely(state.queue != NULL):
        vertex = next_in_queue(state, turn)
    else:
        open_range(state.problem, state.run, vertex, state.found + vertex, True)
    filter_by_rows(state.problem, state.run, vertex, state.found + vertex, state.tally)
    return vertex


cdef inline int open_range(
    const Problem* problem, Run* run, int vertex, Candidates* own, bint full
) except -1 nogil:
    """Give the vertex all the candidates in its range, or none."""
    cdef int word, label = problem.query.label[vertex]
    cdef int first = first_word(problem.data, label), end = end_word(problem.data, label)
    cdef word_t* bits = <word_t*>take(&run.arena, (end - first) * sizeof(word_t)) - first
    for word in range(first, end):
        bits[word] = -(<word_t>full)
    bits[first] &= ~(bit(range_start(problem.data, label)) - 1)
    bits[end - 1] &= (bit(range_end(problem.data, label) - 1) << 1) - 1
    own[0] = Candidates(bits, first, end)
    return 0


cdef inline int filter_by_rows(
    const Problem* problem, Run* run, int vertex, Candidates* own, int* tally
) except -1 nogil:
    """`tally` is zero on entry and on return."""
    cdef const int* labels = problem.query.label
    cdef Span around = query_neighbours(problem.query, vertex)
    cdef int i, label, needed
    tick(run, (own.end - own.first) * (around.size + 1))
    for i in range(around.size):
        tally[labels[around.items[i]]] += 1
    for i in range(around.size):
        label = labels[around.items[i]]
        needed, tally[label] = tally[label], 0
        if needed:
            keep_long_rows(problem.relations, run, own, label, needed)
    if rarely(problem.has_wildcard) and around.size:
        keep_long_rows(problem.relations, run, own, any_label(problem.data), around.size)
    if rarely(problem.relation_of != NULL):
        filter_by_other_relations(problem, run, vertex, own)
    return 0


cdef inline int filter_by_other_relations(
    const Problem* problem, Run* run, int vertex, Candidates* own
) except -1 nogil:
    cdef const int* labels = problem.query.label
    cdef Span around = query_neighbours(problem.query, vertex)
    cdef int i, j, other, number, needed
    for i in range(around.size):
        other, needed = around.items[i], 0
        number = relation_number(problem, vertex, other)
        tick(run, around.size)
        for j in range(around.size if number else 0):
            if labels[around.items[j]] == labels[other] and (
                relation_number(problem, vertex, around.items[j]) == number
            ):
                if j < i:  # Its turn covered this relation and label.
                    break
                needed += 1
        if needed:
            keep_long_rows(problem.relations + number, run, own, labels[other], needed)
    return 0


cdef inline int keep_long_rows(
    const Relation* relation, Run* run, Candidates* own, int label, int needed
) except -1 nogil:
    """Keep the candidates whose row of `label` has at least `needed` members."""
    cdef word_t* bits = own.bits
    cdef const word_t* enough
    cdef word_t rest
    cdef Span tails = relation.tails
    cdef int word, candidate, end = own.end
    if rarely(tails.items != NULL):
        for word in range(own.first, end):
            bits[word] &= seek_word(&tails, word)
    if relation.thresholds:
        enough = relation.more_than + words_for(relation.data.size) * (
            <size_t>label * relation.thresholds + min(needed, relation.thresholds) - 1
        )
        for word in range(own.first, end):
            bits[word] &= enough[word]
    if rarely(needed > relation.thresholds):  # No bitset was precomputed for so many.
        for word in range(own.first, end):
            rest = bits[word]
            tick(run, 16 * popcount(rest))
            while rest:
                candidate = 64 * word + lowest_bit(rest)
                rest &= rest - 1
                if row_at(relation, candidate, label).size < needed:
                    clear_bit(bits, candidate)
    return 0


cdef inline int start_from_lists(Filter* state) except -1 nogil:
    """The vertices that have lists go first, and from them outwards those that few rows reach.

    So a query that is pinned in a huge graph looks at the candidates near the pin alone.
    """
    cdef const Problem* problem = state.problem
    cdef int vertex
    state.queue = take_ints(&state.run.arena, problem.query.size)
    for vertex in range(problem.query.size):
        state.found[vertex].bits = NULL
        if is_listed(problem, vertex):
            open_range(problem, state.run, vertex, state.found + vertex, False)
            add_within_range(problem, state.run, vertex, state.found + vertex, problem.only[vertex])
            join_queue(state, vertex)
    return 0


cdef inline int next_in_queue(Filter* state, int turn) except -1 nogil:
    """Open the neighbours of the last vertex, or failing that any vertex."""
    cdef Span around = Span(NULL, 0)
    cdef int vertex
    if turn:
        around = query_neighbours(state.problem.query, state.queue[turn - 1])
    for vertex in around.items[:around.size]:
        if state.found[vertex].bits == NULL and gather_rows(
            state.problem, state.run, state.found, state.queue[turn - 1], vertex
        ):
            join_queue(state, vertex)
    if turn == state.queued:
        vertex = 0
        while state.found[vertex].bits != NULL:
            vertex += 1
        open_range(state.problem, state.run, vertex, state.found + vertex, True)
        join_queue(state, vertex)
    return state.queue[turn]


cdef inline void join_queue(Filter* state, int vertex) noexcept nogil:
    state.queue[state.queued] = vertex
    state.queued += 1


cdef inline int add_within_range(
    const Problem* problem, Run* run, int vertex, Candidates* own, Span listed
) except -1 nogil:
    cdef int at, label = problem.query.label[vertex]
    listed = within(listed, range_start(problem.data, label), range_end(problem.data, label))
    for at in range(listed.size):
        set_bit(own.bits, listed.items[at])
    return tick(run, listed.size)


cdef inline int gather_rows(
    const Problem* problem, Run* run, Candidates* found, int source, int target
) except -1 nogil:
    """Give `target` the rows of the candidates of `source`. Return 0 instead if they are many."""
    cdef const Relation* relation = relation_between(problem, source, target)
    cdef int word, label = problem.query.label[target]
    cdef int budget = 64 + range_size(problem.data, label) // 16
    cdef word_t rest
    cdef Span row
    tick(run, found[source].end - found[source].first)
    open_range(problem, run, target, found + target, False)
    for word in range(found[source].first, found[source].end):
        rest = found[source].bits[word]
        while rest:
            row = row_at(relation, 64 * word + lowest_bit(rest), label)
            rest &= rest - 1
            budget -= 1 + row.size
            if budget < 0:
                found[target].bits = NULL
                return 0
            add_within_range(problem, run, target, found + target, row)
    return 1
