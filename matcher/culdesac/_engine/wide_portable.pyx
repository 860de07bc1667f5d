"""The search for queries of up to 1,024 vertices, compiled for any CPU."""

cdef enum:
    MASK_WORDS = 16

include "search.pxi"
