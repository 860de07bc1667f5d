# Gaps: pairs of non-neighbours whose images must not be related. In induced mode, that is all.
# The direction of an arc between neighbours is part of their relation, and needs nothing here.
#
# Each mapping removes its image's neighbours from the other domains. In a sparse graph, that spares
# the vertices without a mapped neighbour: it would cost much, remove little, and put every mapping
# into every dead-end mask. So every candidate is also checked when its turn comes.


cdef inline int unwanted_neighbour(
    const Search* search, int vertex, int image, int depth
) noexcept nogil:
    """A mapped vertex across a gap from `vertex` whose image is related to `image`, or -1."""
    cdef int level, other
    if search.problem.induced and degree(search.data, image) < 2 * depth:
        if used_neighbours(search, image) == query_degree(&search.run.query, vertex) - count_common(
            &search.vertices[vertex].neighbours, &search.unmapped
        ):
            return -1
    search.run.fuel -= 4 * depth
    for level in range(depth):
        other = search.path[level].vertex
        if not contains(&search.vertices[vertex].neighbours, other):
            if is_gap(&search.problem, vertex, other) and are_related(search, vertex, image, other):
                return other
    return -1


cdef inline int used_neighbours(const Search* search, int image) noexcept nogil:
    cdef Span around = neighbours(search.data, image)
    cdef int other, count = 0
    search.run.fuel -= around.size // 2
    for other in around.items[:around.size]:
        count += has_bit(search.used, other)
    return count


cdef inline bint are_related(
    const Search* search, int vertex, int image, int mapped
) noexcept nogil:
    cdef int theirs = search.images[mapped]
    cdef int number = relation_number(&search.problem, vertex, mapped)
    if number == 0:
        return adjacent(search.data, image, theirs)
    cdef Span row = row_at(search.problem.relations + number, image, search.vertices[mapped].label)
    return within(row, theirs, theirs + 1).size


cdef inline bint is_sparse(const Data* data) noexcept nogil:
    return 2 * SPARSE_PART * <int64_t>data.edge_count < <int64_t>data.size * data.size


cdef int keep_apart(Search* search, int mapped, int image, Mask* dead_end) except -1 nogil:
    """Narrow across the gaps of the vertex just mapped. Return 0 on a dead end."""
    cdef Mask rest = search.unmapped
    cdef const Relation* relation
    cdef const Domain* wider
    cdef const Block* block
    cdef const word_t* related
    cdef Domain* domain
    cdef Packer packer
    cdef Span row
    cdef int i, vertex
    if is_sparse(search.data):
        rest = search.order.frontier
        absorb(&rest, &search.order.deferred)
    rest = without(&rest, &search.vertices[mapped].neighbours)
    while pop(&rest, &vertex):
        wider = search.vertices[vertex].domain
        if wider.wider == NULL and search.problem.relations.row == NULL:
            continue
        if not is_gap(&search.problem, mapped, vertex):
            continue
        relation = relation_between(&search.problem, mapped, vertex)
        row = row_at(relation, image, search.vertices[vertex].label)
        if row.size == 0:
            continue
        domain, block = draft(search, wider), blocks_of(wider)
        packer = Packer(blocks_of(domain), 0)
        search.run.fuel -= 2 + wider.block_count
        if relation.row != NULL:
            related = relation.data.matrix + image * relation.data.matrix_words
            for i in range(wider.block_count):
                append(&packer, block[i].word, block[i].bits & ~related[block[i].word])
        else:
            search.run.fuel -= row.size
            for i in range(wider.block_count):
                append(&packer, block[i].word, block[i].bits & ~seek_word(&row, block[i].word))
        seal(domain, &packer)
        if domain.size < wider.size:
            adopt(search, vertex, domain)
            insert(&domain.reason, mapped)
            if domain.size == 0:
                return wiped_out(search, vertex, mapped, dead_end)
    return 1


cdef inline int leaf_in_gap(const Search* search, int count) noexcept nogil:
    """A leaf that must be mapped by itself, since the leaf loops check no gaps; or -1."""
    cdef int at
    for at in range(count):
        if is_gap(&search.problem, search.leaves[at].vertex, search.leaves[at].vertex):
            return search.leaves[at].vertex
    return -1
