# The query's side of bidomains.pxi. It follows from which vertices are mapped, whatever their
# images. So it is planned once for each sequence of vertices, and the plans form a tree.

cdef enum:
    # In place of a source:
    FRESH = -1  # The vertex just mapped is the first that the members are joined to.
    OUTSIDE = -2  # They are joined to none, and need no candidates until one of them is chosen.


cdef struct Bidomain:
    int count  # of its members
    int source  # the part of the split above that it is cut from
    const word_t* matrix  # whose row at the image cuts it
    word_t flip  # all ones if the members are across a gap from the vertex
    const word_t* allowed
    # The candidates, while its split is on the path.
    const Block* blocks
    const Block* end
    uint64_t reason  # the depths that removed some, from `joined_at` on
    int size
    float cost  # of each further candidate, in the choice of the next vertex
    int best  # the member to map first
    int joined_at  # the first depth whose vertex is joined to the members
    const int* first_rows  # the rows of that join, with their blocks
    const Block* first_blocks
    Split* next  # what mapping `best` leaves, if that is planned


cdef struct Split:
    # The bidomains that one mapping leaves. One more follows them, which is OUTSIDE.
    int vertex
    int count
    Bidomain* parts
    Mask* members  # by part
    Mask unmapped
    int room
    # While it is on the path.
    int image
    int tried
    int choices
    int apart  # how many data vertices are


cdef struct Plans:
    Search* search
    const word_t* unused
    int64_t bytes_left
    Split* spare  # by depth, for when there are none
    Bidomain** holder  # whose `next` a spare split is


cdef Split* open_plans(Plans* plans, Search* search, const word_t* unused) except NULL nogil:
    """Return the root."""
    cdef Arena* arena = &search.run.arena
    cdef Split* root = <Split*>take_zeroed(arena, sizeof(Split))
    plans[0] = Plans(search, unused, patience(search, PLAN_BYTES), NULL, NULL)
    make_room_for_parts(plans, root, 1)
    root.unmapped = root.members[0] = search.unmapped
    root.parts.source, root.apart = OUTSIDE, search.data.size
    rate(search, root, 0)
    return root


cdef inline Split* split_for(
    Plans* plans, int depth, const Split* above, Bidomain* chosen
) except NULL nogil:
    """What is left of `above` once the best member of `chosen` is mapped."""
    if rarely(chosen.next == NULL):
        plan_split(plans, depth, above, chosen)
    return chosen.next


cdef int plan_split(Plans* plans, int depth, const Split* above, Bidomain* chosen) except -1 nogil:
    """The joined parts come first, since they fail sooner."""
    cdef Search* search = plans.search
    cdef int at, vertex = chosen.best
    cdef const Mask* around = &search.vertices[vertex].neighbours
    cdef Split* split = new_split(plans, depth, chosen)
    cdef Mask members
    make_room_for_parts(plans, split, above.count + 1 + count_common(around, &above.unmapped))
    split.vertex, split.count, split.unmapped = vertex, 0, above.unmapped
    remove(&split.unmapped, vertex)
    for at in range(above.count + 1):
        add_joined(plans, depth, above, split, at, both(above.members + at, around))
    for at in range(above.count + 1):
        members = without(above.members + at, around)
        remove(&members, vertex)
        if at == above.count or not is_empty(&members):
            add_part(plans, above, split, at, &members, False)
            split.count += at < above.count
    return tick(search.run, split.count * (4 + MASK_WORDS))


cdef inline Split* new_split(Plans* plans, int depth, Bidomain* chosen) except NULL nogil:
    cdef Arena* arena = &plans.search.run.arena
    cdef int size = plans.search.size
    if plans.bytes_left > 0:
        chosen.next = <Split*>take_zeroed(arena, sizeof(Split))
        return chosen.next
    if plans.spare == NULL:
        plans.spare = <Split*>take_zeroed(arena, size * sizeof(Split))
        plans.holder = <Bidomain**>take_zeroed(arena, size * sizeof(Bidomain*))
    if plans.holder[depth] != NULL:
        plans.holder[depth].next = NULL
    plans.holder[depth], chosen.next = chosen, plans.spare + depth
    return chosen.next


