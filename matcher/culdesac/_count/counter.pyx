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
include "keys.pxi"
include "propagation.pxi"
include "pigeonhole.pxi"
include "parts.pxi"
include "formulas.pxi"
include "peeling.pxi"
include "twins.pxi"
include "symmetry.pxi"
include "choice.pxi"
include "search.pxi"
include "start.pxi"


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
        """Count up to a `limit` of any size. After a timeout the count is a lower bound."""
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
