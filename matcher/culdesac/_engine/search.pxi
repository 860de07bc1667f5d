# The backtracking search, which puts the techniques together.
#
# A call that finds nothing returns a dead-end mask: mapped vertices whose images alone rule out
# every embedding. If the mask omits the vertex being tried, its other candidates would fail in the
# same way, and the search jumps back (conflict-directed backjumping, Prosser 1993).

cimport cython
from libc.stdint cimport int64_t, uint16_t, uint64_t, uint8_t
from libc.string cimport memcpy, memset

from culdesac._core.arena cimport Arena, take, take_ints, take_zeroed
from culdesac._core.bits cimport (
    CHECKED, bit, clear_bit, has_bit, highest_bit, lowest_bit, popcount, rarely, require, set_bit,
    word_t, words_for
)
from culdesac._core.index cimport Data, Span, adjacent, degree, first_at_least, neighbours
from culdesac._core.kernel cimport (
    ROW_STRIDE, Cells, Rows, Run, begin_search, cell_mask, copy_row, count_rows, load_cells, place,
    query_degree, query_neighbours, redraft, report, store_cells, tick, with_cell, work_done
)
from culdesac._core.random cimport random_below
from culdesac._core.stack cimport Stack, open_stack, room_for
from culdesac._engine.engine cimport Audit, Build, Choice, Exchange, Nogood, Remainder, Settings
from culdesac._problem.candidates cimport (
    Candidates, Filter, filter_next, keep_long_rows, open_filter
)
from culdesac._problem.common cimport Tally, add_to_tally, clear_tally
from culdesac._problem.cycles cimport CYCLE_CLASSES, cycle_class, reaches_class
from culdesac._problem.problem cimport (
    Problem, collision_class, has_gaps, has_own_gaps, is_gap, is_listed, relation_between,
    relation_number
)
from culdesac._problem.relations cimport (
    Block, Relation, end_word, first_word, range_size, range_start, row_at, seek_word, within
)

# The techniques share these imports, and each other's names.
include "tuning.pxi"
include "mask.pxi"
include "domains.pxi"
include "filter.pxi"
include "order.pxi"
include "consistency.pxi"
include "matching.pxi"
include "lookahead.pxi"
include "common.pxi"
include "neighbourhoods.pxi"
include "degrees.pxi"
include "cycles.pxi"
include "twins.pxi"
include "interchangeable.pxi"
include "patterns.pxi"
include "restarts.pxi"
include "promise.pxi"
include "nogoods.pxi"
include "leaves.pxi"
include "hops.pxi"
include "static.pxi"
include "gaps.pxi"
include "symmetry.pxi"
include "sharing.pxi"
include "schedule.pxi"
include "splits.pxi"
include "bidomains.pxi"
include "audit.pxi"
include "state.pxi"


@cython.final
cdef class Solver(Build):
    cdef int solve(
        self, Run* run, const Problem* problem, const Settings* settings, Exchange* exchange
    ) except -1 nogil:
        cdef Search* search = <Search*>take(&run.arena, sizeof(Search))
        search.run, search.data, search.size = run, run.data, run.query.size
        search.problem, search.settings, search.exchange = problem[0], settings[0], exchange
        if not open_vertices(search) or (exchange.by_class != NULL and not use_cycles(search)):
            run.candidates = 0
            return 0
        open_search(search)
        begin_search(run)
        run.calls = search.patterns.call_at[0] = 1
        if not search_statically(search):
            descend(search)
        run.futile_calls += run.embeddings == 0
        return 0


cdef inline int open_search(Search* search) except -1 nogil:
    cdef size_t bitset_bytes = words_for(search.data.size) * sizeof(word_t)
    cdef int vertex
    search.used = <word_t*>take_zeroed(&search.run.arena, bitset_bytes)
    search.unmapped, search.run.candidates = nobody(), 0
    for vertex in range(search.size):
        search.run.candidates += search.vertices[vertex].domain.size
        insert(&search.unmapped, vertex)
        search.images[vertex] = 0  # so that `place_images` can read them all
    open_domains(search)
    open_restarts(search)
    open_nogoods(search)
    return 0


