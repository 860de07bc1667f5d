# Domains are sparse bitsets: only the non-empty words, in ascending order. Vertices are numbered
# by label, then by degree, so a neighbourhood of one label is a word or two, and narrowing costs
# what the smaller set costs, whatever the size of the graph. The dense layout reads precomputed
# rows and the adjacency matrix; the large layout packs neighbour lists as it goes.


cdef struct Domain:
    # The candidates left for a vertex. Its blocks follow it in memory.
    Domain* wider  # the domain that this one replaced; NULL for the filter's
    int block_count
    int size
    Mask reason  # the mapped vertices that removed candidates


cdef struct Domains:
    Stack stack  # of the narrowed domains
    short* trail  # whose domain each narrowing replaced
    int trail_size
    int optional_room  # how long the trail may be for `restrict` to add to it
    int trail_room
    word_t* scratch  # a bitset over the data vertices


cdef inline int open_domains(Search* search) except -1 nogil:
    cdef Domains* domains = &search.domains
    cdef int pairs = search.size * search.size // 2, edges = search.run.query.edge_count
    domains.trail_size, domains.optional_room = 0, 16 * (search.size + edges)
    # A path narrows once per edge or gap. An order trims once more per pair.
    domains.trail_room = domains.optional_room + (pairs if has_gaps(&search.problem) else edges)
    domains.trail_room += pairs if search.problem.above != NULL else 0
    domains.trail = <short*>take(&search.run.arena, domains.trail_room * sizeof(short))
    domains.scratch = <word_t*>take(&search.run.arena, words_for(search.data.size) * sizeof(word_t))
    return open_stack(&domains.stack, &search.run.arena)


cdef inline Block* blocks_of(const Domain* domain) noexcept nogil:
    return <Block*>(domain + 1)


cdef inline Block* end_of(const Domain* domain) noexcept nogil:
    return blocks_of(domain) + domain.block_count


cdef inline size_t domain_bytes(int block_count) noexcept nogil:
    """One block is spare, because `append` writes before it knows whether the block counts."""
    return sizeof(Domain) + (block_count + 1) * sizeof(Block)


cdef struct Packer:
    Block* next
    int size


cdef inline void append(Packer* packer, int word, word_t bits) noexcept nogil:
    packer.next.bits = bits
    packer.next.word = word
    packer.next += bits != 0
    packer.size += popcount(bits)


cdef inline void seal(Domain* domain, const Packer* packer) noexcept nogil:
    domain.block_count = packer.next - blocks_of(domain)
    domain.size = packer.size


cdef inline word_t word_in(const Domain* domain, int word) noexcept nogil:
    cdef const Block* blocks = blocks_of(domain)
    cdef int low = 0, half, count = domain.block_count
    while count > 1:
        half = count >> 1
        low = low + half if blocks[low + half].word <= word else low
        count -= half
    return blocks[low].bits if blocks[low].word == word else 0


cdef inline Domain* draft(Search* search, const Domain* wider) except NULL nogil:
    """Room on the stack for a subset of `wider`. It stays there only once it is adopted."""
    return <Domain*>room_for(&search.domains.stack, domain_bytes(wider.block_count))


cdef inline void adopt(Search* search, int vertex, Domain* domain) noexcept nogil:
    """Make a draft the domain of `vertex`. The caller adds to the reason that it inherits."""
    domain.wider = search.vertices[vertex].domain
    domain.reason = domain.wider.reason
    search.vertices[vertex].domain = domain
    require(domain.size < domain.wider.size, "a narrowed domain is smaller")
    require(search.domains.trail_size < search.domains.trail_room, "the trail has room")
    search.domains.stack.next = <char*>end_of(domain)
    search.domains.trail[search.domains.trail_size] = vertex
    search.domains.trail_size += 1


cdef inline void widen(Search* search, int trail_size) noexcept nogil:
    """Undo narrowings until the trail is `trail_size` long."""
    cdef Vertex* vertex
    while search.domains.trail_size > trail_size:
        search.domains.trail_size -= 1
        vertex = &search.vertices[search.domains.trail[search.domains.trail_size]]
        vertex.domain = vertex.domain.wider


cdef inline int narrow(Search* search, int vertex, int cause, int image) except -1 nogil:
    """Keep the candidates of `vertex` next to `image`, where `cause` is mapped. Return how many."""
    cdef const Domain* wider = search.vertices[vertex].domain
    cdef Domain* domain = draft(search, wider)
    cdef const Relation* relation = relation_between(&search.problem, cause, vertex)
    intersect(search, relation, &search.vertices[vertex], wider, image, domain)
    if domain.size < wider.size:
        adopt(search, vertex, domain)
        insert(&domain.reason, cause)
    return domain.size


cdef inline void intersect(
    Search* search,
    const Relation* relation,
    const Vertex* target,
    const Domain* wider,
    int image,
    Domain* domain,
) noexcept nogil:
    """Fill `domain` with the candidates in `wider`, a domain of `target`, related to `image`."""
    cdef Packer packer = Packer(blocks_of(domain), 0)
    cdef const Block* block
    cdef const Block* end
    cdef const word_t* against
    if rarely(relation.row == NULL):
        intersect_list(search, relation, target, wider, image, domain)
        return
    if wider.wider == NULL:
        block = relation.blocks + relation.row[target.first_row + image]
        end = relation.blocks + relation.row[target.first_row + image + 1]
        against = target.allowed
    else:
        block, end = blocks_of(wider), end_of(wider)
        against = relation.data.matrix + image * relation.data.matrix_words
    while block != end:
        append(&packer, block.word, block.bits & against[block.word])
        block += 1
    seal(domain, &packer)


