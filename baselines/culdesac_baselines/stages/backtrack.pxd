"""Backtracking in a fixed order that neither looks ahead nor learns."""

from culdesac._core.index cimport Span
from culdesac._core.kernel cimport Run
from culdesac._stages.partial cimport Buffer, Link, Partial
from culdesac._stages.space cimport Space


cdef enum Source:  # where a vertex looks for its image; one with no parent scans its candidates
    NEIGHBOURS  # among the neighbours of its parent's image, by label and degree
    CANDIDATES  # among all its candidates
    INDEX  # among the candidates that touch its parent's image


cdef struct Step:
    int vertex
    int parent  # -1 if none
    int least_degree  # 0 if there is no need to check
    Span checks  # its other neighbours that are mapped earlier
    Link link  # from the parent, for INDEX
    Buffer buffer


ctypedef int (*Sequel)(void* state) except -1 nogil


cdef struct Backtrack:
    Run* run
    Space* space
    Source source
    Partial partial
    Step* steps
    int step_count
    Sequel sequel  # unless NULL, maps the vertices that have no step, and says how that ended
    void* sequel_state


cdef Backtrack* plan_backtrack(
    Space* space, Source source, Span order, const int* parent
) except NULL nogil
cdef int backtrack(Backtrack* search) except -1 nogil
