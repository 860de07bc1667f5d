# One count on several threads.
#
# A sum over the cases of a vertex is a *frame*. When a thread is idle, the next one to finish a
# case posts its outermost frame that has cases left, and from then on any thread may take them. A
# thread that waits for the last cases of its own frame helps elsewhere meanwhile. So the work below
# one hub is shared like any other. So does one that waits for a part which another is counting.
#
# A waiting thread helps only with frames that have fewer open vertices than what it waits for.
# Sizes then fall along every chain of waits, and no chain can close into a deadlock.

cdef extern from "threads.h" nogil:
    int peek "cds_peek"(const int* flag)
    void poke "cds_poke"(int* flag, int value)
    void lock "cds_lock"(int* lock)
    void unlock "cds_unlock"(int* lock)
    int sched_yield()


cdef struct Frame:
    # The sum, and all that its terms depend on. None of this changes while the frame lives.
    int vertex
    Cases cases
    Span rest
    const Set** domains  # of `rest`
    const Mapping* mappings
    int mapping_count
    long double need
    Frame* outer  # of the same thread
    bint is_posted
    # Once it is posted, the team's lock guards these.
    Frame* posted_later
    int next_case
    int helpers
    Number* helped  # the sum of the helpers' terms
    bint is_cut_short  # whether one of those stopped at what was needed


cdef struct Team:
    int lock
    int wanted_size  # an idle thread would take a frame whose `rest` is smaller than this; or 0
    Frame* posted  # the oldest first
    Cache* shards
    const State* start  # the leader's state after the filter; NULL until then


cdef inline int take_case(State* state, Frame* frame) noexcept nogil:
    """The number of a case that nobody has taken, or -1."""
    if frame.is_posted:
        lock(&state.team.lock)
    cdef int case = frame.next_case if frame.next_case < frame.cases.size else -1
    frame.next_case += case >= 0
    if frame.is_posted:
        unlock(&state.team.lock)
    return case


cdef inline void offer_work(State* state) noexcept nogil:
    """Post a frame if a thread is idle."""
    cdef Frame* frame = state.frame
    cdef Frame* chosen = NULL
    cdef int wanted_size = 0 if state.team == NULL else peek(&state.team.wanted_size)
    while frame != NULL and frame.rest.size < wanted_size:
        if not frame.is_posted and frame.next_case < frame.cases.size:
            chosen = frame
        frame = frame.outer
    if chosen == NULL:
        return
    lock(&state.team.lock)
    chosen.is_posted, chosen.posted_later = True, NULL
    link_to(state.team, NULL)[0] = chosen
    poke(&state.team.wanted_size, 0)
    unlock(&state.team.lock)


cdef inline Frame** link_to(Team* team, const Frame* frame) noexcept nogil:
    cdef Frame** link = &team.posted
    while link[0] != frame:
        link = &link[0].posted_later
    return link


cdef inline long double helped_so_far(State* state, const Frame* frame) noexcept nogil:
    if not frame.is_posted:
        return 0
    lock(&state.team.lock)
    cdef long double helped = approximate(frame.helped)
    unlock(&state.team.lock)
    return helped


cdef int withdraw(State* state, Frame* frame, Number* result) except -1 nogil:
    """Take a posted frame back, wait for its helpers, and add their terms to `result`."""
    cdef int waits = 0
    lock(&state.team.lock)
    link_to(state.team, frame)[0] = frame.posted_later
    unlock(&state.team.lock)
    state.level.small_scale = 0  # What it counts for others adds nothing to its own lower bound.
    while has_helpers(state.team, frame):
        help_or_idle(state, frame.rest.size, &waits)
    add_multiple(result, frame.helped, 1, 0)
    frame.helped.size = 0
    state.shortcuts += frame.is_cut_short
    return 0


cdef inline bint has_helpers(Team* team, const Frame* frame) noexcept nogil:
    lock(&team.lock)
    cdef int helpers = frame.helpers
    unlock(&team.lock)
    return helpers > 0


cdef int help_or_idle(State* state, int size, int* waits) except -1 nogil:
    """Help with one posted frame that has fewer than `size` open vertices, or ask for one."""
    cdef Team* team = state.team
    lock(&team.lock)
    cdef Frame* frame = team.posted
    while frame != NULL and (frame.next_case == frame.cases.size or frame.rest.size >= size):
        frame = frame.posted_later
    if frame != NULL:
        frame.helpers += 1
    elif waits[0] >= WAITS_BEFORE_ASKING:
        poke(&team.wanted_size, max(size, peek(&team.wanted_size)))
    unlock(&team.lock)
    if frame == NULL:
        return idle(state.run, waits)
    waits[0] = 0
    return help_with(state, frame)


