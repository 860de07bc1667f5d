"""The constants of counting. None of them changes a count, only the work that it takes.

Work is in steps, of about 2.5 ns in every method. They were tuned on queries in yeast, human,
WordNet, Enron and cnr-2000.
"""

cpdef enum:
    # The policy.
    LONGEST_TURN = 1 << 22  # A turn adds a quarter to a method's steps, and at most so many.
    WORTH_KEEPING = 1 << 20  # a method that has done less is ended, and not suspended
    MANY_EMBEDDINGS = 4000  # until it has found so many, enumeration leads by the longest turn;
    LAG_PER_EMBEDDING = 32  # then it lags by so many steps for each,
    LAG_GROWTH = 1500  # and by one more for each whenever it has found so many more
    STEPS_PER_COUNTER_STEP = 6  # the most that enumeration gets if it counts faster
    COUNTER_START = 20_000  # the steps that the counter needs to get going, plus
    COUNTER_START_PER_CANDIDATE = 8  # these for each data vertex with a query vertex's label
    HEAD_START_PER_EDGE = 5000  # about the least that a search takes when nothing narrows it
    SUMS_START = 1 << 21  # the steps of search before the sums are considered at all
    PLANNING_PER_TERM = 160_000  # the estimate for planning the sums, plus
    PLANNING_PER_EDGE = 30  # this for ranking the data graph
    WAIT_PERCENT = 50  # of their estimate, which runs high: what a narrowed search gets first
    SUMS_PER_SEARCH_STEP = 8  # the steps that running sums may take for each of a search
    SUMS_TIMEOUT_PERCENT = 90  # of a timeout; a search has the rest, to find a lower bound

    # The counter.
    CACHE_BYTES = 1 << 27  # for one count; on several threads, as much again is shared
    CACHE_SHARDS = 64  # of the shared cache, each with a lock
    FIRST_SLOTS = 1 << 8  # of a cache
    FILTER_ROUNDS = 4  # later rounds remove little, and the search propagates anyway
    LAZY_BLOCKS = 48  # a larger domain is lazy
    LONGEST_SCAN = 24  # in blocks; a longer set is searched by bisection
    LARGEST_SOURCE = 128  # a larger domain supports nearly everything, so it is not propagated
    LONGEST_MERGE = 1000  # in blocks; longer rows are not merged to narrow a lazy domain
    LARGEST_NOTICED = 4  # the neighbours of a larger domain rarely miss what a mapping takes
    LARGEST_EDGE_CHECK = 64  # two larger domains are assumed to touch, unless both are leaves'
    FEW_LEAVES = 6  # the most that one formula counts
    FEW_TERMS = 3  # a leaf that needs no more terms is always worth peeling
    CANDIDATES_PER_TERM = 4  # a further term costs about as much as trying so many candidates
    DEGREE_DISCOUNT_PERCENT = 40  # taken off each degree, so that the end of a path waits longer
    LEAF_DEGREE_PERCENT = 10  # the degree that a leaf is given in the choice of a branching vertex
    FEW_GROUPS = 3  # with no more groups of twins, symmetries are not looked for
    MOST_GROUPED = 1 << 14  # no twins are looked for among more candidates
    TWIN_PROBES = 4  # comparisons per candidate; a twin that is missed costs only time
    TWIN_CREDIT = 1 << 12  # twins are looked for while there is credit; a branching earns 1,
    TWIN_COST = 4  # each candidate that is looked at costs this,
    TWIN_REWARD = 32  # and each that is merged earns this
    SMALLEST_SHARED = 8  # a smaller part is counted sooner than it is fetched from another core
    WAITS_BEFORE_ASKING = 10  # how often an idle thread looks for work before it asks for some,
    WAITS_BEFORE_SLEEPING = 200  # and before it sleeps between looks,
    SLEEP_MICROSECONDS = 100  # for so long
    IDLE_STEPS = 1 << 14  # what a look counts as

    # The sums.
    MOST_TERMS = 1_000_000  # a query with more is refused
    LARGEST_CLIQUE = 256  # the same for a clique
    MEMO_BYTES = 1 << 29  # what a graph keeps for later counts
    MEMO_ENTRY_BYTES = 1 << 13  # charged for a key, and for a value that is no array
    MOST_APEXES = 1 << 24  # no more are listed; each takes 12 bytes, and a triangle has six
    POLL_STEPS = 1 << 19  # between a kernel's reports of its work
    QUOTIENT_STEPS = 20_000  # what it costs to form one quotient
    CHOICE_STEPS = 10_000  # the same for weighing one way to run a loop
    LOOP_STEPS = 12  # what entering a loop costs
    IMAGE_STEPS = 4  # what an image costs outside a tight loop
    SAMPLED_PAIRS = 200  # for the neighbours that two vertices share
    TABLE_USES = 4  # about how often a table is used before it is stale
    PATHS_PER_ENTRY_PERCENT = 150  # about how many additions meet in an entry of a sparse table
    LARGEST_TABLE = 4  # in vertices
    FIRST_VERTICES = 3  # how many a plan tries for its outermost loop
    WORTH_ORDERING = 10_000_000  # a cheaper term is summed before its degree order is planned
    WORTH_THREADS = 1_000_000  # a cheaper term stays on one thread
    STRIPES_PER_THREAD = 32  # vertices are ranked by degree, so each stripe has its share of hubs
    CLIQUE_DEPTH = 8  # the estimate for a clique grows with its size up to so many levels
    CORE_BITS_PER_EDGE = 8  # the size of the adjacency matrix of the hubs, for cliques

    # The census.
    MOST_DAYS = 30  # one that should take longer is refused
    STEPS_PER_SECOND = 400_000_000

    # Estimates and samples.
    EXACT_PERCENT = 15  # of the time for an estimate: what an exact count gets first
    FIRST_WIDTH = 16  # of the beam
    ROUNDS = 12  # the beam grows until the time would pay for about so many rounds
    CLOSE_PER_MILLE = 5  # an estimate ends early if its interval is no wider than this,
    TRUSTED_WIDTH = 1 << 12  # and its beam at least so wide
    STRETCH_PERCENT = 250  # of the upper half of an interval
    BEAM_CELLS = 1 << 21  # the most images that a beam holds
    ROW_STEPS = 8  # what it costs to list one embedding,
    TRIAL_STEPS = 100  # to try one match of a spanning forest,
    PIN_STEPS = 200_000  # and to take up a query with one more pin
