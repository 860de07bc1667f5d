# Arc consistency: a candidate needs a neighbour among the candidates of each adjacent vertex.
#
# A full pass costs more than most whole searches, so it is paid for by failure: the first descent
# does without, and each restart propagates domains up to a size that grows with the patience.

from libc.string cimport memset

from culdesac._core.bits cimport set_bit
from culdesac._core.kernel cimport query_degree


cdef int settle(Search* search, uint64_t largest) except -1 nogil:
    """Propagate the filter's domains of up to `largest` candidates, smallest first.

    Return 0 if one is left empty. Vertices of degree 1 take no part: the filter has done all
    that they could do for a neighbour, and mapping that neighbour will do the rest.
    """
    cdef Mask waiting = nobody(), rest = search.unsettled
    cdef int source, vertex, before
    cdef Vertex* target
    while pop(&rest, &vertex):
        if <uint64_t>search.vertices[vertex].domain.size <= largest:
            insert(&waiting, vertex)
    while not is_empty(&waiting):
        source = smallest(search, waiting)
        remove(&waiting, source)
        remove(&search.unsettled, source)
        rest = search.vertices[source].neighbours
        while pop(&rest, &vertex):
            if query_degree(&search.run.query, vertex) == 1:
                continue
            target = &search.vertices[vertex]
            before = target.domain.size
            gather_support(search, search.vertices[source].domain, target.label)
            restrict_filter_domain(target, search.scratch)
            if target.domain.size == 0:
                return 0
            if target.domain.size < before:
                insert(&search.unsettled, vertex)
                if <uint64_t>target.domain.size <= largest:
                    insert(&waiting, vertex)
    return 1


cdef inline int smallest(const Search* search, Mask vertices) noexcept nogil:
    """The member with the fewest candidates; there must be one."""
    cdef uint64_t best = ~(<uint64_t>0)
    cdef int vertex
    while pop(&vertices, &vertex):
        best = min(best, <uint64_t>search.vertices[vertex].domain.size << 32 | vertex)
    return <int>(best & 0xFFFF)


cdef inline void restrict_filter_domain(Vertex* vertex, const word_t* kept) noexcept nogil:
    cdef Block* blocks = blocks_of(vertex.domain)
    cdef Packer packer = Packer(blocks, 0)
    cdef int i, word
    for i in range(vertex.domain.block_count):
        word = blocks[i].word
        vertex.allowed[word] &= kept[word]
        append(&packer, word, vertex.allowed[word])
    seal(vertex.domain, &packer)


cdef inline int gather_support(Search* search, const Domain* domain, int label) except -1 nogil:
    """Leave in `search.scratch` the vertices of `label` that are next to one of `domain`."""
    cdef word_t* support = search.scratch
    cdef int first = first_word(search, label), end = end_word(search, label)
    cdef const Block* blocks = blocks_of(domain)
    cdef const int* row
    cdef Span span
    cdef word_t bits
    cdef int i, j, candidate
    memset(support + first, 0, (end - first) * sizeof(word_t))
    tick(search.run, end - first + 4 * <long long>domain.size)
    for i in range(domain.block_count):
        bits = blocks[i].bits
        while bits:
            candidate = 64 * blocks[i].word + lowest_bit(bits)
            bits &= bits - 1
            if search.tables.row != NULL:
                row = search.tables.row + label * search.data.size + candidate
                for j in range(row[0], row[1]):
                    support[search.tables.blocks[j].word] |= search.tables.blocks[j].bits
            else:
                span = neighbours_with_label(search.data, candidate, label)
                tick(search.run, span.size + 16)
                for j in range(span.size):
                    set_bit(support, span.items[j])
    return 0
