"""Tally the connected sets of `size` data vertices by their codes, which shapes.py defines.

Each set is grown once from its highest vertex, as in ESU (Wernicke 2006). The last vertex is not
tried: all its candidates are tallied as if they were not joined to the last but one, whose
neighbours are then tallied again under their true codes. `settle` takes those off the first tally.
"""

cimport cython
from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memset

from culdesac._counting.sums.meter cimport Adjacency, Meter, adjacency, cells, degree, flush, tick

import numpy as np

cdef enum:
    FIELDS = 64  # A field has at most six bits until the last vertex but one is in the set.
    TAKEN = 128  # in the field of a vertex that is in the set, or that an earlier branch had


@cython.final
cdef class Subsets:
    """Adds to `tally` on one thread. `joins` has `width` bits for each arc of `rows`."""

    cdef Adjacency rows
    cdef Meter meter
    cdef const uint8_t* joins
    cdef int width
    cdef int size
    cdef int root
    cdef int64_t* tally
    cdef uint8_t* fields  # by data vertex, its joins to the set
    cdef int* candidates  # the vertices that are joined to it, in the order in which they were met
    cdef list held

    def __init__(self, rows, joins, int width, int size, tally, poll):
        self.rows, self.meter = adjacency(rows), Meter(0, <void*>poll)
        self.width, self.size = width, size
        fields, candidates = np.zeros(self.rows.size, np.uint8), np.empty(self.rows.size + 1, "i")
        self.held = [rows, joins, tally, poll, fields, candidates]
        self.joins, self.tally = <uint8_t*>cells(joins), <int64_t*>cells(tally)
        self.fields, self.candidates = <uint8_t*>cells(fields), <int*>cells(candidates)

    def total(self, int root, int stride):
        """Tally the sets whose highest vertex is in `range(root, vertices, stride)`."""
        with nogil:
            while root < self.rows.size:
                self.root = root
                self.add(root, 0, 0, 0, 0)
                root += stride
        flush(&self.meter)
        return 0

    cdef int add(self, int vertex, int place, size_t code, int start, int end) except -1 nogil:
        """Go on from a set whose vertex `place` is new. The candidates are `start` to `end`."""
        cdef const int* heads = self.rows.heads
        cdef uint8_t* fields = self.fields
        cdef int at, first = self.rows.offset[vertex], arc = first, shift = place * self.width
        while arc < self.rows.offset[vertex + 1] and heads[arc] < self.root:
            self.candidates[end] = heads[arc]
            end += fields[heads[arc]] == 0
            fields[heads[arc]] |= self.joins[arc] << shift
            arc += 1
        tick(&self.meter, 8 + 2 * (arc - first) + end - start)
        code <<= shift + self.width
        if place == self.size - 3:
            self.add_last_two(code, start, end)
        else:
            for at in range(start, end):
                vertex = self.candidates[at]
                fields[vertex] ^= TAKEN
                self.add(vertex, place + 1, code | fields[vertex] ^ TAKEN, at + 1, end)
        for at in range(start, end):
            fields[self.candidates[at]] &= ~TAKEN
        for at in range(first, arc):
            fields[heads[at]] &= TAKEN | (1 << shift) - 1
        return 0

    cdef inline int add_last_two(self, size_t code, int start, int end) except -1 nogil:
        cdef const int* heads = self.rows.heads
        cdef const uint8_t* joins = self.joins
        cdef uint8_t* fields = self.fields
        cdef int vertex, arc, field, root = self.root, shift = (self.size - 2) * self.width
        cdef int64_t* tally
        cdef int64_t left[FIELDS]
        memset(left, 0, sizeof(int64_t) << shift)
        for vertex in self.candidates[start:end]:
            left[fields[vertex]] += 1
        for vertex in self.candidates[start:end]:
            tally = self.tally + ((code | fields[vertex]) << shift + self.width)
            left[fields[vertex]] -= 1
            fields[vertex] |= TAKEN
            for field in range(1 << shift):
                tally[field] += left[field]
            for arc in range(self.rows.offset[vertex], self.rows.offset[vertex + 1]):
                if heads[arc] >= root:
                    break
                field = fields[heads[arc]]
                tally[field & ~TAKEN | joins[arc] << shift] += field < TAKEN
            tick(&self.meter, 4 + degree(&self.rows, vertex) // 2)
        return 0


def settle(tally, int width, int size):
    """Correct the tally of every code but those whose last vertex is joined to none."""
    by_join = tally.reshape(-1, 1 << width, 1 << (size - 2) * width)
    by_join[:, 0] -= by_join[:, 1:].sum(axis=1)
