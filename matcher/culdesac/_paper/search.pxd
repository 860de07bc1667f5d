"""The paper's search, for any candidates and any order."""

from cpython.object cimport PyObject

from culdesac._stages.space cimport Space


cdef int search_with_patterns(
    Space* space, const int* order, bint pruning, PyObject* observer
) except -1 nogil
