"""Decide for each graph of a pack whether it contains a query, or that this is hard to tell."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint8_t, uint32_t
from libc.stdlib cimport qsort
from libc.string cimport memset

import numpy as np


cdef struct View:
    # One graph. Vertex v has the pairs from offset[v] up to offset[v + 1], by rising neighbour.
    int size
    const int* label
    const uint32_t* signature  # for each class of labels, 1 to 4 neighbours, in unary
    const int* offset
    const int* neighbours
    # Pair p is joined in the ways from kind_start[p] up to kind_start[p + 1]. A kind is twice the
    # edge label, plus 1 for an arc towards the near end. NULL if all edges are alike.
    const int* kind_start
    const int* kinds


include "profile.pxi"
include "plan.pxi"


@cython.final
cdef class Sieve:
    """The index of a pack. `classes` gives each label its class, and wildcards have none."""

    cdef const int64_t[::1] starts
    cdef const int[::1] label
    cdef int[::1] offset, neighbours, kind_start, kinds
    cdef uint32_t[::1] signature
    cdef uint8_t[:, ::1] profiles
    cdef bint has_kinds
    cdef readonly object classes
    cdef readonly int largest

    def __init__(self, pack, classes, bint is_query=False):
        cdef const int[::1] class_of = classes
        cdef Py_ssize_t graph
        cdef View view
        self.starts, self.classes = pack.vertex_starts, classes
        self.label = pack.label_codes if len(pack.label_codes) else np.zeros(1, np.int32)
        self.largest = np.diff(pack.vertex_starts).max(initial=0)
        self.has_kinds = pack.directed or len(pack.edge_label_names) > 1
        self.link(pack.edge_starts, pack.ends, pack.edge_codes, pack.directed)
        self.signature = np.zeros(len(self.offset), np.uint32)
        self.profiles = np.zeros((len(pack), PROFILE), np.uint8)
        for graph in range(len(pack)):
            PyErr_CheckSignals()
            view = self.view(graph)
            sign(&view, &class_of[0], &self.signature[self.starts[graph]])
            fill_profile(view, &self.profiles[graph, 0], is_query)

    cdef link(
        self,
        const int64_t[::1] edge_starts,
        const int[:, ::1] ends,
        const int[::1] codes,
        bint directed,
    ):
        """Build the neighbour lists, without loops and repeats."""
        cdef Py_ssize_t graph, edge, size, at, arcs = 2 * ends.shape[0]
        cdef Py_ssize_t most = 2 * np.diff(edge_starts).max(initial=0) + 1
        cdef int64_t[::1] keys = np.empty(most, np.int64)
        cdef int[::1] stop = np.empty(self.largest + 2, np.int32)
        cdef int vertex, end, pairs = 0, kinds = 0, count
        self.offset = np.zeros(self.starts[self.starts.shape[0] - 1] + 1, np.int32)
        self.neighbours = np.empty(arcs + 1, np.int32)
        self.kind_start = np.empty(arcs * self.has_kinds + 1, np.int32)
        self.kinds = np.empty(arcs * self.has_kinds + 1, np.int32)
        for graph in range(self.starts.shape[0] - 1):
            PyErr_CheckSignals()
            size = self.starts[graph + 1] - self.starts[graph]
            memset(&stop[0], 0, (size + 2) * sizeof(int))
            for edge in range(edge_starts[graph], edge_starts[graph + 1]):
                for end in range(2):
                    stop[ends[edge, end] + 2] += 1
            for vertex in range(size):
                stop[vertex + 2] += stop[vertex + 1]
            for edge in range(edge_starts[graph], edge_starts[graph + 1]):
                for end in range(2):
                    keys[stop[ends[edge, end] + 1]] = (
                        <int64_t>ends[edge, 1 - end] << 32 | 2 * codes[edge] + (end & directed)
                    )
                    stop[ends[edge, end] + 1] += 1
            for vertex in range(size):
                count = stop[vertex + 1] - stop[vertex]
                sort(&keys[stop[vertex]], count)
                for at in range(stop[vertex], stop[vertex + 1]):
                    if keys[at] >> 32 == vertex:
                        continue
                    if at == stop[vertex] or keys[at] >> 32 != keys[at - 1] >> 32:
                        self.neighbours[pairs] = keys[at] >> 32
                        self.kind_start[pairs * self.has_kinds] = kinds
                        pairs += 1
                    if self.has_kinds:
                        self.kinds[kinds] = <int>(keys[at] & 0x7FFFFFFF)
                        kinds += 1
                self.offset[self.starts[graph] + vertex + 1] = pairs
        self.kind_start[pairs * self.has_kinds] = kinds

    cdef inline View view(self, Py_ssize_t graph) noexcept nogil:
        cdef int64_t start = self.starts[graph]
        cdef const int* kind_start = &self.kind_start[0] if self.has_kinds else NULL
        return View(
            self.starts[graph + 1] - start,
            &self.label[0] + start,
            &self.signature[start],
            &self.offset[start],
            &self.neighbours[0],
            kind_start,
            &self.kinds[0],
        )


cdef int compare(const void* first, const void* second) noexcept nogil:
    cdef int64_t left = (<int64_t*>first)[0], right = (<int64_t*>second)[0]
    return (left > right) - (left < right)


cdef inline void sort(int64_t* keys, int count) noexcept nogil:
    cdef int i, j
    if count > 16:
        qsort(keys, count, sizeof(int64_t), compare)
        return
    for i in range(1, count):
        j = i
        while j and keys[j - 1] > keys[j]:
            keys[j - 1], keys[j] = keys[j], keys[j - 1]
            j -= 1


cdef inline int degree(const View* graph, int vertex) noexcept nogil:
    return graph.offset[vertex + 1] - graph.offset[vertex]
