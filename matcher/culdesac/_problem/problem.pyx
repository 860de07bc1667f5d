"""The base of the kernels that read a `Problem`."""

from culdesac._problem.relations cimport Tables

import numpy as np

from culdesac._problem.compiling import compile_terms


cdef class ProblemKernel(Kernel):
    """Its `search` finds `self.problem` ready. Without `may_be_dense` it reads only lists."""

    def __init__(self, graph, Relations relations, bint induced, bint may_be_dense=True):
        super().__init__(graph, relations.index)
        self.relations, self.induced, self.may_be_dense = relations, induced, may_be_dense

    def compile(self, query, where=None):
        """The terms of `query` in this kernel's data graph."""
        return compile_terms(self.graph, self.relations, query, self.induced, where)

    def solve(self, terms, limit=None, timeout=None, sink=None):
        """Like `run`, for compiled terms and on one thread."""
        if self.busy:
            raise RuntimeError("a matcher runs one query at a time; prepare one for each thread")
        self.terms, self.held = terms, self.load(terms, len(terms.query._label_codes))
        return self.execute(terms.query, limit, timeout, sink)

    cdef list load(self, terms, int size):
        """Fill `self.problem`, and return the arrays that it points into."""
        cdef Problem* problem = &self.problem
        cdef list held = []
        cdef tuple tables = terms.relations
        cdef Relation* own = &self.joined
        cdef const uint16_t[:, ::1] relation_of
        cdef const uint8_t[:, ::1] gaps = terms.gaps
        cdef int at
        problem.data, problem.query = &self.index.data, &self.state.query
        problem.induced, problem.gaps = self.induced, NULL if gaps is None else &gaps[0, 0]
        problem.has_wildcard = terms.has_wildcard and problem.data.label_count > 1
        problem.relation_of = NULL
        if tables:
            relation_of = terms.relation_of
            problem.relation_of = &relation_of[0, 0]
            own = <Relation*>new_bytes(held, (1 + len(tables)) * sizeof(Relation))
        for at in range(1 + len(tables)):
            own[at] = (<Tables>tables[at - 1] if at else self.relations.joined).relation
            if not self.may_be_dense:
                own[at].row = NULL
        problem.relations, problem.relation_count = own, 1 + len(tables)
        problem.only = as_spans(held, terms.only, size)
        problem.above = as_spans(held, terms.above, size)
        problem.twin_class = self.relations.twin_classes(terms)
        return held


cdef void* new_bytes(list held, size_t size) except NULL:
    cdef long long[::1] words = np.empty(size // 8 + 1, np.longlong)
    held.append(words)
    return &words[0]


cdef const Span* as_spans(list held, lists, int size) except? NULL:
    """A span for each vertex, of size -1 if the mapping `lists` has no array for it."""
    cdef const int[::1] items
    cdef Span* spans
    cdef int vertex
    if not lists:
        return NULL
    spans = <Span*>new_bytes(held, size * sizeof(Span))
    for vertex in range(size):
        spans[vertex] = Span(NULL, -1)
    for vertex, items in lists.items():
        spans[vertex].size = items.shape[0]
        if items.shape[0]:
            spans[vertex].items = &items[0]
    return spans
