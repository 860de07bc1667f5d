"""The matching order of CFL-Match."""

from culdesac._stages.forest cimport Forest
from culdesac._stages.space cimport Space


cdef int* cfl_order(Space* space, const Forest* forest) except NULL nogil
