"""The search for queries of up to 64 vertices, compiled for any CPU."""

cdef enum:
    MASK_WORDS = 1

include "search.pxi"
