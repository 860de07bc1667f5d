"""The compiled problem: all that a search may know about what counts as an embedding."""

from libc.stdint cimport uint8_t, uint16_t

from culdesac._core.index cimport Data, Span
from culdesac._core.kernel cimport Kernel, Query
from culdesac._problem.relations cimport Relation, Relations, any_label


cdef struct Problem:
    const Data* data
    const Query* query  # its labels give each vertex's range of candidates; its edges, the pairs
    # A *gap* is a pair that is not joined, and whose images must not be related.
    bint induced  # whether every such pair is a gap
    # Otherwise NULL, or a flag at [u * size + w] for each gap, and at [u * size + u] if u has any.
    const uint8_t* gaps
    bint has_wildcard
    # The first relation is "joined in any way". Pair (u, w) has relation_of[u * size + w], which
    # leads from the image of u to that of w. If they are neither joined nor a gap, it is the first.
    const Relation* relations
    int relation_count
    const uint16_t* relation_of  # NULL if every pair has the first
    const Span* only  # by vertex, its allowed images; size -1 for no such list. NULL for no lists
    const Span* above  # by vertex, those whose images must be higher than its own; NULL for none
    const int* twin_class  # by data vertex, the first that every relation treats in the same way


cdef class ProblemKernel(Kernel):
    cdef readonly Relations relations
    cdef readonly bint induced
    cdef bint may_be_dense
    cdef Problem problem
    cdef Relation joined  # where `problem.relations` points if there are no others
    cdef object terms  # of the running search
    cdef list held  # the arrays that `problem` points into

    cdef list load(self, terms, int size)


cdef inline int relation_number(const Problem* problem, int source, int target) noexcept nogil:
    if problem.relation_of == NULL:
        return 0
    return problem.relation_of[source * problem.query.size + target]


cdef inline const Relation* relation_between(
    const Problem* problem, int source, int target
) noexcept nogil:
    return problem.relations + relation_number(problem, source, target)


cdef inline bint has_gaps(const Problem* problem) noexcept nogil:
    return problem.induced or problem.gaps != NULL


cdef inline bint is_gap(const Problem* problem, int first, int second) noexcept nogil:
    """For a pair that is not joined. For one vertex twice, whether it may be in any gap."""
    return problem.induced or (
        problem.gaps != NULL and problem.gaps[first * problem.query.size + second]
    )


cdef inline bint has_own_gaps(const Problem* problem, int vertex) noexcept nogil:
    """Whether its gaps tell it from other vertices, as those of induced mode do not."""
    return problem.gaps != NULL and problem.gaps[vertex * problem.query.size + vertex]


cdef inline int collision_class(const Problem* problem, int vertex) noexcept nogil:
    """A label that covers the candidates of `vertex`. Vertices of two classes never collide."""
    return any_label(problem.data) if problem.has_wildcard else problem.query.label[vertex]


cdef inline bint is_listed(const Problem* problem, int vertex) noexcept nogil:
    """Whether the vertex has a list of allowed images."""
    return problem.only != NULL and problem.only[vertex].size >= 0
