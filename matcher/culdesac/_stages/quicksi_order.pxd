"""The matching order of QuickSI, and the statistics of the data graph that it rests on."""

from culdesac._core.kernel cimport Run


cdef struct PairCounts:
    const int* offset  # label l owns partner[offset[l]:offset[l + 1]], ascending
    const int* partner
    const int* edges  # how many join the two labels


cdef class LabelPairs:
    cdef PairCounts counts
    cdef list arrays  # owns what `counts` points into

    cdef const int* hold(self, values) except NULL


cdef int* quicksi_order(Run* run, const PairCounts* counts, int* parent) except NULL nogil
