"""The paper's algorithm. A subclass may do something else with its candidates and order."""

from culdesac._core.kernel cimport Kernel
from culdesac._stages.forest cimport Forest
from culdesac._stages.quicksi_order cimport LabelPairs
from culdesac._stages.space cimport Space


cdef enum Filter:
    CFL_FILTER
    GRAPHQL_FILTER
    DAF_FILTER
    DEGREE_FILTER
    LABEL_FILTER


cdef enum Order:
    CFL_ORDER
    GRAPHQL_ORDER
    QUICKSI_ORDER
    INPUT_ORDER


cdef class DeadEnd(Kernel):
    cdef bint pruning
    cdef Filter filter
    cdef Order order
    cdef LabelPairs pairs
    cdef object observer

    cdef int apply_filter(self, Space* space, const Forest* forest) except -1 nogil
    cdef int* find_order(self, Space* space, const Forest* forest) except NULL nogil
    cdef int explore(self, Space* space, const Forest* forest, const int* order) except -1 nogil