cdef inline int look_up(State* state, Claim* claim, int size, Number* result) except -1 nogil:
    """Return 1 with the count of a part of `size` vertices, or 0 if this thread is to count it."""
    cdef const Number* known = recall(&state.cache, &claim.key)
    if known != NULL:
        copy_number(result, known)
        return 1
    if not is_shared(state, size) or not look_up_shared(state, claim, size, result):
        return 0
    remember(state.run, &state.cache, &claim.key, result)  # where the next look takes no lock
    return 1


cdef inline bint is_shared(const State* state, int size) noexcept nogil:
    """A checked build shares all, so that the tiny queries of the tests reach the shards."""
    return state.team != NULL and (CHECKED or size >= SMALLEST_SHARED)


cdef inline Cache* shard_of(const State* state, const Key* key) noexcept nogil:
    return state.team.shards + (key.hash >> 40) % CACHE_SHARDS


cdef int look_up_shared(State* state, Claim* claim, int size, Number* result) except -1 nogil:
    cdef Cache* shard = shard_of(state, &claim.key)
    cdef Level* level = state.level
    cdef const Number* known
    cdef int waits = 0
    lock(&shard.lock)
    while is_claimed(shard, &claim.key):
        unlock(&shard.lock)
        if state.level == level:
            enter_level(state)  # of scale 0, so that helping adds nothing to its lower bound
        help_or_idle(state, size, &waits)
        lock(&shard.lock)
    known = recall(shard, &claim.key)
    if known != NULL:
        copy_number(result, known)
    else:
        claim.next, shard.claims = shard.claims, claim
    unlock(&shard.lock)
    state.level = level
    return known != NULL


cdef inline int hand_in(
    State* state, const Claim* claim, int size, const Number* count
) except -1 nogil:
    """Remember the count that `look_up` left to this thread. It is NULL if it is not exact."""
    if not is_shared(state, size):
        return 0 if count == NULL else remember(state.run, &state.cache, &claim.key, count)
    cdef Cache* shard = shard_of(state, &claim.key)
    lock(&shard.lock)
    try:
        drop_claim(shard, claim)
        if count != NULL:
            remember(state.run, shard, &claim.key, count)
    finally:
        unlock(&shard.lock)
    return 0


cdef inline int idle(Run* run, int* waits) except -1 nogil:
    waits[0] += waits[0] < WAITS_BEFORE_SLEEPING
    if waits[0] < WAITS_BEFORE_SLEEPING:
        sched_yield()
    else:
        usleep(SLEEP_MICROSECONDS)
    return tick(run, IDLE_STEPS)


cdef int help_with(State* state, Frame* frame) except -1 nogil:
    """Count cases of another thread's frame, in a copy of its position, until none is left."""
    cdef Stack mark = state.stack
    cdef Position own = state.at
    cdef Number* term = new_number(state)
    cdef uint64_t before, shortcuts = state.shortcuts
    cdef int case
    open_position(state)
    memcpy(state.at.mappings, frame.mappings, frame.mapping_count * sizeof(Mapping))
    state.at.mapping_count = frame.mapping_count
    for case in frame.rest.items[:frame.rest.size]:
        set_open(state, case, True)
    restore_domains(state, frame.rest, frame.domains)
    case = take_case(state, frame)
    while case >= 0:
        before = state.shortcuts
        count_case(state, frame, case, frame.need, term)
        lock(&state.team.lock)
        add_multiple(frame.helped, term, frame.cases.groups[case].size, 0)
        frame.is_cut_short |= state.shortcuts != before
        if frame.next_case < frame.cases.size and approximate(frame.helped) >= frame.need:
            frame.next_case, frame.is_cut_short = frame.cases.size, True
        unlock(&state.team.lock)
        case = take_case(state, frame)
    lock(&state.team.lock)
    frame.helpers -= 1
    unlock(&state.team.lock)
    state.at, state.stack, state.shortcuts = own, mark, shortcuts
    return 0


cdef int publish_start(State* state) except -1 nogil:
    if state.team != NULL:
        start = <State*>memcpy(take(&state.run.arena, sizeof(State)), state, sizeof(State))
        lock(&state.team.lock)
        state.team.start = start
        unlock(&state.team.lock)
    return 0


cdef int serve(State* state, Run* run) except -1 nogil:
    """Be a helper: share the leader's candidates, until cancelled."""
    cdef Team* team = state.team
    cdef Cache cache = state.cache
    cdef const State* start = NULL
    cdef int waits = 0
    while start == NULL:
        idle(run, &waits)
        lock(&team.lock)
        start = team.start
        unlock(&team.lock)
    state[0] = start[0]
    state.run, state.cache, state.level = run, cache, NULL
    open_workspace(state)
    open_scratch_set(state)
    while True:
        help_or_idle(state, state.query.size, &waits)
