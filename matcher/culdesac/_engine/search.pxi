# The backtracking search, which puts the techniques together.
#
# A call that finds nothing returns a dead-end mask: mapped vertices whose images alone rule out
# every embedding. If the mask omits the vertex being tried, its other candidates would fail in the
# same way, and the search jumps back (conflict-directed backjumping, Prosser 1993).

include "tuning.pxi"
include "mask.pxi"
include "state.pxi"
include "domains.pxi"
include "filter.pxi"
include "order.pxi"
include "consistency.pxi"
include "matching.pxi"
include "lookahead.pxi"
include "patterns.pxi"
include "restarts.pxi"
include "leaves.pxi"
include "hops.pxi"
include "sprint.pxi"
include "induced.pxi"

cimport cython

from culdesac._core.kernel cimport begin_search
from culdesac._engine.engine cimport Variant


@cython.final
cdef class Solver(Variant):
    cdef int solve(self, Run* run, const Tables* tables, const Settings* settings) except -1 nogil:
        cdef Search* search = new_search(run, tables, settings)
        cdef Mask dead_end
        if not filter_candidates(search):
            return 0
        begin_search(run)
        run.calls = search.call_at[0] = 1
        if not sprint(search) and prepare_root(search):
            while extend(search, 0, &dead_end) == RESTARTING:
                prepare_restart(search)
                if not prepare_root(search):
                    break
        run.futile_calls += run.embeddings == 0
        return 0


cdef inline Search* new_search(
    Run* run, const Tables* tables, const Settings* settings
) except NULL nogil:
    cdef Search* search = <Search*>take(&run.arena, sizeof(Search))
    cdef int vertex, size = run.query.size
    cdef size_t bitset_bytes = tables.words * sizeof(word_t)
    memset(search, 0, <char*>search.vertices - <char*>search)
    search.run, search.data, search.size = run, run.data, size
    search.tables, search.settings = tables[0], settings[0]
    search.patience = search.long_patience = settings.restart_failures
    search.random = settings.seed
    search.used = <word_t*>take_zeroed(&run.arena, bitset_bytes)
    search.taken = <word_t*>take_zeroed(&run.arena, bitset_bytes)
    search.scratch = <word_t*>take(&run.arena, bitset_bytes)
    search.holder = <short*>take(&run.arena, run.data.size * sizeof(short))
    # Besides lookahead, a path narrows once an edge, or once a pair of vertices if induced.
    cdef int narrowings = size * size // 2 if settings.induced else run.query.edge_count
    search.trail = <short*>take(&run.arena, (narrowings + lookahead_room(search)) * sizeof(short))
    search.chunk_bytes = 2 * domain_bytes(tables.words) + 4096
    search.top = search.chunk_end = <char*>take_zeroed(&run.arena, sizeof(char*))
    next_chunk(search)
    for vertex in range(size):
        insert(&search.unmapped, vertex)
        if query_degree(&run.query, vertex) > 1:
            insert(&search.unsettled, vertex)
    return search


cdef int prepare_root(Search* search) except -1 nogil:
    """Tighten the filter's domains before a descent. Return 0 if there is no embedding left."""
    cdef Mask dead_end
    cdef int vertex
    while pop(&search.refuted, &vertex):
        restrict_filter_domain(&search.vertices[vertex], search.vertices[vertex].allowed)
        insert(&search.unsettled, vertex)
        if search.vertices[vertex].domain.size == 0:
            return 0
    if search.settings.consistency and search.run.restarts:
        if not settle(search, search.patience * DOMAIN_PER_FAILURE):
            return 0
    search.last_conflict = -1
    search.frontier = search.deferred = nobody()
    for vertex in range(search.size):
        if search.vertices[vertex].domain.size == 1:
            insert(&search.frontier, vertex)
        elif search.settings.leaves and is_empty(&search.vertices[vertex].neighbours):
            insert(&search.deferred, vertex)
        if search.settings.matching and not repair(search, vertex, &dead_end):
            return 0
    return 1


cdef int extend(Search* search, int depth, Mask* dead_end) except -1 nogil:
    """Visit the embeddings that extend the `depth` mappings made so far."""
    cdef Mask rest
    cdef int vertex, target
    if search.last_conflict >= 0:
        return branch(search, depth, search.last_conflict, dead_end)
    while not is_empty(&search.frontier):
        vertex = most_constrained(search, search.frontier, &search.unmapped)
        target = -1
        # Nothing would undo a hop at the root.
        if depth > 0 and 2 < search.vertices[vertex].domain.size <= HOP_DOMAIN:
            target = hop_target(search, vertex, &search.unmapped, &search.deferred)
        if target < 0:
            return branch(search, depth, vertex, dead_end)
        if not hop(search, vertex, target, dead_end):
            search.failures += 1
            return FAILED
    rest = without(&search.unmapped, &search.deferred)
    if is_empty(&rest):
        return finish(search, depth, dead_end)
    return branch(search, depth, most_constrained(search, rest, &search.unmapped), dead_end)


cdef inline int finish(Search* search, int depth, Mask* dead_end) except -1 nogil:
    """`extend` for when only deferred vertices are left, if any."""
    if depth == search.size:
        note_success(search)
        return LIMIT_MET if report(search.run, search.images) else FOUND
    cdef int count = line_up_leaves(search, search.leaves)
    cdef int vertex = starving_leaf(search, search.leaves, count)
    if rarely(search.settings.induced):
        vertex = search.leaves[0].vertex
    if rarely(search.cuts != NULL) and vertex < 0:
        vertex = consult_cuts(search, dead_end)
    if vertex >= 0:
        return branch(search, depth, vertex, dead_end)
    note_success(search)
    return LIMIT_MET if visit_leaves(search, search.leaves, search.leaves + count - 1) else FOUND


