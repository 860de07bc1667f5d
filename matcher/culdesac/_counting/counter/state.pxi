# What one count works on.
#
# A *candidate* is a data vertex that passed the filter, under a number of its own. The *domain*
# of an open query vertex holds the candidates that fit the mappings made so far. A *part* is a
# Span of open vertices, ordered by label, whose count depends on their domains alone. A *label*
# here is a collision class of the problem, so with a wildcard in the query there is only one.


cdef struct Mapping:
    int vertex
    int label
    int candidate


# One level of the recursion. Its count is at least `done + scale * (the count of the next)`.
cdef struct Level:
    const Number* done  # NULL for zero
    const Number* helped  # what other threads have added to `done`; NULL for zero
    const Number* scale  # NULL for `small_scale`
    uint64_t small_scale
    Level* outer


# Where a thread stands in the search. The arrays are by query vertex, but for `mappings`.
cdef struct Position:
    const Set** domain
    bint* is_open
    uint64_t open_mask  # the same, in a query that is small enough for implied edges
    int* open_degree
    Mapping* mappings
    int mapping_count


# The switches of options.py, but for those that only change the compiled problem.
cdef struct Techniques:
    bint parts
    bint cache
    bint peeling
    bint formulas
    bint twins
    bint symmetry
    bint propagation
    bint pigeonhole


cdef struct State:
    Run* run
    Techniques uses
    Problem problem
    const Query* query
    const ImpliedEdges* implied  # NULL if there are none
    Position at
    Root root
    Team* team  # NULL on one thread
    Frame* frame  # the innermost
    Stack stack
    Cache cache
    int limbs  # enough for any count of this query
    Level* level  # the innermost
    uint64_t shortcuts  # how many counts have stopped early, on reaching what was needed

    # By label. The query's labels are numbered from 0.
    int label_count
    int* data_label
    int* first_candidate  # label l owns [first_candidate[l], first_candidate[l + 1])
    word_t** passed  # the filter's survivors, as bits over the label's data vertices
    int** passed_before  # the candidate that the lowest bit of each of those words stands for
    const Set**** rows  # see rows.pxi

    int* data_vertex  # by candidate
    uint32_t* support  # scratch space, by block
    uint32_t* marks  # the same, but all zero between uses
    word_t* marked  # a bit for each of those blocks that is in use

    # By query vertex.
    int* label
    const Set** lazy  # see domains.pxi
    int* parent  # scratch space
    int* queue  # scratch space of propagation.pxi, as is `cause`
    int* cause
    int queue_start
    int queue_size

    int twin_credit  # see twins.pxi


cdef inline Number* new_number(State* state) except NULL nogil:
    cdef Number* number = <Number*>push(&state.stack, number_bytes(state.limbs))
    number.size = 0
    return number


cdef inline Level* enter_level(State* state) except NULL nogil:
    """Levels live on `state.stack`, so they outlast the unwinding that a timeout causes."""
    cdef Level* level = <Level*>push(&state.stack, sizeof(Level))
    level[0] = Level(NULL, NULL, NULL, 0, state.level)
    state.level = level
    return level


cdef object lower_bound(const Level* level):
    """How many embeddings an interrupted count had made sure of."""
    bound = 0
    while level != NULL:
        bound *= as_int(level.scale) if level.scale != NULL else level.small_scale
        if level.done != NULL:
            bound += as_int(level.done)
        if level.helped != NULL:
            bound += as_int(level.helped)
        level = level.outer
    return bound


cdef inline bint joined(const Query* query, int first, int second) noexcept nogil:
    cdef Span around = query_neighbours(query, first)
    cdef int at = first_at_least(around.items, around.size, second)
    return at < around.size and around.items[at] == second


cdef inline int open_position(State* state) except -1 nogil:
    """Start from a position with no vertex open or mapped."""
    cdef size_t size = state.query.size
    state.at = Position(
        <const Set**>push(&state.stack, size * sizeof(void*)),
        <bint*>memset(push_ints(&state.stack, size), 0, size * sizeof(int)),
        0,
        <int*>memset(push_ints(&state.stack, size), 0, size * sizeof(int)),
        <Mapping*>push(&state.stack, size * sizeof(Mapping)),
        0,
    )
    return 0


cdef inline void set_open(State* state, int vertex, bint is_open) noexcept nogil:
    cdef Span around = query_neighbours(state.query, vertex)
    cdef int at
    state.at.is_open[vertex] = is_open
    state.at.open_mask = state.at.open_mask & ~bit(vertex) | is_open * bit(vertex)
    for at in range(around.size):
        state.at.open_degree[around.items[at]] += 1 if is_open else -1


cdef inline int close_vertex(State* state, Span part, int vertex, Span* rest) except -1 nogil:
    """Take `vertex` out of the problem, and give what is left of `part`."""
    cdef int* items = push_ints(&state.stack, part.size)
    cdef int at, size = 0
    for at in range(part.size):
        items[size] = part.items[at]
        size += part.items[at] != vertex
    rest[0] = Span(items, size)
    set_open(state, vertex, False)
    return 0
