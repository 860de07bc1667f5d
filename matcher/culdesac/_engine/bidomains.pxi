# Bidomains, for induced matching (McSplit; McCreesh, Prosser and Trimble 2017). Unmapped vertices
# that have the same label and the same joins to the mapped ones need the same of their images. So
# they share one set of candidates, which must be no smaller than they are. A mapping splits each
# such *bidomain* by the joins to its vertex and to its image, and that is all the work of a call.
#
# This search takes the place of the steady one. It jumps back as the full search does, but its
# masks hold depths, of which a large query has several to a bit.


cdef struct Splitting:
    Search* search
    Plans plans
    Split** path  # by depth, with the root at -1
    Stack stack
    word_t* unused
    word_t* apart  # the data vertices that are neither images nor joined to one
    short* joined_at  # for each of the others, the first depth that made it so
    int shift  # from a depth to its bit


cdef inline bint suits_bidomains(const Search* search) noexcept nogil:
    cdef const Problem* problem = &search.problem
    cdef int number
    for number in range(problem.relation_count):
        if problem.relations[number].row == NULL:
            return False
    return search.settings.bidomains and problem.induced and problem.above == NULL


cdef int search_by_bidomains(Search* search) except -1 nogil:
    cdef Splitting state
    cdef Arena* arena = &search.run.arena
    cdef size_t words = search.data.matrix_words
    cdef uint64_t dead_end
    state.search, state.shift = search, highest_bit((search.size - 1) >> 5 | 1)
    state.unused = <word_t*>memset(take(arena, 16 * words), 255, 16 * words)
    state.apart = state.unused + words
    state.apart[words - 1] >>= -search.data.size & 63
    state.joined_at = <short*>take(arena, search.data.size * sizeof(short))
    state.path = <Split**>take(arena, (search.size + 1) * sizeof(Split*)) + 1
    (state.path - 1)[0] = open_plans(&state.plans, search, state.unused)
    open_stack(&state.stack, arena)
    return split_next(&state, 0, (state.path - 1)[0].parts, &dead_end)


cdef int split_next(
    Splitting* state, int depth, Bidomain* chosen, uint64_t* dead_end
) except -1 nogil:
    """Try each candidate of the best member of `chosen`."""
    cdef Search* search = state.search
    cdef Leaf own
    candidates_of(state, chosen, &own)
    if depth + 1 == search.size and own.size:
        return report_last(state, depth, &own)
    cdef Split* split = split_for(&state.plans, depth, state.path[depth - 1], chosen)
    cdef const Block* block = own.blocks
    cdef const Bidomain* starved
    cdef Stack mark = state.stack
    cdef uint64_t why, blamed = 0, here = bit(depth >> state.shift)
    cdef word_t bits = block.bits
    cdef int tried, result, failed_twins = -1, outcome = FAILED
    state.path[depth], split.choices = split, own.size
    for tried in range(own.size):
        if bits == 0:
            block += 1
            bits = block.bits
        split.image, split.tried = 64 * block.word + lowest_bit(bits), tried
        bits &= bits - 1
        if failed_twins >= 0 and twin_key(search, split.image) == failed_twins:
            continue
        if search.run.embeddings == 0 and not let_others_search(state, depth):
            return OVER
        if should_share(search.run, &own.size):
            return stop_splitting(search, split.image, &own, SHARING)
        search.run.calls += 1
        state.stack = mark
        clear_bit(state.unused, split.image)
        starved, result = cut(state, depth), FAILED
        if starved == NULL:
            result = go_deeper(state, depth, &why)
        else:
            search.run.empty_failures += 1
            why = here if outcome == FOUND else blame_depths(state, starved, blamed | here)
        set_bit(state.unused, split.image)
        if result > FOUND:
            return stop_splitting(search, split.image, &own, result)
        outcome |= result
        if result == FAILED:
            search.run.futile_calls += 1
            if search.settings.jumps and not why & here:
                dead_end[0] = why
                return outcome
            blamed |= why
            failed_twins = twin_key(search, split.image) if search.settings.twins else -1
    if outcome == FAILED:
        blamed = blame_depths(state, chosen, blamed) & (2 * here - 1)
        dead_end[0] = blamed if depth & (bit(state.shift) - 1) else blamed & ~here
    return outcome


cdef inline int candidates_of(Splitting* state, const Bidomain* part, Leaf* own) except -1 nogil:
    """Those of its best member."""
    cdef const Vertex* vertex = &state.search.vertices[part.best]
    cdef const word_t* kept = vertex.allowed
    own[0] = Leaf(part.blocks, part.end, part.best, part.size)
    if part.source == OUTSIDE:
        own.blocks, own.end, kept = blocks_of(vertex.domain), end_of(vertex.domain), state.apart
    elif part.count == 1:
        return 0
    cdef Block* blocks = room_to_narrow(state, own.blocks, own.end)
    cdef Packer packer = Packer(blocks, 0)
    while own.blocks != own.end:
        append(&packer, own.blocks.word, own.blocks.bits & kept[own.blocks.word])
        own.blocks += 1
    own[0], state.stack.next = Leaf(blocks, packer.next, part.best, packer.size), <char*>packer.next
    return 0


cdef inline Block* room_to_narrow(
    Splitting* state, const Block* blocks, const Block* end
) except NULL nogil:
    return <Block*>room_for(&state.stack, (end - blocks + 1) * sizeof(Block))