cdef int prepare_root(Search* search) except -1 nogil:
    """Tighten the filter's domains before a descent. Return 0 if there is no embedding left."""
    cdef Mask dead_end
    cdef int vertex
    while pop(&search.consistency.refuted, &vertex):
        restrict_filter_domain(&search.vertices[vertex], search.vertices[vertex].allowed)
        insert(&search.consistency.unsettled, vertex)
        if search.vertices[vertex].domain.size == 0:
            return 0
    if search.settings.consistency and search.run.restarts:
        if not settle(search, search.restarts.limit * DOMAIN_PER_FAILURE):
            return 0
    search.order.last_conflict = -1
    search.order.frontier = search.order.deferred = nobody()
    for vertex in range(search.size):
        if search.vertices[vertex].domain.size == 1:
            insert(&search.order.frontier, vertex)
        elif search.settings.leaves and is_empty(&search.vertices[vertex].neighbours):
            insert(&search.order.deferred, vertex)
        if search.settings.matching and not repair(search, vertex, &dead_end):
            return 0
    return 1


cdef int extend(Search* search, int depth, Mask* dead_end) except -1 nogil:
    """Visit the embeddings that extend the `depth` mappings made so far."""
    cdef Mask rest
    cdef int vertex, target
    if search.order.last_conflict >= 0:
        return branch(search, depth, search.order.last_conflict, dead_end)
    while not is_empty(&search.order.frontier):
        vertex = most_constrained(search, search.order.frontier, &search.unmapped)
        target = -1
        # Nothing would undo a hop at the root.
        if depth > 0 and 2 < search.vertices[vertex].domain.size <= HOP_DOMAIN:
            target = hop_target(search, vertex, &search.unmapped, &search.order.deferred)
        if target < 0:
            return branch(search, depth, vertex, dead_end)
        if not hop(search, vertex, target, dead_end):
            search.restarts.failures += 1
            return FAILED
    rest = without(&search.unmapped, &search.order.deferred)
    if is_empty(&rest):
        return finish(search, depth, dead_end)
    return branch(search, depth, most_constrained(search, rest, &search.unmapped), dead_end)


cdef inline int finish(Search* search, int depth, Mask* dead_end) except -1 nogil:
    """`extend` for when only deferred vertices are left, if any."""
    if depth == search.size:
        note_success(search)
        audit_embedding(search)
        place_images(search)
        return OVER if report(search.run) else FOUND
    cdef int count = line_up_leaves(search, search.leaves)
    cdef int vertex = leaf_in_gap(search, count) if rarely(has_gaps(&search.problem)) else -1
    if vertex < 0:
        vertex = starving_leaf(search, search.leaves, count)
    if rarely(search.symmetry.lower != NULL) and vertex < 0:
        vertex = leaf_out_of_order(search, search.leaves, count)
    if rarely(search.nogoods.kept.length) and vertex < 0:
        vertex = consult_nogood(search, dead_end)
    if vertex >= 0:
        return branch(search, depth, vertex, dead_end)
    note_success(search)
    place_images(search)
    return visit_leaves(search, search.leaves, search.leaves + count - 1) or FOUND


