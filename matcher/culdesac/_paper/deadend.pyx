"""Put a filter and an order, by default those of CFL-Match, in front of the paper's search."""

from cpython.object cimport PyObject

from culdesac._core.arena cimport take_ints
from culdesac._core.kernel cimport Kernel, Run
from culdesac._paper.search cimport search_with_patterns
from culdesac._stages.cfl_filter cimport cfl_filter, cfl_forest
from culdesac._stages.cfl_order cimport cfl_order
from culdesac._stages.daf_filter cimport daf_filter, daf_forest
from culdesac._stages.forest cimport Forest
from culdesac._stages.graphql_filter cimport graphql_filter
from culdesac._stages.graphql_order cimport graphql_order
from culdesac._stages.quicksi_order cimport LabelPairs, quicksi_order
from culdesac._stages.space cimport DEGREE, LABEL, Space, input_order, local_filter, new_space

FILTERS = {
    "cfl": CFL_FILTER,
    "graphql": GRAPHQL_FILTER,
    "daf": DAF_FILTER,
    "degree": DEGREE_FILTER,
    "label": LABEL_FILTER,
}
ORDERS = {
    "cfl": CFL_ORDER,
    "graphql": GRAPHQL_ORDER,
    "quicksi": QUICKSI_ORDER,
    "input": INPUT_ORDER,
}


cdef class DeadEnd(Kernel):
    """`observer`, if given, is called at each event of the search; see tracing.py."""

    def __init__(self, graph, *, filter, order, pruning, observer=None):
        super().__init__(graph)
        self.filter, self.order = FILTERS[filter], ORDERS[order]
        self.pruning, self.observer = pruning, observer
        if self.order == QUICKSI_ORDER:
            self.pairs = graph._derived(LabelPairs)

    cdef int search(self, Run* run) except -1 nogil:
        cdef Space* space = new_space(run)
        cdef Forest* forest = NULL
        if self.filter == CFL_FILTER or self.order == CFL_ORDER:
            forest = cfl_forest(space)
        if not self.apply_filter(space, forest):
            return 0
        return self.explore(space, forest, self.find_order(space, forest))

    cdef int explore(self, Space* space, const Forest* forest, const int* order) except -1 nogil:
        """Search the candidates in `order`. `forest` is CFL-Match's, or NULL if none was needed."""
        cdef PyObject* observer = NULL
        if self.observer is not None:
            observer = <PyObject*>self.observer
        return search_with_patterns(space, order, self.pruning, observer)

    cdef int apply_filter(self, Space* space, const Forest* forest) except -1 nogil:
        if self.filter == CFL_FILTER:
            return cfl_filter(space, forest)
        if self.filter == GRAPHQL_FILTER:
            return graphql_filter(space)
        if self.filter == DAF_FILTER:
            return daf_filter(space, daf_forest(space))
        return local_filter(space, DEGREE if self.filter == DEGREE_FILTER else LABEL)

    cdef int* find_order(self, Space* space, const Forest* forest) except NULL nogil:
        cdef Run* run = space.run
        if self.order == CFL_ORDER:
            return cfl_order(space, forest)
        if self.order == GRAPHQL_ORDER:
            return graphql_order(space)
        if self.order == QUICKSI_ORDER:
            return quicksi_order(run, &self.pairs.counts, take_ints(&run.arena, run.query.size))
        return input_order(run)
