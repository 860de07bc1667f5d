"""The search for queries of up to 4,096 vertices, compiled for any CPU."""

cdef enum:
    MASK_WORDS = 64

include "search.pxi"
