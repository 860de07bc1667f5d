"""Count embeddings the way model counters count solutions: split, multiply and remember.

The includes below hold a technique each. Start with state.pxi for the terms, then search.pxi.
"""

cimport cython
from libc.math cimport INFINITY, ldexpl
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.string cimport memcmp, memcpy, memset

from culdesac._core.arena cimport Arena, release, reset, take, take_ints, take_zeroed
from culdesac._core.bits cimport (
    bit,
    clear_bit,
    has_bit,
    highest_bit,
    lowest_bit,
    popcount,
    rarely,
    set_bit,
    word_t,
    words_for,
)
from culdesac._core.index cimport (
    Data,
    Span,
    degree,
    first_at_least,
    label_size,
    neighbours_with_label,
)
from culdesac._core.kernel cimport (
    Kernel,
    Query,
    Run,
    begin_search,
    query_degree,
    query_neighbours,
    tick,
)
from culdesac._core.random cimport scramble

from dataclasses import replace


include "stack.pxi"
include "numbers.pxi"
include "sets.pxi"
include "cache.pxi"
include "state.pxi"
include "candidates.pxi"
include "rows.pxi"
include "domains.pxi"
include "propagation.pxi"
include "parts.pxi"
include "formulas.pxi"
include "peeling.pxi"
include "twins.pxi"
include "choice.pxi"
include "search.pxi"


@cython.final
cdef class Counter(Kernel):
    """Counts the embeddings of one query at a time in `data`.

    `cache_bytes` bounds what it remembers within a query. Nothing is kept between queries.
    """

    cdef State counting
    cdef long double need
    cdef const Number* total  # NULL unless the search ran to its end

    def __init__(self, data, induced=False, *, cache_bytes=1 << 27):
        super().__init__(data)
        self.counting.induced = induced
        self.counting.cache.budget = cache_bytes

    def run(self, query, *, limit=None, timeout=None, sink=None):
        """Count up to `limit`, which may be any size. After a timeout the count is a lower bound."""
        if sink is not None:
            raise TypeError("a counter does not visit embeddings, so it takes no sink")
        if self.busy:
            raise RuntimeError("a counter runs one query at a time; make one for each thread")
        self.need = need_for(limit)
        self.total = self.counting.level = NULL
        try:
            outcome = Kernel.run(self, query, limit=limit, timeout=timeout)
        finally:
            release(&self.counting.cache.arena)
        count = outcome.embeddings  # of the empty query, which needs no search
        count += as_int(self.total) if self.total != NULL else lower_bound(self.counting.level)
        if limit is not None and count >= limit:
            return replace(outcome, embeddings=limit, status="limit")
        return replace(outcome, embeddings=count)

    cdef int search(self, Run* run) except -1 nogil:
        cdef State* state = &self.counting
        prepare(state, run)
        if labels_suffice(state) and find_candidates(state):
            begin_search(run)
            self.total = count_query(state, self.need)
        return 0


cdef long double need_for(limit) except -1:
    """The limit as a float, raised by more than all rounding in the search can take off."""
    if limit is None:
        return INFINITY
    cdef int shift = min(max(int(limit).bit_length() - 62, 0), 1 << 20)
    cdef uint64_t leading = min(max(int(limit), 0) >> shift, 1 << 62)
    # Counts are whole, so reaching a small limit less a half means reaching the limit.
    return ldexpl(max(leading - 0.5, 0.5) * (1 + 1e-10), shift)


cdef int prepare(State* state, Run* run) except -1 nogil:
    cdef int vertex, size = run.query.size
    cdef Arena* arena = &run.arena
    state.run, state.query = run, &run.query
    state.shortcuts = state.mapping_count = state.queue_start = state.queue_size = 0
    state.twin_credit = FULL_CREDIT
    open_stack(&state.stack, arena)
    empty_cache(&state.cache)
    number_labels(state)
    cdef size_t labels = state.label_count
    state.first_candidate = take_ints(arena, labels + 1)
    state.passed = <word_t**>take(arena, labels * sizeof(void*))
    state.passed_before = <int**>take(arena, labels * sizeof(void*))
    state.rows = <const Set***>take_zeroed(arena, labels * labels * sizeof(void*))
    state.domain = <const Set**>take(arena, size * sizeof(void*))
    state.wide = <const Set**>take(arena, size * sizeof(void*))
    state.mappings = <Mapping*>take(arena, size * sizeof(Mapping))
    state.is_open = <bint*>take_ints(arena, size)
    state.open_degree = take_ints(arena, size)
    state.leader = take_ints(arena, size)
    state.queue = take_ints(arena, size)
    state.cause = take_ints(arena, size)
    for vertex in range(size):
        state.is_open[vertex] = True
        state.open_degree[vertex] = query_degree(state.query, vertex)
        state.cause[vertex] = NOT_QUEUED
    return 0


cdef int number_labels(State* state) except -1 nogil:
    cdef int vertex, label
    state.label = take_ints(&state.run.arena, state.query.size)
    state.data_label = take_ints(&state.run.arena, state.query.size)
    state.label_count = 0
    for vertex in range(state.query.size):
        state.data_label[state.label_count] = state.query.label[vertex]
        label = 0
        while state.data_label[label] != state.query.label[vertex]:
            label += 1
        state.label[vertex] = label
        state.label_count += label == state.label_count
    return 0


cdef bint labels_suffice(State* state) noexcept nogil:
    """Whether the data graph has as many vertices of each label as the query."""
    cdef int label
    cdef int* wanted = <int*>memset(state.leader, 0, state.label_count * sizeof(int))
    for label in state.label[:state.query.size]:
        wanted[label] += 1
        if wanted[label] > label_size(state.run.data, state.data_label[label]):
            return False
    return True


cdef const Number* count_query(State* state, long double need) except NULL nogil:
    cdef int vertex, bits = 0
    for vertex in range(state.query.size):
        bits += 1 + highest_bit(state.domain[vertex].count)
        enqueue(state, vertex, NO_CAUSE)
    state.limbs = bits // 64 + 2
    cdef Number* total = new_number(state)
    cdef Number* count = new_number(state)
    cdef Number* factor = new_number(state)
    cdef Span whole
    if propagate(state, True):
        set_aside_isolated(state, &whole, factor)
        enter_level(state).scale = factor
        count_open(state, whole, share(need, approximate(factor)), count)
        multiply(total, factor, count)
    return total


cdef int set_aside_isolated(State* state, Span* rest, Number* factor) except -1 nogil:
    """Order the vertices by label, less those that can take any data vertex the others leave."""
    cdef int* items = push_ints(&state.stack, state.query.size)
    cdef Number* before = new_number(state)
    cdef int label, vertex, isolated, unused, start, size = 0
    set_number(factor, 1)
    for label in range(state.label_count):
        isolated, start = 0, size
        for vertex in range(state.query.size):
            if state.label[vertex] != label:
                continue
            if state.induced or state.open_degree[vertex]:
                items[size] = vertex
                size += 1
            else:
                isolated += 1
        unused = label_size(state.run.data, state.data_label[label]) - (size - start)
        for vertex in range(isolated):
            copy_number(before, factor)
            factor.size = 0
            add_multiple(factor, before, unused - vertex, 0)
    rest[0] = Span(items, size)
    return 0
