# Interchangeable vertices (the option `peers`) can swap their images in every embedding, such as
# those of a clique. If u fails on a candidate, then so does an unmapped one of them, for the same
# reason. So once u has failed on a and b and tries c, the others lose a and b, and a clique of k
# vertices is refuted in one order and not in k! of them. Candidates that gave embeddings are never
# taken away.


cdef struct Failures:
    # A vertex has failed on every candidate in the cyclic range [first, end).
    int first
    int end
    Mask reason


cdef struct Interchangeable:
    Mask* of  # by vertex; NULL until the search is hard, and if there are none
    const Failures* latest  # those of the vertex that is being mapped


cdef int open_interchangeable(Search* search) except -1 nogil:
    cdef Mask* alike = <Mask*>take_zeroed(&search.run.arena, search.size * sizeof(Mask))
    cdef int first, second
    if not search.settings.peers or search.problem.above != NULL:
        return 0
    for first in range(search.size):
        tick(search.run, first * MASK_WORDS // 8)
        for second in range(first):
            if can_swap(search, first, second):
                insert(&alike[first], second)
                insert(&alike[second], first)
                search.interchangeable.of = alike
    return 0


cdef inline bint can_swap(const Search* search, int first, int second) noexcept nogil:
    cdef const Problem* problem = &search.problem
    cdef Mask own = search.vertices[first].neighbours, theirs = search.vertices[second].neighbours
    cdef int other
    if has_own_gaps(problem, first) or has_own_gaps(problem, second):
        return False
    remove(&own, second)
    remove(&theirs, first)
    theirs = without(&theirs, &own)
    if not is_empty(&theirs) or search.vertices[first].label != search.vertices[second].label:
        return False
    while pop(&own, &other):
        if not contains(&search.vertices[second].neighbours, other) or (
            relation_number(problem, first, other) != relation_number(problem, second, other)
        ):
            return False
    if is_listed(problem, first) or is_listed(problem, second):
        if problem.only[first].size != problem.only[second].size or (
            problem.only[first].items != problem.only[second].items
        ):
            return False
    return relation_number(problem, first, second) == relation_number(problem, second, first)


cdef int pass_on_failures(Search* search, int mapped, Mask* dead_end) except -1 nogil:
    """Take what `mapped` has failed on from the vertices like it. Return 0 on a dead end."""
    cdef const Failures* failures = search.interchangeable.latest
    cdef Mask rest = both(&search.interchangeable.of[mapped], &search.unmapped)
    cdef const Domain* domain
    cdef const Block* block
    cdef int other
    while failures.first != failures.end and pop(&rest, &other):
        domain = search.vertices[other].domain
        if domain.wider == NULL and domain.block_count > TRIMMED_BLOCKS:
            continue
        block = blocks_of(domain)
        while block != end_of(domain):  # A used candidate stays, so that its holder gets the blame.
            search.domains.scratch[block.word] = (
                ~failed_in(failures, block.word) | search.used[block.word]
            )
            block += 1
        if restrict(search, other, &failures.reason) and search.vertices[other].domain.size == 0:
            return wiped_out(search, other, mapped, dead_end)
    return 1


cdef inline word_t failed_in(const Failures* failures, int word) noexcept nogil:
    cdef word_t between = below(failures.first, word) ^ below(failures.end, word)
    return between if failures.first < failures.end else ~between


cdef inline word_t below(int candidate, int word) noexcept nogil:
    """The bits of `word` that stand for lower candidates."""
    return bit(candidate) - 1 if word == candidate >> 6 else -(<word_t>(word < candidate >> 6))
