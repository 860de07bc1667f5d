# Domains are sparse bitsets: only the non-empty words, in ascending order. Vertices are numbered
# by label, then by degree, so a neighbourhood of one label is a word or two, and narrowing costs
# what the smaller set costs, whatever the size of the graph. The dense layout reads precomputed
# rows and the adjacency matrix; the large layout packs neighbour lists as it goes.

from culdesac._core.arena cimport take
from culdesac._core.bits cimport has_bit, rarely
from culdesac._core.index cimport Span, first_at_least, neighbours_with_label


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


cdef int next_chunk(Search* search) except -1 nogil:
    """Move the domain stack to its next chunk. A chunk's last bytes link to it, for reuse."""
    cdef char** link = <char**>search.chunk_end
    if link[0] == NULL:
        link[0] = <char*>take(&search.run.arena, search.chunk_bytes + sizeof(char*))
        (<char**>(link[0] + search.chunk_bytes))[0] = NULL
    search.top = link[0]
    search.chunk_end = link[0] + search.chunk_bytes
    return 0


cdef inline Domain* draft(Search* search, const Domain* wider) except NULL nogil:
    """Room on the stack for a subset of `wider`. It stays there only once it is adopted."""
    if rarely(search.top + domain_bytes(wider.block_count) > search.chunk_end):
        next_chunk(search)
    return <Domain*>search.top


cdef inline void adopt(Search* search, int vertex, Domain* domain) noexcept nogil:
    """Make a draft the domain of `vertex`. The caller adds to the reason that it inherits."""
    domain.wider = search.vertices[vertex].domain
    domain.reason = domain.wider.reason
    search.vertices[vertex].domain = domain
    search.top = <char*>end_of(domain)
    search.trail[search.trail_size] = vertex
    search.trail_size += 1


cdef inline void widen(Search* search, int trail_size) noexcept nogil:
    """Undo narrowings until the trail is `trail_size` long."""
    cdef Vertex* vertex
    while search.trail_size > trail_size:
        search.trail_size -= 1
        vertex = &search.vertices[search.trail[search.trail_size]]
        vertex.domain = vertex.domain.wider


cdef inline int narrow(Search* search, int vertex, int cause, int image) except -1 nogil:
    """Keep the candidates of `vertex` next to `image`, where `cause` is mapped. Return how many."""
    cdef const Domain* wider = search.vertices[vertex].domain
    cdef Domain* domain = draft(search, wider)
    intersect(search, &search.vertices[vertex], wider, image, domain)
    if domain.size < wider.size:
        adopt(search, vertex, domain)
        insert(&domain.reason, cause)
    return domain.size


cdef inline void intersect(
    Search* search, const Vertex* target, const Domain* wider, int image, Domain* domain
) noexcept nogil:
    """Fill `domain` with the candidates in `wider`, a domain of `target`, next to `image`."""
    cdef Packer packer = Packer(blocks_of(domain), 0)
    cdef const Block* block
    cdef const Block* end
    cdef const word_t* against
    if rarely(search.tables.row == NULL):
        intersect_list(search, target, wider, image, domain)
        return
    if wider.wider == NULL:
        block = search.tables.blocks + target.row[image]
        end = search.tables.blocks + target.row[image + 1]
        against = target.allowed
    else:
        block, end = blocks_of(wider), end_of(wider)
        against = search.data.matrix + image * search.data.matrix_words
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
    Search* search, const Vertex* target, const Domain* wider, int image, Domain* domain
) noexcept nogil:
    """`intersect` for the large layout."""
    cdef Span row = neighbours_with_label(search.data, image, target.label)
    cdef const Block* blocks = blocks_of(wider)
    cdef Packer packer = Packer(blocks_of(domain), 0)
    cdef int i, word
    search.run.fuel -= row.size if wider.wider == NULL else 8 * wider.block_count
    if wider.wider == NULL:
        while row.size:
            word = row.items[0] >> 6
            append(&packer, word, seek_word(&row, word) & target.allowed[word])
    else:
        for i in range(wider.block_count):
            append(&packer, blocks[i].word, seek_word(&row, blocks[i].word) & blocks[i].bits)
    seal(domain, &packer)


cdef inline word_t seek_word(Span* row, int word) noexcept nogil:
    """Consume `row` up to the end of `word`, and return its bits in that word."""
    cdef word_t bits = 0
    cdef int skipped
    if row.size and row.items[0] >> 6 < word:
        skipped = first_at_least(row.items, row.size, word << 6)
        row[0] = Span(row.items + skipped, row.size - skipped)
    while row.size and row.items[0] >> 6 == word:
        bits |= bit(row.items[0])
        row.items += 1
        row.size -= 1
    return bits


cdef inline int first_word(const Search* search, int label) noexcept nogil:
    return search.data.label_start[label] >> 6


cdef inline int end_word(const Search* search, int label) noexcept nogil:
    return (search.data.label_start[label + 1] + 63) >> 6
