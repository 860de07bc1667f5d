"""QuickSI (Shang, Zhang, Lin and Yu 2008): follow a spanning tree of the query's rarest edges."""

cimport cython

from culdesac._core.arena cimport take_ints
from culdesac._core.index cimport Span
from culdesac._core.kernel cimport Kernel, Run
from culdesac_baselines.stages.backtrack cimport NEIGHBOURS, backtrack, plan_backtrack
from culdesac._stages.quicksi_order cimport LabelPairs, quicksi_order
from culdesac._stages.space cimport DEGREE, Space, new_space, start_from_label


@cython.final
cdef class QuickSI(Kernel):
    cdef LabelPairs pairs

    def __init__(self, graph):
        super().__init__(graph)
        self.pairs = graph._derived(LabelPairs)

    cdef int search(self, Run* run) except -1 nogil:
        cdef Space* space = new_space(run)
        cdef int* parent = take_ints(&run.arena, run.query.size)
        cdef Span order = Span(quicksi_order(run, &self.pairs.counts, parent), run.query.size)
        cdef int vertex
        # Only roots need candidate sets: the search checks label and degree as it goes.
        for vertex in range(run.query.size):
            if parent[vertex] < 0 and not start_from_label(space, vertex, DEGREE):
                return 0
        return backtrack(plan_backtrack(space, NEIGHBOURS, order, parent))
