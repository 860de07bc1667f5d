# Restarts: a bad early choice can hide every embedding behind a huge dead subtree. When the
# failures in a row reach the restart limit, the search starts again, keeping its weights and trying
# candidates from a random offset. The limit grows each round, so the search stays complete. Between
# rounds, short probes spend half as many failures again on fresh starts: they are what finds a lone
# embedding among many near misses.


cdef struct Restarts:
    uint64_t failures  # since the last restart or embedding
    uint64_t limit  # failures allowed before the next restart
    uint64_t long_limit  # that of the last descent that was not a probe
    uint64_t rounds  # restarts, not counting probes
    uint64_t probes_left
    uint64_t random
    bint struggling  # it has restarted, and found nothing since
    bint follows_promise
    bint looking_ahead
    int64_t lookahead_ends  # the work at which a round with lookahead is broken off


cdef inline void open_restarts(Search* search) noexcept nogil:
    cdef uint64_t limit = search.settings.restart_failures
    search.restarts = Restarts(0, limit, limit, 0, 0, search.settings.seed, False, False, False, 0)


cdef inline bint restart_is_due(const Search* search) noexcept nogil:
    """Never after an embedding: what is left is then mostly a proof that there are no more."""
    if search.restarts.failures < search.restarts.limit:
        return False
    return search.settings.restarts and search.run.embeddings == 0


cdef inline void note_success(Search* search) noexcept nogil:
    """Embeddings come in clusters, so this descent goes on afresh and with cheap steps."""
    search.restarts.failures = 0
    search.restarts.struggling = search.restarts.looking_ahead = False


cdef inline int first_candidate(Search* search, int vertex, const Domain* domain) except -1 nogil:
    """Where to start in a domain, as 64 times a block's place plus a bit."""
    if not search.restarts.struggling or domain.size == 1:
        return 0
    cdef const Block* blocks = blocks_of(domain)
    cdef int place = 0, skip = random_below(&search.restarts.random, domain.size)
    cdef int hint = -1 if search.exchange.hints == NULL else search.exchange.hints[vertex]
    if hint >= 0 and word_in(domain, hint >> 6) & bit(hint):
        while blocks[place].word < hint >> 6:
            place += 1
        return 64 * place + (hint & 63)
    if search.restarts.follows_promise:
        return most_promising(search, vertex, domain)
    # An image is often a vertex of high degree, and those come first. So two rounds in three lean
    # towards the start, one gently and one steeply.
    if search.run.restarts % 3 == 1:
        for _ in range(2):
            skip = random_below(&search.restarts.random, skip + 1)
    elif search.run.restarts % 3 == 2:
        skip >>= random_below(&search.restarts.random, 2 + highest_bit(domain.size))
    while skip >= popcount(blocks[place].bits):
        skip -= popcount(blocks[place].bits)
        place += 1
    cdef word_t bits = blocks[place].bits
    for _ in range(skip):
        bits &= bits - 1
    return 64 * place + lowest_bit(bits)


cdef int prepare_restart(Search* search) except -1 nogil:
    cdef Restarts* restarts = &search.restarts
    search.run.restarts += 1
    restarts.failures, restarts.struggling = 0, True
    if restarts.probes_left:
        restarts.probes_left -= 1
        restarts.limit, restarts.looking_ahead = search.settings.restart_failures, False
        return 0
    restarts.rounds += 1
    restarts.long_limit += restarts.long_limit * RESTART_GROWTH_PERCENT // 100 + 1
    restarts.limit = restarts.long_limit
    restarts.probes_left = restarts.limit // (2 * search.settings.restart_failures)
    # Lookahead shortens some proofs and lengthens others, so every other round does without.
    restarts.looking_ahead = search.settings.lookahead and (
        restarts.rounds >= LOOKAHEAD_AFTER and restarts.rounds % 2 == 1
    )
    restarts.lookahead_ends = work_done(search.run) + (
        LOOKAHEAD_WORK * <int64_t>min(restarts.limit, <uint64_t>1 << 40)
    )
    return 0
