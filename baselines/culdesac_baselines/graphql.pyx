"""GraphQL (He and Singh 2008): refine the candidate sets hard, then join them greedily."""

cimport cython

from culdesac._core.index cimport Span
from culdesac._core.kernel cimport Kernel, Run
from culdesac_baselines.stages.backtrack cimport CANDIDATES, backtrack, plan_backtrack
from culdesac._stages.graphql_filter cimport graphql_filter
from culdesac._stages.graphql_order cimport graphql_order
from culdesac._stages.space cimport Space, new_space


@cython.final
cdef class GraphQL(Kernel):
    cdef int search(self, Run* run) except -1 nogil:
        cdef Space* space = new_space(run)
        if not graphql_filter(space):
            return 0
        cdef Span order = Span(graphql_order(space), run.query.size)
        return backtrack(plan_backtrack(space, CANDIDATES, order, NULL))
