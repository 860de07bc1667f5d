"""Whether several lists of data vertices can each give up a different one."""

from culdesac._core.index cimport Span
from culdesac._core.kernel cimport Run


cdef struct Bipartite:
    Run* run
    Span* lists  # the caller fills these: at most one for each query vertex
    bint* crowded  # after a failure: lists that hold too few vertices between them
    int* chosen  # by list
    short* chooser  # by data vertex: its list + 1; all zero between calls


cdef Bipartite* new_bipartite(Run* run) except NULL nogil
cdef int can_choose_distinct(Bipartite* graph, int count) except -1 nogil