cdef int branch(Search* search, int depth, int vertex, Mask* dead_end) except -1 nogil:
    """Try each candidate of `vertex`, in cyclic order from a first one."""
    cdef const Domain* domain = search.vertices[vertex].domain
    cdef int start = first_candidate(search, domain)
    cdef const Block* block = blocks_of(domain) + (start >> 6)
    cdef word_t bits = block.bits & -bit(start)
    cdef Step* step = &search.path[depth]
    cdef Mask why, blamed = domain.reason
    cdef bint found = False
    cdef int result, candidate, failed_twins = -1
    cdef uint64_t taints, reported = search.run.embeddings
    step.vertex, step.first = vertex, 64 * block.word + (start & 63)
    for _ in range(domain.size):
        if bits == 0:
            block += 1
            if block == end_of(domain):
                block = blocks_of(domain)
            bits = block.bits
        step.current = candidate = 64 * block.word + lowest_bit(bits)
        bits &= bits - 1
        if has_bit(search.used, candidate):
            search.run.collision_failures += 1
            continue
        # Swapping two unused twins maps embeddings to embeddings, so they fail together.
        if failed_twins >= 0 and search.tables.twin_class[candidate] == failed_twins:
            continue
        taints = search.taints
        result = RESTARTING
        if not rarely(out_of_patience(search)):
            result = attempt(search, depth, vertex, candidate, &why)
        if result == FAILED:
            if search.settings.jumps and not contains(&why, vertex):
                dead_end[0] = why
                return FAILED
            absorb(&blamed, &why)
            if search.settings.twins and search.taints == taints:
                failed_twins = search.tables.twin_class[candidate]
        elif result == FOUND:
            found = True
        else:
            if result == RESTARTING and search.run.embeddings > reported:
                search.cut_length = max(search.cut_length, depth + 1)
            return result
    if found:
        return FOUND
    explain_collisions(search, &search.vertices[vertex], depth, &blamed)
    remove(&blamed, vertex)
    note_conflict(search, vertex)
    dead_end[0] = blamed
    return FAILED


cdef inline int attempt(
    Search* search, int depth, int number, int candidate, Mask* dead_end
) except -1 nogil:
    """Map a vertex to an unused candidate, search on from there, and undo the mapping."""
    cdef Run* run = search.run
    cdef Vertex* vertex = &search.vertices[number]
    cdef const Pattern* pattern = matching_pattern(search, vertex, candidate, depth)
    tick(run, 8 * MASK_WORDS)
    if pattern != NULL:
        dead_end[0] = pattern.mask
        run.pattern_hits += 1
        search.taints += pattern.tainted
        search.failures += 1  # or pruning would hide thrashing from the restarts
        return FAILED
    cdef Mask frontier = search.frontier, deferred = search.deferred
    cdef char* top = search.top
    cdef char* chunk_end = search.chunk_end
    cdef int result = FAILED, trail_size = search.trail_size
    cdef uint64_t taints = search.taints
    run.calls += 1
    search.call_at[depth + 1] = run.calls
    search.images[number], vertex.depth = candidate, depth + 1
    set_bit(search.used, candidate)
    remove(&search.unmapped, number)
    remove(&search.frontier, number)
    remove(&search.deferred, number)
    if propagate(search, depth, number, candidate, dead_end):
        if search.last_conflict == number:
            search.last_conflict = -1
        result = extend(search, depth + 1, dead_end)
        if result == LIMIT_MET:
            return result
    else:
        search.failures += 1
        blame_all(search, dead_end[0])
    widen(search, trail_size)
    search.top, search.chunk_end = top, chunk_end
    search.frontier, search.deferred = frontier, deferred
    insert(&search.unmapped, number)
    clear_bit(search.used, candidate)
    if result == FAILED:
        run.futile_calls += 1
        if search.settings.patterns and (contains(dead_end, number) or not search.settings.jumps):
            store_pattern(search, number, candidate, dead_end, search.taints != taints)
    return result


cdef inline int propagate(
    Search* search, int depth, int mapped, int image, Mask* dead_end
) except -1 nogil:
    """Draw the consequences of a mapping. Return 0 on a dead end."""
    cdef Mask rest = both(&search.vertices[mapped].neighbours, &search.unmapped), beyond
    cdef int vertex, size, trail_size = search.trail_size
    while pop(&rest, &vertex):
        size = narrow(search, vertex, mapped, image)
        if size == 0:
            return wiped_out(search, vertex, mapped, dead_end)
        beyond = both(&search.vertices[vertex].neighbours, &search.unmapped)
        if is_empty(&beyond) and size > 1 and search.settings.leaves:
            remove(&search.frontier, vertex)
            insert(&search.deferred, vertex)
        else:
            insert(&search.frontier, vertex)
    search.run.fuel -= 4 * (search.trail_size - trail_size)
    if rarely(search.settings.induced):
        vertex = unwanted_neighbour(search, mapped, image, depth)
        if vertex >= 0:
            dead_end[0] = nobody()
            insert(dead_end, vertex)
            insert(dead_end, mapped)
            return 0
        if not keep_apart(search, mapped, image, dead_end):
            return 0
    if rarely(search.cuts != NULL) and consult_cuts(search, dead_end) == COVERED:
        search.taints += 1
        return 0
    if search.vertices[mapped].rivals > 1 and not claim(search, mapped, image, dead_end):
        return 0
    if rarely(search.looking_ahead):
        return look_ahead(search, trail_size, dead_end)
    return not search.settings.matching or repair_since(search, trail_size, dead_end)
