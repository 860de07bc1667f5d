"""Count cliques by pivoting (Jain and Seshadhri 2020), each from its vertex of lowest rank.

A branch *holds* some vertices, which are in all of its cliques, and has *pivots*, any subset of
which may be added. So it is enough to tally the branches by those two numbers. For a count by
vertex, each branch also credits its own vertices.
"""

cimport cython
from libc.stdint cimport uint64_t
from libc.string cimport memset

from culdesac._core.bits cimport (
    clear_bit,
    has_bit,
    lowest_bit,
    popcount,
    prefetch,
    set_bit,
    word_t,
    words_for,
)
from culdesac._counting.sums.meter cimport Adjacency, Meter, adjacency, cells, degree, flush, tick
from culdesac._counting.sums.modular cimport plus, reduced
from culdesac._counting.tuning cimport CORE_BITS_PER_EDGE

import math

import numpy as np


@cython.final
cdef class Cliques:
    """Counts the cliques of `size` vertices, 3 or more, on one thread.

    The cliques at each vertex are added to `output`, if there is one, modulo `modulus`.
    """

    cdef Adjacency rows
    cdef Meter meter
    cdef int size
    cdef int words
    cdef size_t width
    cdef word_t* in_row  # the vertices of the current row, as bits, which stay in the cache
    cdef int* local  # their places in it
    cdef int* joined
    cdef int core_start
    cdef word_t* core  # the adjacency matrix of the vertices from `core_start` on
    cdef word_t* matrix  # the edges within the current row
    cdef word_t* sets  # the candidates at each depth
    cdef uint64_t* tallies
    cdef object tally_array
    cdef bint is_bare  # whether it only counts triangles
    cdef uint64_t* output
    cdef uint64_t modulus
    cdef uint64_t* binomials  # a row of `size` for each number of pivots
    cdef const int* row
    cdef int* holds  # the vertices of the current branch, as is `pivots`
    cdef int* pivots
    cdef list held

    def __init__(self, upward, int size, modulus, output, poll):
        self.rows, self.meter, self.size = adjacency(upward), Meter(0, <void*>poll), size
        self.width = np.diff(upward.offset).max(initial=0) + 2
        self.held, self.is_bare = [upward, output, poll], size == 3 and output is None
        self.output, self.modulus = <uint64_t*>cells(output), modulus % 2**64
        self.holds, self.pivots = <int*>self.zeroed(size), <int*>self.zeroed(self.width)
        if output is not None:
            self.fill_binomials()
        self.in_row = <word_t*>self.zeroed(words_for(self.rows.size))
        self.local = <int*>self.zeroed(self.rows.size // 2)
        self.joined = <int*>self.zeroed(self.width // 2)
        self.matrix = <word_t*>self.zeroed(self.width * words_for(self.width))
        self.sets = <word_t*>self.zeroed(self.width * words_for(self.width))
        self.tally_array = np.zeros((size + 1, self.width), np.uint64)
        self.tallies = <uint64_t*>cells(self.tally_array)
        hubs = math.isqrt(CORE_BITS_PER_EDGE * len(upward.heads))
        self.core_start = max(self.rows.size - hubs, 0) & -64
        cdef int vertex, head, core_size = self.rows.size - self.core_start
        self.core = <word_t*>self.zeroed(<size_t>core_size * words_for(core_size))
        for vertex in range(self.core_start, self.rows.size):
            for head in self.rows.heads[self.rows.offset[vertex]:self.rows.offset[vertex + 1]]:
                set_bit(self.core_row(vertex), head)

    cdef void* zeroed(self, size_t words) except NULL:
        array = np.zeros(words + 1, np.uint64)
        self.held.append(array)
        return cells(array)

    cdef int fill_binomials(self) except -1:
        cdef uint64_t* row = <uint64_t*>self.zeroed(self.width * self.size)
        cdef int chosen
        self.binomials, row[0] = row, 1
        for _ in range(1, self.width):
            row[self.size] = 1
            for chosen in range(1, self.size):
                row[self.size + chosen] = plus(row[chosen - 1], row[chosen], self.modulus)
            row += self.size
        return 0

    def total(self, int first, int stride):
        """The number of cliques whose lowest vertex is in `range(first, vertices, stride)`."""
        with nogil:
            while first < self.rows.size:
                if first + 2 * stride < self.rows.size:
                    self.fetch_ahead(first + stride, first + 2 * stride)
                if degree(&self.rows, first) >= self.size - 1:
                    self.start_from(first)
                first += stride
        flush(&self.meter)
        count = sum([
            int(self.tally_array[held, pivots]) * math.comb(pivots, self.size - held)
            for held, pivots in np.argwhere(self.tally_array).tolist()
        ])
        self.tally_array.fill(0)
        return count

    cdef inline word_t* core_row(self, int vertex) noexcept nogil:
        """Index it by vertex, from `core_start` on."""
        cdef size_t words = words_for(self.rows.size - self.core_start)
        return self.core + (vertex - self.core_start) * words - (self.core_start >> 6)

    cdef inline void fetch_ahead(self, int soon, int later) noexcept nogil:
        cdef const int* offset = self.rows.offset
        cdef int head
        for head in self.rows.heads[offset[later]:offset[later + 1]]:
            prefetch(offset + head)
        for head in self.rows.heads[offset[soon]:offset[soon + 1]]:
            if head < self.core_start:
                prefetch(self.rows.heads + offset[head])
                prefetch(self.rows.heads + offset[head + 1] - 1)

    cdef int start_from(self, int vertex) except -1 nogil:
        cdef const int* row = self.rows.heads + self.rows.offset[vertex]
        cdef int at, count = degree(&self.rows, vertex)
        for at in range(count):
            set_bit(self.in_row, row[at])
        self.row, self.holds[0] = row, vertex
        if self.is_bare:
            for at in range(count - 1):
                self.tallies[3 * self.width] += self.find_joined(row + at, count - at)
        else:
            self.fill_matrix(row, count)
            self.branch(self.sets, 1, 0)
        for at in range(count):
            self.in_row[row[at] >> 6] = 0
        return 0

    cdef inline int find_joined(self, const int* rest, int count) except -1 nogil:
        """List in `joined` the neighbours of `rest[0]` in the rest of the current row.

        A hub is in many rows, so reading its own each time would cost the most.
        """
        cdef const word_t* wanted = self.in_row
        cdef const int* items = self.rows.heads + self.rows.offset[rest[0]]
        cdef int* joined = self.joined
        cdef int item, size = degree(&self.rows, rest[0]), found = 0
        if rest[0] >= self.core_start and count <= size:
            wanted, items, size = self.core_row(rest[0]), rest + 1, count - 1
        if self.is_bare:  # Only their number matters.
            for item in items[:size]:
                found += has_bit(wanted, item)
        else:
            for item in items[:size]:
                joined[found] = item
                found += has_bit(wanted, item)
        tick(&self.meter, 8 + size)
        return found

    cdef int fill_matrix(self, const int* row, int count) except -1 nogil:
        cdef size_t words = words_for(count)
        cdef int at, other, found
        self.words = words
        memset(self.matrix, 0, count * words * sizeof(word_t))
        memset(self.sets, 0, words * sizeof(word_t))
        for at in range(count):
            set_bit(self.sets, at)
            self.local[row[at]] = at
        for at in range(count - 1):
            found = self.find_joined(row + at, count - at)
            for other in self.joined[:found]:
                set_bit(self.matrix + at * words, self.local[other])
                set_bit(self.matrix + self.local[other] * words, at)
        return 0

    cdef int branch(self, word_t* candidates, int held, int pivots) except -1 nogil:
        cdef size_t index, other, words = self.words
        cdef int vertex, joined, count = 0, pivot = 0, most = -1
        cdef uint64_t ends = 0
        cdef word_t word
        for index in range(words):
            count += popcount(candidates[index])
        if held + pivots + count < self.size:
            return 0
        tick(&self.meter, 8 + count * words)
        for index in range(words):
            word = candidates[index]
            while word:
                vertex, joined = 64 * index + lowest_bit(word), 0
                word &= word - 1
                for other in range(words):
                    joined += popcount(candidates[other] & self.matrix[vertex * words + other])
                ends += joined
                if held == self.size - 2 and self.output != NULL:
                    self.credit(self.row + vertex, 1, pivots + joined)
                if joined > most:
                    pivot, most = vertex, joined
        if held == self.size - 2:  # A clique takes no candidate, or one, or an edge.
            self.tallies[held * self.width + pivots] += 1
            self.tallies[(held + 1) * self.width + pivots] += count
            self.tallies[self.size * self.width] += ends // 2
            if self.output != NULL:
                ends += <uint64_t>pivots * (pivots - 1 + 2 * count)
                self.credit(self.holds, held, ends // 2)
                self.credit(self.pivots, pivots, pivots - 1 + count)
        elif ends == <uint64_t>count * (count - 1):  # They are a clique, so all are pivots.
            self.tallies[held * self.width + pivots + count] += 1
            if self.output != NULL:
                self.credit_branch(candidates, held, pivots)
        elif held + pivots + 1 + most >= self.size:
            self.pivots[pivots] = self.row[pivot]
            self.descend(candidates, pivot, held, pivots + 1)
            for index in range(words):
                word = candidates[index] & ~self.matrix[pivot * words + index]
                while word:
                    vertex = 64 * index + lowest_bit(word)
                    self.holds[held] = self.row[vertex]
                    self.descend(candidates, vertex, held + 1, pivots)
                    word &= word - 1
        return 0

    cdef void credit_branch(self, const word_t* candidates, int held, int pivots) noexcept nogil:
        cdef size_t index
        cdef word_t word
        for index in range(<size_t>self.words):
            word = candidates[index]
            while word:
                self.pivots[pivots] = self.row[64 * index + lowest_bit(word)]
                pivots += 1
                word &= word - 1
        cdef const uint64_t* ways = self.binomials + pivots * self.size + self.size - held
        self.credit(self.holds, held, ways[0])
        self.credit(self.pivots, pivots, ways[-self.size - 1])

    cdef inline void credit(self, const int* vertices, int count, uint64_t cliques) noexcept nogil:
        cdef int vertex
        cliques = reduced(cliques, self.modulus)
        for vertex in vertices[:count]:
            self.output[vertex] = plus(self.output[vertex], cliques, self.modulus)

    cdef inline int descend(
        self, word_t* candidates, int vertex, int held, int pivots
    ) except -1 nogil:
        """Go on with the neighbours of `vertex`, and leave it out of later branches."""
        cdef size_t index, words = self.words
        clear_bit(candidates, vertex)
        for index in range(words):
            candidates[words + index] = candidates[index] & self.matrix[vertex * words + index]
        return self.branch(candidates + words, held, pivots)
