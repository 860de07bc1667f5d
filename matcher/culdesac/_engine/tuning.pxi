# Constants tuned on random queries in the yeast and human graphs, on WordNet, and on half of the
# standard suite of unlabelled instances. Work is in the steps that `tick` counts.

cdef enum:
    STATIC_SIZE = 12  # the largest query that gets a static search
    STATIC_HOP_DOMAIN = 20  # a static search hops over filter domains larger than this
    DOMAIN_PER_FAILURE = 4  # times the restart limit: the largest domain propagated at a restart
    LOOKAHEAD_AFTER = 5  # restarts before lookahead begins
    LOOKAHEAD_DOMAIN = 1000  # the largest domain that lookahead propagates
    HOP_DOMAIN = 64  # the largest domain that the full search hops over
    HOP_LABEL = 2048  # the largest label that a hop lands in: it clears a bitset of that size
    HOP_RARITY = 10  # how many times rarer its label must be for a hop to land on a leaf
    LOPSIDED = 8  # how many times longer a list must be to be bisected, and not read through
    TRIMMED_BLOCKS = 64  # the largest filter domain that an order on the images trims
    SPARSE_PART = 16  # a graph is sparse if under one in so many pairs is joined
    LOOKAHEAD_WORK = 500  # times the restart limit: the work allowed to a round with lookahead
    HARD_WORK = 6000  # per query vertex: the futile work that makes a search hard
    PROMISING_PART = 1000  # the steady search is promising once it has done one part in so many
    PROMISING_TURN = 4  # then it gets so many steps for each of the restarting one's, and else one
    SPLITTING_TURN = 1 << 18  # the work by bidomains before each turn of the restarting search
    SPLITTING_LEAD = 4  # so many of those steps count as one of the steady search
    PLAN_BYTES = 1 << 23  # what that search keeps of its plans
    FRESH_START = 8  # until then, it starts again when the work has grown by this factor
    MOST_PASSING_APART = 60  # percent of all pairs that a relation of common neighbours may join
    MOST_PASSING_JOINED = 80  # the same for the joined pairs
    RESTART_GROWTH_PERCENT = 30
    PROMISE_NOISE_PERCENT = 250  # the most by which chance raises the promise of a candidate
