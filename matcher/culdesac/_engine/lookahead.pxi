# Lookahead: in a search that has proved hard, each mapping is followed further than to its
# neighbours. Arc consistency spreads from the narrowed domains, and a crowd of vertices that needs
# all of its candidates (a Hall set) takes them from everyone else. The two alternate until neither
# removes anything. This costs many times a plain step, and pays in near-cliques.


cdef int look_ahead(Search* search, int trail_size, Mask* dead_end) except -1 nogil:
    """Follow up the narrowings made since `trail_size`. Return 0 on a dead end."""
    while trail_size < search.trail_size:
        if not spread(search, trail_size, dead_end):
            return 0
        if not search.settings.matching:
            break
        if not repair_since(search, trail_size, dead_end):
            return 0
        trail_size = search.trail_size
        reserve_for_crowds(search)
    return 1


cdef int spread(Search* search, int trail_size, Mask* dead_end) except -1 nogil:
    cdef Mask waiting = nobody(), rest
    cdef int i, source, vertex
    cdef const Domain* cause
    for i in range(trail_size, search.trail_size):
        insert(&waiting, search.trail[i])
    while not is_empty(&waiting):
        source = smallest(search, waiting)
        remove(&waiting, source)
        cause = search.vertices[source].domain
        if cause.size > LOOKAHEAD_DOMAIN:
            break
        rest = both(&search.vertices[source].neighbours, &search.unmapped)
        while pop(&rest, &vertex):
            gather_support(search, cause, search.vertices[vertex].label)
            if restrict(search, vertex, search.scratch, &cause.reason):
                if search.vertices[vertex].domain.size == 0:
                    return wiped_out(search, vertex, source, dead_end)
                insert(&waiting, vertex)
    return 1


cdef int reserve_for_crowds(Search* search) except -1 nogil:
    """No domain is left empty, because the matching shows that everyone can be served."""
    cdef Mask rest = search.unmapped, crowd, others, reason
    cdef int vertex, other, label, first
    while pop(&rest, &vertex):
        crowd = nobody()
        if not enclose(search, vertex, &crowd):
            continue
        rest = without(&rest, &crowd)
        others = without(&search.unmapped, &crowd)
        reason = crowd_mask(search, crowd)
        label = search.vertices[vertex].label
        first = first_word(search, label)
        memset(search.scratch + first, 0xFF, (end_word(search, label) - first) * sizeof(word_t))
        while pop(&crowd, &other):
            clear_bit(search.scratch, search.vertices[other].partner)
        while pop(&others, &other):
            if search.vertices[other].label == label:
                restrict(search, other, search.scratch, &reason)
    return 0


cdef bint enclose(Search* search, int vertex, Mask* crowd) noexcept nogil:
    """Add `vertex` and the unmapped holders of its candidates. False if one could go elsewhere."""
    if not is_contested(&search.vertices[vertex]):
        return False
    cdef const Domain* domain = search.vertices[vertex].domain
    cdef const Block* blocks = blocks_of(domain)
    cdef word_t bits
    cdef int i, holder
    insert(crowd, vertex)
    search.run.fuel -= domain.size
    for i in range(domain.block_count):
        if blocks[i].bits & ~search.taken[blocks[i].word]:
            return False
        bits = blocks[i].bits & ~search.used[blocks[i].word]
        while bits:
            holder = search.holder[64 * blocks[i].word + lowest_bit(bits)]
            bits &= bits - 1
            if not (contains(crowd, holder) or enclose(search, holder, crowd)):
                return False
    return True


cdef int restrict(
    Search* search, int vertex, const word_t* kept, const Mask* reason
) except -1 nogil:
    """Keep the candidates of `vertex` that are in `kept`. Return 1 if any was dropped."""
    if search.trail_size >= lookahead_room(search):
        return 0
    cdef const Domain* wider = search.vertices[vertex].domain
    cdef Domain* domain = draft(search, wider)
    tick(search.run, wider.block_count)
    keep_only(wider, kept, domain)
    if domain.size == wider.size:
        return 0
    adopt(search, vertex, domain)
    absorb(&domain.reason, reason)
    return 1


cdef inline int lookahead_room(const Search* search) noexcept nogil:
    """How long the trail may be for lookahead to add to it."""
    return 16 * (search.size + search.run.query.edge_count)