cdef int branch(Search* search, int depth, int vertex, Mask* dead_end) except -1 nogil:
    """Try each candidate of `vertex`, in cyclic order from a first one."""
    cdef const Domain* domain = search.vertices[vertex].domain
    cdef int start = first_candidate(search, vertex, domain)
    cdef const Block* block = blocks_of(domain) + (start >> 6)
    cdef word_t bits = block.bits & -bit(start)
    cdef Choice* choice = &search.path[depth]
    cdef Mask why, blamed = domain.reason
    cdef bint found = False
    cdef int result, candidate, failed_twins = -1
    cdef uint64_t nogood_uses, first_nogood_uses = search.nogoods.uses
    cdef Failures failures
    choice.vertex = vertex
    choice.first = failures.first = failures.end = 64 * block.word + (start & 63)
    for _ in range(domain.size):
        if bits == 0:
            block += 1
            if block == end_of(domain):
                block = blocks_of(domain)
            bits = block.bits
        choice.current = candidate = 64 * block.word + lowest_bit(bits)
        bits &= bits - 1
        if has_bit(search.used, candidate):
            search.run.collision_failures += 1
            continue
        if rarely(search.guide != NULL) and not has_bit(search.guide[vertex].allowed, candidate):
            continue
        if failed_twins >= 0 and twin_key(search, candidate) == failed_twins:
            continue
        nogood_uses = search.nogoods.uses
        result = 0
        if should_share(search.run, &domain.size):
            result = SHARING
        elif rarely(restart_is_due(search)):
            result = RESTARTING if search.guide == NULL else take_turns(search, depth)
        if rarely(search.interchangeable.of != NULL):
            search.interchangeable.latest = &failures
            if not found and nogood_uses == first_nogood_uses:
                failures.end, failures.reason = candidate, blamed
                remove(&failures.reason, vertex)
        if not result:
            result = attempt(search, depth, vertex, candidate, &why)
        if result == FAILED:
            audit_dead_end(search, vertex, candidate, &why, search.nogoods.uses != nogood_uses)
            if search.settings.jumps and not contains(&why, vertex):
                dead_end[0] = why
                return FAILED
            absorb(&blamed, &why)
            if search.settings.twins and search.nogoods.uses == nogood_uses:
                failed_twins = twin_key(search, candidate)
        elif result == FOUND:
            found = True
        elif result == SHARING:
            return share_domain(search, choice[0], domain)
        else:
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
        search.nogoods.uses += pattern.rests_on_nogood
        search.restarts.failures += 1  # or pruning would hide thrashing from the restarts
        return FAILED
    cdef Mask frontier = search.order.frontier, deferred = search.order.deferred
    cdef Stack mark = search.domains.stack
    cdef int result = FAILED, trail_size = search.domains.trail_size
    cdef uint64_t nogood_uses = search.nogoods.uses
    require(contains(&search.unmapped, number), "a vertex is mapped once")
    require(not has_bit(search.used, candidate), "a candidate is used once")
    run.calls += 1
    search.patterns.call_at[depth + 1] = run.calls
    search.images[number], vertex.depth = candidate, depth + 1
    set_bit(search.used, candidate)
    remove(&search.unmapped, number)
    remove(&search.order.frontier, number)
    remove(&search.order.deferred, number)
    if propagate(search, depth, number, candidate, dead_end):
        if search.order.last_conflict == number:
            search.order.last_conflict = -1
        result = extend(search, depth + 1, dead_end)
        if result >= OVER:
            return result
    else:
        search.restarts.failures += 1
        blame_all(search, dead_end[0])
    widen(search, trail_size)
    search.domains.stack = mark
    search.order.frontier, search.order.deferred = frontier, deferred
    insert(&search.unmapped, number)
    clear_bit(search.used, candidate)
    if result == FAILED:
        run.futile_calls += 1
        if search.settings.patterns and (contains(dead_end, number) or not search.settings.jumps):
            store_pattern(search, number, candidate, dead_end, search.nogoods.uses != nogood_uses)
    return result


cdef inline int propagate(
    Search* search, int depth, int mapped, int image, Mask* dead_end
) except -1 nogil:
    """Draw the consequences of a mapping. Return 0 on a dead end."""
    cdef Mask rest = both(&search.vertices[mapped].neighbours, &search.unmapped), beyond
    cdef int vertex, size, trail_size = search.domains.trail_size
    while pop(&rest, &vertex):
        size = narrow(search, vertex, mapped, image)
        if size == 0:
            return wiped_out(search, vertex, mapped, dead_end)
        beyond = both(&search.vertices[vertex].neighbours, &search.unmapped)
        if is_empty(&beyond) and size > 1 and search.settings.leaves:
            remove(&search.order.frontier, vertex)
            insert(&search.order.deferred, vertex)
        else:
            insert(&search.order.frontier, vertex)
    search.run.fuel -= 4 * (search.domains.trail_size - trail_size)
    if rarely(is_gap(&search.problem, mapped, mapped)):
        vertex = unwanted_neighbour(search, mapped, image, depth)
        if vertex >= 0:
            dead_end[0] = nobody()
            insert(dead_end, vertex)
            insert(dead_end, mapped)
            return 0
        if not keep_apart(search, mapped, image, dead_end):
            return 0
    if rarely(search.common.level_count) and not narrow_by_common(search, mapped, image, dead_end):
        return 0
    if rarely(search.interchangeable.of != NULL) and not pass_on_failures(search, mapped, dead_end):
        return 0
    if rarely(search.symmetry.lower != NULL) and not keep_in_order(search, mapped, image, dead_end):
        return 0
    if rarely(search.nogoods.kept.length) and consult_nogood(search, dead_end) == COVERED:
        search.nogoods.uses += 1
        return 0
    if search.vertices[mapped].rivals > 1 and not claim(search, mapped, image, dead_end):
        return 0
    if rarely(search.restarts.looking_ahead):
        return look_ahead(search, trail_size, dead_end)
    return not search.settings.matching or repair_since(search, trail_size, dead_end)
