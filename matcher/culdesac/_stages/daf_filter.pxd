"""The query DAG and the filter of DAF."""

from culdesac._stages.forest cimport Forest
from culdesac._stages.space cimport Space


cdef Forest* daf_forest(Space* space) except NULL nogil
cdef int daf_filter(Space* space, const Forest* forest) except -1 nogil
