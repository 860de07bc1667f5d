"""The search for queries of up to 64 vertices, compiled for a CPU with AVX2."""

cdef enum:
    MASK_WORDS = 1

include "search.pxi"
