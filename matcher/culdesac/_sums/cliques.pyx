"""Count cliques by pivoting (Jain and Seshadhri 2020), each from its vertex of lowest rank.

A branch *holds* some vertices, which are in all of its cliques, and has *pivots*, any subset of
which may be added. So it is enough to tally the branches by those two numbers.
"""

cimport cython
from libc.stdint cimport uint64_t
from libc.string cimport memset

from culdesac._core.bits cimport clear_bit, lowest_bit, popcount, set_bit, word_t, words_for
from culdesac._sums.frame cimport FUEL, Pace, Rows, cells, degree, rows_of, tick

import math

import numpy as np


@cython.final
cdef class Cliques:
    """Counts the cliques of `size` vertices, 3 or more, on one thread."""

    cdef Rows rows
    cdef Pace pace
    cdef int size
    cdef int words
    cdef size_t width
    cdef int* local  # by vertex, 1 more than its place in the current row; 0 if it is not there
    cdef word_t* matrix  # the edges within the current row
    cdef word_t* sets  # the candidates at each depth
    cdef uint64_t* tallies
    cdef object tally_array
    cdef tuple held

    def __init__(self, upward, int size, poll):
        self.rows, self.pace, self.size = rows_of(upward), Pace(FUEL, <void*>poll), size
        self.width = np.diff(upward.offset).max(initial=0) + 2
        local = np.zeros(self.rows.size, np.int32)
        bits = np.zeros((2, self.width * words_for(self.width)), np.uint64)
        self.tally_array = np.zeros((size + 1, self.width), np.uint64)
        self.local, self.tallies = <int*>cells(local), <uint64_t*>cells(self.tally_array)
        self.matrix, self.sets = <word_t*>cells(bits[0]), <word_t*>cells(bits[1])
        self.held = upward, poll, local, bits

    def visit(self, int first, int stride):
        """The number of cliques whose lowest vertex is in `range(first, vertices, stride)`."""
        with nogil:
            while first < self.rows.size:
                if degree(&self.rows, first) >= self.size - 1:
                    self.start_from(first)
                first += stride
        count = sum([
            int(self.tally_array[held, pivots]) * math.comb(pivots, self.size - held)
            for held, pivots in np.argwhere(self.tally_array).tolist()
        ])
        self.tally_array.fill(0)
        return count

    cdef int start_from(self, int vertex) except -1 nogil:
        cdef const int* row = self.rows.heads + self.rows.offset[vertex]
        cdef int at, count = degree(&self.rows, vertex)
        for at in range(count):
            self.local[row[at]] = at + 1
        if self.size == 3:
            self.count_edges(row, count)
        else:
            self.fill_matrix(row, count)
            self.branch(self.sets, 1, 0)
        for at in range(count):
            self.local[row[at]] = 0
        return 0

    cdef int count_edges(self, const int* row, int count) except -1 nogil:
        cdef const int* local = self.local
        cdef int other, head
        cdef uint64_t edges = 0
        for other in row[:count - 1]:
            tick(&self.pace, 8 + degree(&self.rows, other))
            for head in self.rows.heads[self.rows.offset[other]:self.rows.offset[other + 1]]:
                edges += local[head] != 0
        self.tallies[3 * self.width] += edges
        return 0

    cdef int fill_matrix(self, const int* row, int count) except -1 nogil:
        cdef size_t words = words_for(count)
        cdef int at, head
        self.words = words
        memset(self.matrix, 0, count * words * sizeof(word_t))
        memset(self.sets, 0, words * sizeof(word_t))
        for at in range(count):
            set_bit(self.sets, at)
            tick(&self.pace, 8 + degree(&self.rows, row[at]))
            for head in self.rows.heads[self.rows.offset[row[at]]:self.rows.offset[row[at] + 1]]:
                if self.local[head]:
                    set_bit(self.matrix + at * words, self.local[head] - 1)
                    set_bit(self.matrix + (self.local[head] - 1) * words, at)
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
        tick(&self.pace, 8 + count * words)
        for index in range(words):
            word = candidates[index]
            while word:
                vertex, joined = 64 * index + lowest_bit(word), 0
                word &= word - 1
                for other in range(words):
                    joined += popcount(candidates[other] & self.matrix[vertex * words + other])
                ends += joined
                if joined > most:
                    pivot, most = vertex, joined
        if ends == <uint64_t>count * (count - 1):  # They are a clique, so all are pivots.
            self.tallies[held * self.width + pivots + count] += 1
        elif held == self.size - 2:  # A clique takes no candidate, or one, or an edge.
            self.tallies[held * self.width + pivots] += 1
            self.tallies[(held + 1) * self.width + pivots] += count
            self.tallies[self.size * self.width] += ends // 2
        elif held + pivots + 1 + most >= self.size:
            self.descend(candidates, pivot, held, pivots + 1)
            for index in range(words):
                word = candidates[index] & ~self.matrix[pivot * words + index]
                while word:
                    self.descend(candidates, 64 * index + lowest_bit(word), held + 1, pivots)
                    word &= word - 1
        return 0

    cdef inline int descend(
        self, word_t* candidates, int vertex, int held, int pivots
    ) except -1 nogil:
        """Go on with the neighbours of `vertex`, and leave it out of later branches."""
        cdef size_t index, words = self.words
        clear_bit(candidates, vertex)
        for index in range(words):
            candidates[words + index] = candidates[index] & self.matrix[vertex * words + index]
        return self.branch(candidates + words, held, pivots)
