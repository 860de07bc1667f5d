"""The spanning tree and the filter of CFL-Match."""

from culdesac._stages.forest cimport Forest
from culdesac._stages.space cimport Space


cdef Forest* cfl_forest(Space* space) except NULL nogil
cdef int cfl_filter(Space* space, const Forest* forest) except -1 nogil
