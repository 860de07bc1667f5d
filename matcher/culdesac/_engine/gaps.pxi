# Gaps: pairs of non-neighbours whose images must not be related. In induced mode, that is all.
# The direction of an arc between neighbours is part of their relation, and needs nothing here.
#
# Each mapping removes its image's neighbours from the other domains. Those of the filter are too
# large for that in a large graph, so every candidate is also checked when its turn comes.


cdef inline int unwanted_neighbour(
    const Search* search, int vertex, int image, int depth
) noexcept nogil:
    """A mapped vertex across a gap from `vertex` whose image is related to `image`, or -1."""
    cdef int level, other
    search.run.fuel -= 4 * depth
    for level in range(depth):
        other = search.path[level].vertex
        if not contains(&search.vertices[vertex].neighbours, other):
            if is_gap(&search.problem, vertex, other) and are_related(search, vertex, image, other):
                return other
    return -1


cdef inline bint are_related(
    const Search* search, int vertex, int image, int mapped
) noexcept nogil:
    cdef int theirs = search.images[mapped]
    cdef int number = relation_number(&search.problem, vertex, mapped)
    if number == 0:
        return adjacent(search.data, image, theirs)
    cdef Span row = row_at(search.problem.relations + number, image, search.vertices[mapped].label)
    return within(row, theirs, theirs + 1).size


cdef int keep_apart(Search* search, int mapped, int image, Mask* dead_end) except -1 nogil:
    """Narrow across the gaps of the vertex just mapped. Return 0 on a dead end."""
    cdef Mask rest = without(&search.unmapped, &search.vertices[mapped].neighbours)
    cdef const Relation* relation
    cdef const Domain* wider
    cdef const Block* block
    cdef Domain* domain
    cdef Packer packer
    cdef Span row
    cdef int i, vertex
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
        search.run.fuel -= wider.block_count + row.size
        domain = draft(search, wider)
        packer = Packer(blocks_of(domain), 0)
        for i in range(wider.block_count):
            block = blocks_of(wider) + i
            append(&packer, block.word, block.bits & ~seek_word(&row, block.word))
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