cdef inline int make_room_for_parts(Plans* plans, Split* split, int most) except -1 nogil:
    if split.room < most:
        split.room = max(most, 2 * split.room)
        split.parts = <Bidomain*>take(&plans.search.run.arena, split.room * sizeof(Bidomain))
        split.members = <Mask*>take(&plans.search.run.arena, split.room * sizeof(Mask))
        plans.bytes_left -= sizeof(Split) + split.room * (sizeof(Bidomain) + sizeof(Mask))
    return 0


cdef inline void add_joined(
    Plans* plans, int depth, const Split* above, Split* split, int source, Mask joined
) noexcept nogil:
    """Add a part for each relation and label among those of one source."""
    cdef const Search* search = plans.search
    cdef const Relation* relation
    cdef const Vertex* vertex
    cdef Bidomain* part
    cdef Mask others, members
    cdef int first, other
    while pop(&joined, &first):
        relation = relation_between(&search.problem, split.vertex, first)
        vertex, others, members = &search.vertices[first], joined, nobody()
        insert(&members, first)
        while pop(&others, &other):
            if search.vertices[other].label == vertex.label and (
                relation_between(&search.problem, split.vertex, other) == relation
            ):
                insert(&members, other)
        joined = without(&joined, &members)
        part = add_part(plans, above, split, source, &members, True)
        part.matrix, part.flip = relation.data.matrix, 0
        if part.source == FRESH:
            part.joined_at, part.first_blocks = depth, relation.blocks
            part.first_rows = relation.row + vertex.first_row
        split.count += 1


cdef inline Bidomain* add_part(
    Plans* plans, const Split* above, Split* split, int source, const Mask* members, bint is_joined
) noexcept nogil:
    cdef Bidomain* part = split.parts + split.count
    part[0], split.members[split.count] = above.parts[source], members[0]
    part.source = source if source < above.count else FRESH if is_joined else OUTSIDE
    part.matrix, part.flip, part.next = plans.search.data.matrix, ~(<word_t>0), NULL
    part.count = count_common(members, members)
    if part.count and (
        is_joined != gaps_are_rarer(plans.search) or not contains(members, part.best)
    ):
        rate(plans.search, split, split.count)
    part.allowed = plans.search.vertices[part.best].allowed if part.count == 1 else plans.unused
    return part


cdef inline void rate(const Search* search, Split* split, int at) noexcept nogil:
    """As in the full search, the frontier comes first and the leaves last."""
    cdef Bidomain* part = split.parts + at
    part.count, part.next = count_common(split.members + at, split.members + at), NULL
    cdef int onward
    if gaps_are_rarer(search):
        onward = most_gaps(search, split.members[at], &split.unmapped, &part.best)
    else:
        part.best = most_constrained(search, split.members[at], &split.unmapped)
        onward = count_common(&search.vertices[part.best].neighbours, &split.unmapped)
    cdef bint waits = part.source == OUTSIDE and is_sparse(search.data)
    part.cost = 1e12 if onward == 0 else (1e6 if waits else 1.0) / onward
    part.cost *= search.vertices[part.best].domain.size > 1
    search.run.fuel -= part.count * MASK_WORDS


cdef inline bint gaps_are_rarer(const Search* search) noexcept nogil:
    """If most pairs are joined, a gap narrows more than an edge, and the two change roles."""
    cdef int64_t size = search.data.size
    return search.problem.relation_count == 1 and search.data.edge_count > size * size // 4


cdef int most_gaps(
    const Search* search, Mask vertices, const Mask* unmapped, int* best
) noexcept nogil:
    """Find the member with the most gaps to unmapped vertices, and return their number."""
    cdef int vertex, gaps, most = -1, others = count_common(unmapped, unmapped) - 1
    while pop(&vertices, &vertex):
        gaps = others - count_common(&search.vertices[vertex].neighbours, unmapped)
        if gaps > most:
            most, best[0] = gaps, vertex
    return most


cdef inline Bidomain* cheapest(Bidomain* part, const Bidomain* end) noexcept nogil:
    cdef Bidomain* best = part
    cdef float cost, least = 1e30
    while part != end:
        cost = (part.size - 1) * part.cost
        best, least = part if cost < least else best, min(cost, least)
        part += 1
    return best
