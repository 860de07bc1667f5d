"""Count embeddings the way model counters count solutions: split, multiply and remember.

The includes below hold a technique each, and share the imports here. Start with state.pxi for the
terms, then search.pxi.
"""

cimport cython
from libc.math cimport INFINITY, ldexpl
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.string cimport memcmp, memcpy, memset
from posix.unistd cimport usleep

from culdesac._core.arena cimport Arena, release, reset, take, take_ints, take_zeroed
from culdesac._core.bits cimport (
    CHECKED, bit, has_bit, highest_bit, lowest_bit, popcount, rarely, require, word_t
)
from culdesac._core.index cimport Span, first_at_least
from culdesac._core.kernel cimport Query, Run, begin_search, query_degree, query_neighbours, tick
from culdesac._core.random cimport scramble
from culdesac._core.stack cimport Stack, open_stack, push, push_aligned, push_ints
from culdesac._counting.tuning cimport *
from culdesac._problem.candidates cimport (
    Candidates, Filter, filter_next, keep_long_rows, open_filter
)
from culdesac._problem.problem cimport (
    Problem, ProblemKernel, collision_class, has_own_gaps, is_gap, is_listed,
    relation_number
)
from culdesac._problem.relations cimport end_word, first_word, range_size, row_at
from culdesac._problem.support cimport drop_unsupported

from dataclasses import replace

import numpy as np

from culdesac._counting.counter.helpers import Helpers
from culdesac._counting.options import COUNTER_SWITCHES
from culdesac._graph import joined_pairs
from culdesac._problem.common import close_pairs
from culdesac._problem.cycles import with_cycles
from culdesac._problem.relations import as_given

include "numbers.pxi"
include "sets.pxi"
include "cache.pxi"
include "implied.pxi"
include "candidates.pxi"
include "rows.pxi"
include "domains.pxi"
include "keys.pxi"
include "propagation.pxi"
include "pigeonhole.pxi"
include "parts.pxi"
include "formulas.pxi"
include "peeling.pxi"
include "twins.pxi"
include "symmetry.pxi"
include "choice.pxi"
include "by_vertex.pxi"
include "sharing.pxi"
include "state.pxi"
include "search.pxi"
include "start.pxi"

cdef dict ALL_ON = dict.fromkeys(COUNTER_SWITCHES, True)
cdef Techniques ALL_TECHNIQUES = ALL_ON


@cython.final
cdef class Counter(ProblemKernel):
    """Counts the embeddings of one query at a time in `data`, `without` the techniques named.

    `cache_bytes` bounds what it remembers within a query; on several threads, twice that does.
    Nothing is kept between queries. Cycles and shared neighbours are compared in a graph that is
    too large for an adjacency matrix, or `as_large`.
    """

    cdef State counting
    cdef ImpliedEdges implied
    cdef Team team
    cdef Cache[CACHE_SHARDS] shards
    cdef size_t cache_bytes
    cdef bint uses_cycles
    cdef bint uses_shared_neighbours
    cdef Counter leader  # None unless it is a helper
    cdef long double need
    cdef const Number* total  # NULL unless the search ran to its end

    def __init__(self, data, induced=False, without=(), *, cache_bytes=CACHE_BYTES, as_large=False):
        super().__init__(data, data._derived(as_given), induced)
        self.cache_bytes, self.counting.uses = cache_bytes, ALL_TECHNIQUES
        if without:
            self.counting.uses = ALL_ON | dict.fromkeys(without, False)
        if as_large or self.index.data.matrix == NULL:
            self.uses_cycles = "cycles" not in without
            self.uses_shared_neighbours = "shared_neighbours" not in without

    def run(self, query, *, limit=None, timeout=None, sink=None, where=None, threads=1):
        """Count up to a `limit` of any size. After a timeout the count is a lower bound."""
        if sink is not None:
            raise TypeError("a counter does not visit embeddings, so it takes no sink")
        return self.count(self.compile(query, where), limit, timeout, threads)

    def compile(self, query, where=None):
        """The terms for the next `count`."""
        if self.busy:
            raise RuntimeError("a counter runs one query at a time; make one for each thread")
        terms, self.implied.count = ProblemKernel.compile(self, query, where), 0
        if self.uses_cycles:
            terms = with_cycles(terms, self.relations)
        if self.uses_shared_neighbours:
            terms = with_implied_edges(&self.implied, terms, self.graph._derived(close_pairs))
        return terms

    def count(self, terms, limit, timeout, threads, at=None):
        """Like `run`, for the terms that were compiled last. With `at`, `by_vertex` can follow."""
        self.counting.root = Root(-1 if at is None else at, NULL, NULL, NULL, 0, NULL)
        self.counting.implied = &self.implied if self.implied.count else NULL
        self.need = need_for(limit)
        self.total = self.counting.level = NULL
        self.team = Team(0, 0, NULL, &self.shards[0], NULL)
        self.counting.team = &self.team if threads > 1 else NULL
        cdef int shard, shards = CACHE_SHARDS if threads > 1 else 0
        open_cache(&self.counting.cache, self.cache_bytes // threads)
        for shard in range(shards):
            open_cache(&self.shards[shard], self.cache_bytes // CACHE_SHARDS)
        try:
            if threads == 1:
                outcome = self.solve(terms, limit, timeout)
            else:
                outcome = Helpers(self, terms, limit, threads - 1).solve(timeout)
        finally:
            release(&self.counting.cache.arena)
            for shard in range(shards):
                release(&self.shards[shard].arena)
        count = outcome.embeddings  # of the empty query, which needs no search
        count += as_int(self.total) if self.total != NULL else self.certain()
        if limit is not None and count >= limit:
            return replace(outcome, embeddings=limit, status="limit")
        return replace(outcome, embeddings=count)

    def by_vertex(self):
        """After a complete count, its part for each image of `at`, by position."""
        return counts_by_vertex(&self.counting, self.index.data.size)

    def helper(self):
        """A counter for another thread, which can `help` with the running count."""
        cdef Counter helper = Counter(self.graph, cache_bytes=self.counting.cache.budget)
        helper.leader, helper.counting.team = self, &self.team
        return helper

    def help(self, terms):
        """Work for the leader until cancelled."""
        open_cache(&self.counting.cache, self.cache_bytes)
        try:
            self.solve(terms)
        finally:
            release(&self.counting.cache.arena)

    def certain(self):
        """How many embeddings the count has made sure of so far."""
        lock(&self.team.lock)
        try:
            return lower_bound(self.counting.level)
        finally:
            unlock(&self.team.lock)

    cdef int search(self, Run* run) except -1 nogil:
        cdef State* state = &self.counting
        if self.leader is not None:
            return serve(state, run)
        prepare(state, run, &self.problem)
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
