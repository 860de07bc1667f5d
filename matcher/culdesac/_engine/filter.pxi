# The filter: a candidate needs as many neighbours of each label as its query vertex has. That is
# one AND of precomputed bitsets for each end of a query edge.

from culdesac._core.arena cimport take_ints
from culdesac._core.bits cimport clear_bit
from culdesac._core.kernel cimport query_neighbours, tick


cdef int filter_candidates(Search* search) except -1 nogil:
    """Set up every vertex and its domain. Return 0 if one has no candidates."""
    cdef const int* labels = search.run.query.label
    # Indexed by label, and cleared only where it is about to be used.
    cdef int* tally = take_ints(&search.run.arena, search.data.label_count)
    cdef int vertex
    for vertex in range(search.size):
        tally[labels[vertex]] = 0
    for vertex in range(search.size):
        tally[labels[vertex]] += 1
    for vertex in range(search.size):
        search.vertices[vertex].rivals = tally[labels[vertex]]
    for vertex in range(search.size):
        tally[labels[vertex]] = 0
    for vertex in range(search.size):
        if filter_vertex(search, vertex, tally) == 0:
            return 0
    return 1


cdef inline int filter_vertex(Search* search, int number, int* tally) except -1 nogil:
    """Return the size of the vertex's domain. `tally` is zero on entry and on return."""
    cdef Vertex* vertex = &search.vertices[number]
    cdef const int* labels = search.run.query.label
    cdef Span around = query_neighbours(&search.run.query, number)
    cdef int label = labels[number]
    cdef int first = first_word(search, label), end = end_word(search, label)
    cdef size_t room = domain_bytes(end - first)
    cdef Domain* domain = <Domain*>take(&search.run.arena, room + (end - first) * sizeof(word_t))
    cdef word_t* allowed = <word_t*>(<char*>domain + room) - first
    cdef const word_t* enough
    cdef Mask neighbours = nobody()
    cdef int i, word, other, seen
    tick(search.run, (end - first) * (around.size + 1))
    for word in range(first, end):
        allowed[word] = ~(<word_t>0)
    allowed[first] &= ~(bit(search.data.label_start[label]) - 1)
    allowed[end - 1] &= (bit(search.data.label_start[label + 1] - 1) << 1) - 1
    for i in range(around.size):
        insert(&neighbours, around.items[i])
        tally[labels[around.items[i]]] += 1
    for i in range(around.size):
        other = labels[around.items[i]]
        seen, tally[other] = tally[other], 0
        if seen == 0:
            continue
        if search.tables.thresholds:
            enough = search.tables.more_than + search.tables.words * (
                <size_t>other * search.tables.thresholds + min(seen, search.tables.thresholds) - 1
            )
            for word in range(first, end):
                allowed[word] &= enough[word]
        if rarely(seen > search.tables.thresholds):
            require_neighbours(search, allowed, first, end, other, seen)
    cdef Packer packer = Packer(blocks_of(domain), 0)
    for word in range(first, end):
        append(&packer, word, allowed[word])
    seal(domain, &packer)
    domain.wider, domain.reason = NULL, nobody()
    vertex.domain, vertex.allowed, vertex.patterns = domain, allowed, NULL
    vertex.label, vertex.partner, vertex.neighbours = label, -1, neighbours
    if search.tables.row != NULL:
        vertex.row = search.tables.row + label * search.data.size
    vertex.weight = vertex.lightness = 1
    return domain.size


cdef int require_neighbours(
    Search* search, word_t* allowed, int first, int end, int label, int needed
) except -1 nogil:
    """The same test candidate by candidate, for counts that have no precomputed bitset."""
    cdef int word, candidate
    cdef word_t bits
    for word in range(first, end):
        bits = allowed[word]
        tick(search.run, 16 * popcount(bits))
        while bits:
            candidate = 64 * word + lowest_bit(bits)
            bits &= bits - 1
            if neighbours_with_label(search.data, candidate, label).size < needed:
                clear_bit(allowed, candidate)
    return 0
