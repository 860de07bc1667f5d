# Constants tuned on random queries of every kind and size in the yeast and human graphs.

cdef enum:
    SPRINT_SIZE = 12  # the largest query that gets a sprint
    SPRINT_HOP_DOMAIN = 20  # a sprint hops over filter domains larger than this
    DOMAIN_PER_FAILURE = 4  # times the restart limit: the largest domain propagated at a restart
    LOOKAHEAD_AFTER = 5  # restarts before lookahead begins
    LOOKAHEAD_DOMAIN = 1000  # the largest domain that lookahead propagates
    HOP_DOMAIN = 64  # the largest domain that the full search hops over
    HOP_LABEL = 2048  # the largest label that a hop lands in: it clears a bitset of that size
    HOP_RARITY = 10  # how many times rarer its label must be for a hop to land on a leaf
    TRIMMED_BLOCKS = 64  # the largest filter domain that an order on the images trims
    RESTART_GROWTH_PERCENT = 30
