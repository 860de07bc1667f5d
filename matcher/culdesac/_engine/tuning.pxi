# Constants tuned on random queries of every kind and size in the yeast and human graphs.

cdef enum:
    SPRINT_SIZE = 16  # the largest query that gets a sprint
    DOMAIN_PER_FAILURE = 4  # times the patience: the largest domain propagated at a restart
    LOOKAHEAD_AFTER = 5  # restarts before lookahead begins
    LOOKAHEAD_DOMAIN = 1000  # the largest domain that lookahead propagates
    PATIENCE_GROWTH_PERCENT = 30