cdef inline const Bidomain* cut(Splitting* state, int depth) except? NULL nogil:
    """Split the data's side. Return the first part with too few candidates, if there is one."""
    cdef const Split* split = state.path[depth]
    cdef const Bidomain* sources = state.path[depth - 1].parts
    cdef size_t offset = split.image * state.search.data.matrix_words
    cdef uint64_t reason, here = bit(depth >> state.shift)
    cdef const word_t* unused = state.unused
    cdef const word_t* row
    cdef const Block* block
    cdef const Block* end
    cdef Bidomain* part = split.parts
    cdef Packer packer
    cdef word_t kept
    cdef int size, work = 8
    while part != split.parts + split.count:
        if part.source == FRESH:
            block, end = first_row(part, split.image), first_row(part, split.image + 1)
            row, reason, size = state.apart, here, 0
        else:
            block, end = sources[part.source].blocks, sources[part.source].end
            reason, size = sources[part.source].reason, sources[part.source].size
            row = part.matrix + offset
        packer = Packer(room_to_narrow(state, block, end), 0)
        part.blocks = packer.next
        work += 2 + (end - block)
        while block != end:
            kept = (row[block.word] ^ part.flip) & unused[block.word] & part.allowed[block.word]
            append(&packer, block.word, block.bits & kept)
            block += 1
        part.end, part.size, state.stack.next = packer.next, packer.size, <char*>packer.next
        part.reason = reason | (here if packer.size < size else 0)
        if packer.size < part.count:
            break
        part += 1
    tick(state.search.run, work)
    return NULL if part == split.parts + split.count else part


cdef inline const Block* first_row(const Bidomain* part, int image) noexcept nogil:
    """Where the candidates begin that `image` gives it at the depth of its first join."""
    return part.first_blocks + part.first_rows[image]


cdef inline int go_deeper(Splitting* state, int depth, uint64_t* dead_end) except -1 nogil:
    cdef Search* search = state.search
    cdef Split* split = state.path[depth]
    cdef Bidomain* outside = split.parts + split.count
    place(search.run, split.vertex, split.image)
    if outside.count == 0:
        return split_next(state, depth + 1, cheapest(split.parts, outside), dead_end)
    cdef Block* joined = join_up(state, depth)
    cdef Block* end = <Block*>state.stack.next
    cdef int result = FAILED
    outside.size, dead_end[0] = split.apart, 2 * bit(depth >> state.shift) - 1
    if outside.size >= outside.count:
        outside.size = min(outside.size, search.vertices[outside.best].domain.size)
        result = split_next(state, depth + 1, cheapest(split.parts, outside + 1), dead_end)
    while joined != end:
        state.apart[joined.word] |= joined.bits
        joined += 1
    return result


cdef inline Block* join_up(Splitting* state, int depth) except NULL nogil:
    """Take the image and its neighbours out of `apart`, and push those that were in it."""
    cdef const Relation* relation = state.search.problem.relations
    cdef const Data* data = state.search.data
    cdef Split* split = state.path[depth]
    cdef const int* row = relation.row + (data.label_count > 1) * data.label_count * data.size
    cdef const Block* block = relation.blocks + row[split.image]
    cdef const Block* end = relation.blocks + row[split.image + 1]
    cdef Block* joined = room_to_narrow(state, block, end + 1)
    cdef Packer packer = Packer(joined, 0)
    take_from_apart(state, depth, &packer, Block(bit(split.image), split.image >> 6))
    while block != end:
        take_from_apart(state, depth, &packer, block[0])
        block += 1
    split.apart, state.stack.next = state.path[depth - 1].apart - packer.size, <char*>packer.next
    state.search.run.fuel -= packer.size // 2
    return joined


cdef inline void take_from_apart(
    Splitting* state, int depth, Packer* packer, Block block
) noexcept nogil:
    cdef word_t bits = block.bits & state.apart[block.word]
    append(packer, block.word, bits)
    state.apart[block.word] ^= bits
    while bits:
        state.joined_at[64 * block.word + lowest_bit(bits)] = depth
        bits &= bits - 1


cdef inline uint64_t blame_depths(
    const Splitting* state, const Bidomain* part, uint64_t blamed
) noexcept nogil:
    """Add why it has no more candidates. Those that it lacked from the start are found only now."""
    if part.source == OUTSIDE:
        return ~(<uint64_t>0)
    blamed |= part.reason
    if not ~blamed & (bit(part.joined_at >> state.shift) - 1):
        return blamed
    cdef int depth, image = state.path[part.joined_at].image
    cdef const Block* block = first_row(part, image)
    cdef word_t bits
    while block != first_row(part, image + 1):
        bits = block.bits & ~state.apart[block.word]
        bits &= part.allowed[block.word] if part.count == 1 else bits
        while bits:
            depth = state.joined_at[64 * block.word + lowest_bit(bits)]
            blamed |= bit(min(depth, part.joined_at) >> state.shift)
            bits &= bits - 1
        block += 1
    return blamed


cdef inline int report_last(Splitting* state, int depth, const Leaf* leaf) except -1 nogil:
    cdef int level
    for level in range(depth if is_audited(state.search) else 0):
        state.search.images[state.path[level].vertex] = state.path[level].image
    return visit_leaves(state.search, leaf, leaf) or FOUND


cdef int stop_splitting(Search* search, int image, const Leaf* own, int result) except -1 nogil:
    if result == SHARING:
        share_remainder(search, Choice(own.vertex, 0, image), own.blocks, own.end, own.size)
    return result


cdef inline int let_others_search(const Splitting* state, int depth) except -1 nogil:
    """Give the restarting search its turn, if that is due. Return 0 if all is over."""
    cdef Schedule* schedule = state.search.schedule
    cdef int64_t work = work_done(state.search.run) - schedule.noted_work
    cdef double done = 0
    cdef int level
    if work <= patience(state.search, SPLITTING_TURN):
        return 1
    for level in range(depth, -1, -1):
        done = (state.path[level].tried + done) / state.path[level].choices
    schedule.noted_work += work - work // SPLITTING_LEAD
    owe(schedule, done)
    return pay(schedule)
