# Constants tuned on random queries of every kind and size in the yeast and human graphs.

cdef int EAGER_DOMAIN = 0  # the largest domain propagated before the first descent
cdef int DOMAIN_PER_FAILURE = 4  # the same at a restart, for each failure of patience
cdef unsigned LOOKAHEAD_AFTER = 5  # restarts before lookahead begins
cdef int LOOKAHEAD_DOMAIN = 1000  # the largest domain that lookahead propagates
cdef double PATIENCE_GROWTH = 1.3
