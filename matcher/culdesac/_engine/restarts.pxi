# Restarts: a bad early choice can hide every embedding behind a huge dead subtree. After enough
# failures in a row the search starts again, keeping its weights and trying candidates from a
# random offset. Patience grows each round, so the search stays complete. Between rounds, short
# probes spend half as many failures again on fresh starts: they are what finds a lone embedding
# among many near misses.
#
# A search that has reported embeddings leaves a cut: its path, with the range of candidates that
# it had exhausted at each depth (the nogoods of Lecoutre, Sais, Tabary and Vidal 2007). Later
# searches fail wherever they enter a cut, so no embedding is reported twice.

from libc.string cimport memcpy

from culdesac._core.random cimport random_below

cdef enum:
    CLEAR = -1
    COVERED = -2


cdef inline bint out_of_patience(const Search* search) noexcept nogil:
    """Each embedding earns patience: a long enumeration gains nothing from starting again."""
    if search.failures < search.patience or not search.settings.restarts:
        return False
    cdef uint64_t found = search.run.embeddings
    return found == 0 or search.settings.late_restarts and (
        (search.failures - search.patience) // found >= search.settings.restart_failures - 1
    )


cdef inline void note_success(Search* search) noexcept nogil:
    """Embeddings come in clusters, so this descent goes on with fresh patience and cheap steps."""
    search.failures = 0
    search.struggling = search.looking_ahead = False


cdef inline int first_candidate(Search* search, const Domain* domain) noexcept nogil:
    """Where to start in a domain, as 64 times a block's place plus a bit."""
    if not search.struggling or domain.size == 1:
        return 0
    cdef const Block* blocks = blocks_of(domain)
    cdef int place = 0, skip = random_below(&search.random, domain.size)
    while skip >= popcount(blocks[place].bits):
        skip -= popcount(blocks[place].bits)
        place += 1
    cdef word_t bits = blocks[place].bits
    for _ in range(skip):
        bits &= bits - 1
    return 64 * place + lowest_bit(bits)


cdef int keep_cut(Search* search) except -1 nogil:
    """Turn the first `cut_length` steps of the path into a cut."""
    if search.cut_length == 0:
        return 0
    cdef Cut* cut = <Cut*>take(&search.run.arena, sizeof(Cut))
    cut.steps = <Step*>take(&search.run.arena, search.cut_length * sizeof(Step))
    memcpy(cut.steps, search.path, search.cut_length * sizeof(Step))
    cut.length, cut.earlier = search.cut_length, search.cuts
    search.cuts, search.cut_length = cut, 0
    return 0


cdef int prepare_restart(Search* search) except -1 nogil:
    keep_cut(search)
    search.run.restarts += 1
    search.failures = 0
    search.struggling = True
    # After an embedding each probe could leave a cut, and every cut slows every later step.
    if search.probes_left and search.run.embeddings == 0:
        search.probes_left -= 1
        search.patience, search.looking_ahead = search.settings.restart_failures, False
        return 0
    search.rounds += 1
    search.long_patience += search.long_patience * PATIENCE_GROWTH_PERCENT // 100 + 1
    search.patience = search.long_patience
    search.probes_left = search.patience // (2 * search.settings.restart_failures)
    # Lookahead shortens some proofs and lengthens others, so every other round does without.
    search.looking_ahead = search.settings.lookahead and (
        search.rounds >= LOOKAHEAD_AFTER and search.rounds % 2 == 1
    )
    return 0


cdef int consult_cuts(const Search* search, Mask* dead_end) noexcept nogil:
    """COVERED, with a mask, if every embedding from here was reported before a restart.

    CLEAR if none was, and otherwise an unmapped vertex on which that depends.
    """
    cdef const Cut* cut = search.cuts
    cdef const Step* step
    cdef int depth, i, image, answer = CLEAR
    while cut != NULL:
        for depth in range(cut.length):
            step = &cut.steps[depth]
            if contains(&search.unmapped, step.vertex):
                answer = step.vertex
                break
            image = search.images[step.vertex]
            if image == step.current:
                continue
            if <unsigned>(image - step.first) < <unsigned>(step.current - step.first):
                dead_end[0] = nobody()
                for i in range(depth + 1):
                    insert(dead_end, cut.steps[i].vertex)
                return COVERED
            break
        cut = cut.earlier
    return answer