cdef inline void keep_only(const Domain* wider, const word_t* kept, Domain* domain) noexcept nogil:
    """Fill `domain` with the candidates of `wider` that are in `kept`."""
    cdef Packer packer = Packer(blocks_of(domain), 0)
    cdef const Block* block = blocks_of(wider)
    cdef const Block* end = end_of(wider)
    while block != end:
        append(&packer, block.word, block.bits & kept[block.word])
        block += 1
    seal(domain, &packer)


cdef void intersect_list(
    Search* search,
    const Relation* relation,
    const Vertex* target,
    const Domain* wider,
    int image,
    Domain* domain,
) noexcept nogil:
    """`intersect` for the large layout."""
    cdef Span row = row_at(relation, image, target.label)
    cdef const Block* blocks = blocks_of(wider)
    cdef Packer packer = Packer(blocks_of(domain), 0)
    cdef word_t* members = search.domains.scratch
    cdef int i, word, item
    if wider.wider == NULL:
        search.run.fuel -= row.size
        pack_allowed(row, target.allowed, &packer)
    elif wider.block_count > LOPSIDED * row.size:
        search.run.fuel -= LOPSIDED * row.size
        while row.size:
            word = row.items[0] >> 6
            append(&packer, word, seek_word(&row, word) & word_in(wider, word))
    elif row.size > LOPSIDED * wider.block_count:
        search.run.fuel -= LOPSIDED * wider.block_count
        for i in range(wider.block_count):
            append(&packer, blocks[i].word, seek_word(&row, blocks[i].word) & blocks[i].bits)
    else:
        search.run.fuel -= (row.size + wider.block_count) // 2
        for i in range(wider.block_count):
            members[blocks[i].word] = 0
        for item in row.items[:row.size]:
            set_bit(members, item)
        for i in range(wider.block_count):
            append(&packer, blocks[i].word, members[blocks[i].word] & blocks[i].bits)
    seal(domain, &packer)


cdef inline void pack_allowed(Span row, const word_t* allowed, Packer* packer) noexcept nogil:
    """It has no branch on the data, since the words of a row end at random."""
    cdef word_t bits = 0, kept
    cdef int item, word = -1
    cdef bint is_new
    for item in row.items[:row.size]:
        is_new, word = item >> 6 != word, item >> 6
        packer.next += is_new & (bits != 0)
        kept = bit(item) & allowed[word]
        bits = bits & (<word_t>is_new - 1) | kept
        packer.next.bits, packer.next.word = bits, word
        packer.size += kept != 0
    packer.next += bits != 0


cdef inline int smallest(const Search* search, Mask vertices) noexcept nogil:
    """The member with the fewest candidates; there must be one."""
    cdef uint64_t best = ~(<uint64_t>0)
    cdef int vertex
    while pop(&vertices, &vertex):
        best = min(best, <uint64_t>search.vertices[vertex].domain.size << 32 | vertex)
    return <int>(best & 0xFFFF)


cdef inline int gather_support(
    Search* search, const Domain* domain, const Relation* relation, int label
) except -1 nogil:
    """Leave in the scratch bitset the vertices of `label` that are related to one of `domain`."""
    cdef word_t* support = search.domains.scratch
    cdef int first = first_word(search.data, label), end = end_word(search.data, label)
    cdef const Block* blocks = blocks_of(domain)
    cdef const Block* rows = relation.blocks
    cdef const int* row
    cdef Span span
    cdef word_t bits, starts, lasts
    cdef int i, j
    memset(support + first, 0, (end - first) * sizeof(word_t))
    tick(search.run, end - first + 4 * <long long>domain.size)
    for i in range(domain.block_count):
        bits = blocks[i].bits
        if relation.row != NULL:  # The rows of consecutive candidates lie end to end.
            row = relation.row + label * search.data.size + 64 * blocks[i].word
            starts, lasts = bits & ~(bits << 1), bits & ~(bits >> 1)
            while starts:
                for j in range(row[lowest_bit(starts)], row[lowest_bit(lasts) + 1]):
                    support[rows[j].word] |= rows[j].bits
                starts, lasts = starts & (starts - 1), lasts & (lasts - 1)
            continue
        while bits:
            span = row_at(relation, 64 * blocks[i].word + lowest_bit(bits), label)
            bits &= bits - 1
            tick(search.run, span.size + 16)
            for j in range(span.size):
                set_bit(support, span.items[j])
    return 0


cdef inline int support_for(Search* search, int target, int source) except -1 nogil:
    """Leave in the scratch bitset what the domain of `source` allows its neighbour `target`."""
    return gather_support(
        search,
        search.vertices[source].domain,
        relation_between(&search.problem, source, target),
        search.vertices[target].label,
    )


cdef int restrict(Search* search, int vertex, const Mask* reason) except -1 nogil:
    """Keep the candidates of `vertex` that are in the scratch bitset. Return 1 if any was dropped.

    It does nothing once the trail is long, so no answer may depend on it.
    """
    if search.domains.trail_size >= search.domains.optional_room:
        return 0
    cdef const Domain* wider = search.vertices[vertex].domain
    cdef Domain* domain = draft(search, wider)
    tick(search.run, wider.block_count)
    keep_only(wider, search.domains.scratch, domain)
    if domain.size == wider.size:
        return 0
    adopt(search, vertex, domain)
    absorb(&domain.reason, reason)
    return 1
