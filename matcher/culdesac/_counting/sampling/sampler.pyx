"""Map a query at random, in a fixed order, guided by the matches of a spanning forest.

A *link* leads to a vertex from an earlier one whose image narrows its candidates. The first link
of each vertex comes from its *parent*. A candidate's *weight* is the number of ways to map the
vertex's descendants, if only those first links are checked and images may repeat.
"""

cimport cython
from libc.math cimport INFINITY, log, sqrt
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy

from culdesac._core.arena cimport take, take_ints, take_zeroed
from culdesac._core.bits cimport has_bit, popcount, rarely
from culdesac._core.index cimport Span, first_at_least
from culdesac._core.kernel cimport Run, query_neighbours, tick, work_done
from culdesac._core.random cimport next_random
from culdesac._counting.tuning cimport FILTER_ROUNDS
from culdesac._problem.candidates cimport Candidates, Filter, filter_next, open_filter
from culdesac._problem.problem cimport Problem, ProblemKernel, is_gap, relation_between
from culdesac._problem.relations cimport Relation, range_end, range_size, range_start, row_at
from culdesac._problem.support cimport drop_unsupported

import numpy as np

from culdesac._core.kernel import OutOfTime

include "forest.pxi"
include "beam.pxi"
include "rejection.pxi"


@cython.final
cdef class Sampler(ProblemKernel):
    """For one query on one thread: call `filter`, then `weigh`, then the others in any order.

    Go on only while an embedding is possible. All raise `OutOfTime` after the timeout of `filter`.
    """

    cdef Forest forest
    cdef const int[:, ::1] links
    cdef Candidates* found

    def filter(self, terms, links, timeout):
        """The number of candidates of each vertex. `links` has the relation of each pair, or -1."""
        cdef int vertex, word
        self.links, self.found = links, NULL
        if self.solve(terms, None, timeout).status == "timeout":
            raise OutOfTime
        sizes = np.zeros(len(links), np.int64)
        for vertex in range(0 if self.found == NULL else len(links)):
            own = self.found[vertex]
            sizes[vertex] = sum([popcount(own.bits[word]) for word in range(own.first, own.end)])
        return sizes

    cdef int search(self, Run* run) except -1 nogil:
        cdef int sweep, vertex, other, size = run.query.size
        cdef int* changed_in = <int*>take_zeroed(&run.arena, size * sizeof(int))
        cdef Filter first
        self.found = <Candidates*>take(&run.arena, size * sizeof(Candidates))
        open_filter(&first, &self.problem, run, self.found)
        for vertex in range(size):
            filter_next(&first, vertex)
        for sweep in range(FILTER_ROUNDS):
            for vertex in range(size):
                for other in range(size):
                    if self.links[vertex, other] >= 0 and changed_in[other] >= sweep - 1 and (
                        drop_unsupported(
                            run,
                            self.found[vertex],
                            self.problem.relations + self.links[vertex, other],
                            run.query.label[other],
                            self.found[other].bits,
                        )
                    ):
                        changed_in[vertex] = sweep
        return 0

    def weigh(self, const int[::1] order, const int[:, ::1] links, uint64_t seed):
        """Return the logarithm of the number of the forest's matches, which bounds the count."""
        cdef Forest* forest = &self.forest
        cdef double logarithm
        forest.run, forest.problem, forest.size = &self.state, &self.problem, order.shape[0]
        forest.random, forest.all_found = seed, 1
        with nogil:
            link_steps(forest, &order[0], &links[0, 0])
            logarithm = weigh_candidates(forest, self.found)
        return logarithm

    def steps(self):
        return work_done(&self.state)

    def beam(self, int width):
        """The logarithm of an unbiased estimate of the count, and whether nothing was left out."""
        cdef double[::1] memory = np.empty(2 * beam_words(&self.forest, width))
        cdef bint is_whole
        with nogil:
            found = run_beam(&self.forest, width, &memory[0], &is_whole)
        return found, is_whole

    def draw(self, int count, int64_t trials):
        """Up to `count` uniform embeddings, as rows of positions."""
        rows = np.empty((count, self.forest.size), np.int32)
        cdef int[:, ::1] cells = rows
        cdef int found = 0
        with nogil:
            while trials and found < count:
                found += try_one(&self.forest, &cells[found, 0])
                trials -= 1
        return rows[:found]
