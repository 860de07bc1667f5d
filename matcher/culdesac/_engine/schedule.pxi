# The schedule of a hard search: who gets which share of the work.
#
# Restarts find a hidden embedding, but throw away a proof that is half done. So once a search has
# proved hard, a *steady* search runs beside the *restarting* one. The steady one never starts again
# while it is promising: it calls the other from within its recursion, and goes on from where it
# stood. How much of its tree it has done says how long the rest will take, and the nearer its end
# is, the less the other gets. Reasoning at the root gets a share too.
#
# Work is counted in steps, so that runs repeat. Whichever search finds an embedding goes on alone.


cdef struct Schedule:
    Search* restarting
    Common common
    Degrees degrees
    bint is_hard
    int64_t futile  # all the work that the two searches did in vain
    int64_t reasoning  # the work at the root
    int64_t packing  # the work on the components
    int64_t owed  # to the restarting search
    int64_t steady_began  # `futile` when the steady search began
    int64_t noted_work  # when work was last charged


cdef int descend(Search* search) except -1 nogil:
    """The full search. The static search needs none of the parts that it opens."""
    cdef Schedule schedule
    cdef Search* steady
    cdef Mask dead_end
    open_consistency(search)
    open_matching(search)
    open_twins(search)
    open_symmetry(search)
    open_schedule(search, &schedule)
    if suits_bidomains(search):
        return search_by_bidomains(search)
    while run_to_restart(&schedule):
        while schedule.is_hard and search.settings.steady:
            steady = fork(search)
            schedule.steady_began = schedule.futile
            if not prepare_root(steady) or extend(steady, 0, &dead_end) != RESTARTING:
                return 0
    return 0


cdef inline void open_schedule(Search* search, Schedule* schedule) noexcept nogil:
    search.schedule, search.common, search.guide = schedule, &schedule.common, NULL
    search.interchangeable.of = NULL
    schedule.restarting, schedule.is_hard, schedule.common.level_count = search, False, 0
    schedule.futile = schedule.reasoning = schedule.packing = schedule.owed = 0
    schedule.noted_work = work_done(search.run)


cdef inline int64_t charge(Schedule* schedule) noexcept nogil:
    """The work since the last charge."""
    cdef int64_t work = work_done(schedule.restarting.run) - schedule.noted_work
    schedule.noted_work += work
    return work


cdef int run_to_restart(Schedule* schedule) except -1 nogil:
    """Run the restarting search up to a restart, and reason at the root. 0 if all is over."""
    cdef Search* search = schedule.restarting
    cdef Mask dead_end
    cdef int64_t work
    if not prepare_root(search) or extend(search, 0, &dead_end) != RESTARTING:
        return 0
    work = charge(schedule)
    schedule.futile += work
    schedule.owed -= work
    prepare_restart(search)
    if not schedule.is_hard:
        if schedule.futile < patience(search, HARD_WORK * search.size):
            return 1
        schedule.is_hard, schedule.owed = True, 0
        schedule.common.price = search.settings.shared_neighbours * (
            patience(search, price_of_common(search.data)) + 1
        )
        open_degrees(search, &schedule.degrees)
        open_interchangeable(search)
        open_promise(search)
        search.settings.packing &= not is_connected(search)
    if not reason_at_root(schedule):
        return 0
    schedule.reasoning += charge(schedule)
    if search.settings.packing and search.exchange.hints == NULL:
        if not search.exchange.pack(search.run, 2 * schedule.futile - schedule.packing):
            return 0
        schedule.packing += charge(schedule)
    return 1


cdef bint is_connected(const Search* search) noexcept nogil:
    cdef Mask fresh = nobody(), reached = nobody()
    cdef int vertex, count = 0
    insert(&fresh, 0)
    while pop(&fresh, &vertex):
        insert(&reached, vertex)
        absorb(&fresh, &search.vertices[vertex].neighbours)
        fresh, count = without(&fresh, &reached), count + 1
    return count == search.size


cdef inline int64_t patience(const Search* search, int64_t work) noexcept nogil:
    """A search that is told to restart sooner than usual also waits less for the rest."""
    return work // 100 * <int64_t>min(search.settings.restart_failures - 1, <uint64_t>100)


cdef inline int reason_at_root(Schedule* schedule) except -1 nogil:
    cdef Search* search = schedule.restarting
    cdef int64_t until = work_done(search.run) + schedule.futile // 2 - schedule.reasoning
    if 0 < schedule.common.price <= schedule.futile // 2:
        build_common(search, &schedule.common)
        if schedule.common.level_count and not compare_sizes(search, &schedule.degrees):
            return 0
    return not search.settings.degrees or compare_degrees(search, &schedule.degrees, until)


cdef Search* fork(const Search* restarting) except NULL nogil:
    """A steady search at the root, with the restarting one's domains and weights."""
    cdef Run* run = restarting.run
    cdef const Vertex* model
    cdef Vertex* vertex
    cdef int number, first, words
    cdef Search* steady = <Search*>take(&run.arena, sizeof(Search))
    memcpy(steady, restarting, sizeof(Search))
    steady.guide = restarting.vertices
    for number in range(steady.size):
        model, vertex = &restarting.vertices[number], &steady.vertices[number]
        first = first_word(steady.data, vertex.label)
        words = end_word(steady.data, vertex.label) - first
        vertex.allowed = <word_t*>take(&run.arena, words * sizeof(word_t)) - first
        memcpy(vertex.allowed + first, model.allowed + first, words * sizeof(word_t))
        vertex.domain = <Domain*>take(&run.arena, domain_bytes(model.domain.block_count))
        memcpy(vertex.domain, model.domain, domain_bytes(model.domain.block_count))
        vertex.patterns.slots, vertex.partner = NULL, -1
        tick(run, words)
    open_search(steady)
    open_matching(steady)
    steady.settings.consistency = False
    return steady


cdef int take_turns(Search* steady, int depth) except -1 nogil:
    """Give the restarting search its turn. 0 to go on, else why `steady` ends."""
    cdef Schedule* schedule = steady.schedule
    cdef double done = share_done(steady, depth)
    steady.restarts.failures = 0
    owe(schedule, done)
    if done * PROMISING_PART <= 1 and schedule.futile > FRESH_START * schedule.steady_began:
        return RESTARTING
    return 0 if pay(schedule) else OVER


cdef inline void owe(Schedule* schedule, double done) noexcept nogil:
    """Charge the work of a search that does not restart, and has so much of its tree `done`."""
    cdef int64_t work = charge(schedule)
    schedule.futile += work
    schedule.owed += work // PROMISING_TURN if done * PROMISING_PART > 1 else work


cdef int pay(Schedule* schedule) except -1 nogil:
    """Run the restarting search as long as it is owed. 0 if all is over."""
    while schedule.owed > 0:
        if not run_to_restart(schedule):
            return 0
    return 1


cdef double share_done(const Search* search, int depth) noexcept nogil:
    """How much of its tree a search has behind it, if all subtrees at one depth were alike."""
    cdef const Choice* choice
    cdef const Domain* domain
    cdef const Block* block
    cdef double done = 0, subtree = 1
    cdef int level, passed
    for level in range(depth + 1):
        choice = &search.path[level]
        domain, passed = search.vertices[choice.vertex].domain, 0
        block = blocks_of(domain)
        while block.word < choice.current >> 6:
            passed += popcount(block.bits)
            block += 1
        subtree /= domain.size
        done += subtree * (passed + popcount(block.bits & (bit(choice.current) - 1)))
        if subtree * PROMISING_PART * 100 < 1:
            break
    return done
