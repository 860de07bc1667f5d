"""CFL-Match (Bi, Chang, Lin, Qin and Zhang 2016): match the core, the forest, then the leaves."""

cimport cython

from culdesac._core.index cimport Span
from culdesac._core.kernel cimport Kernel, Run
from culdesac_baselines.stages.backtrack cimport INDEX, Backtrack, backtrack, plan_backtrack
from culdesac._stages.cfl_filter cimport cfl_filter, cfl_forest
from culdesac._stages.cfl_order cimport cfl_order
from culdesac._stages.forest cimport LEAF, Forest
from culdesac_baselines.stages.leaves cimport match_leaves, plan_leaves
from culdesac._stages.space cimport Space, new_space, number_candidates


@cython.final
cdef class CFLMatch(Kernel):
    """Without `leaf_check`, leaves are mapped as any other vertex is."""

    cdef bint leaf_check

    def __init__(self, graph, *, leaf_check=True):
        super().__init__(graph)
        self.leaf_check = leaf_check

    cdef int search(self, Run* run) except -1 nogil:
        cdef Space* space = new_space(run)
        cdef Forest* forest = cfl_forest(space)
        if not cfl_filter(space, forest):
            return 0
        number_candidates(space)
        cdef Span order = Span(cfl_order(space, forest), run.query.size)
        while self.leaf_check and forest.role[order.items[order.size - 1]] == LEAF:
            order.size -= 1
        cdef Backtrack* search = plan_backtrack(space, INDEX, order, forest.parent)
        if order.size < run.query.size:
            search.sequel = match_leaves
            search.sequel_state = plan_leaves(space, forest, &search.partial)
        return backtrack(search)
