"""The search for queries of up to 1,024 vertices, compiled for a CPU with AVX2."""

cdef enum:
    MASK_WORDS = 16

include "search.pxi"
