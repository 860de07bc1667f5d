"""Index a data graph, in time and memory linear in its size."""

cimport cython

from culdesac._core.bits cimport set_bit, words_for

import numpy as np

from culdesac._errors import InputError
from culdesac._graph import warn_of_loops

cdef enum:
    MAX_EDGES = 1_000_000_000  # both directions must fit 32-bit offsets
    MATRIX_MAX_VERTICES = 1 << 14  # 32 MB of adjacency bits
    LABEL_TABLE_FREE_CELLS = 1 << 22  # beyond this, the table must be linear in the graph


@cython.final
cdef class Index:
    """Get it as `graph._derived(Index)`, so that all searches of a graph share one.

    `order` lists the vertices in the order that they should have within their labels.
    """

    def __init__(self, graph, order=None):
        if len(graph.edges) > MAX_EDGES:
            raise InputError(f"a data graph may have at most {<int>MAX_EDGES:,} edges")
        graph._derived(warn_of_loops)
        self.arrays = []
        self.data.size = len(graph)
        self.data.edge_count = len(graph.edges)
        self.data.label_count = len(graph._label_names)
        if order is None:
            order = np.arange(len(graph), dtype=np.int32)
        link(self, graph.edges, renumber(self, graph._label_codes, order))
        cdef size_t cells = <size_t>self.data.size * self.data.label_count
        if cells <= LABEL_TABLE_FREE_CELLS + 4 * (<size_t>self.data.size + self.data.edge_count):
            tabulate_labels(self)
        if self.data.size <= MATRIX_MAX_VERTICES:
            fill_matrix(self)

    cdef int* new_ints(self, size_t count) except NULL:
        """Zeroed memory that lives as long as the index."""
        cdef int[::1] array = np.zeros(count + 1, np.int32)
        self.arrays.append(array)
        return &array[0]


cdef renumber(Index index, const int[::1] codes, const int[::1] order):
    """Sort the vertices by label, and return the new number of each."""
    cdef Data* data = &index.data
    cdef int* label = index.new_ints(data.size)
    cdef int* position = index.new_ints(data.size)
    cdef int* start = index.new_ints(data.label_count + 2)
    cdef int[::1] number = np.empty(data.size, np.int32)
    cdef int old, code, rank
    for old in range(data.size):
        start[codes[old] + 2] += 1
    for code in range(data.label_count):
        start[code + 2] += start[code + 1]
    for rank in range(data.size):
        old = order[rank]
        code = codes[old]
        number[old] = start[code + 1]
        start[code + 1] += 1
        label[number[old]] = code
        position[number[old]] = old
    data.label, data.position, data.label_start = label, position, start
    return number


cdef link(Index index, const int[:, ::1] edges, const int[::1] number):
    """Build sorted neighbour lists by sorting the arcs as (tail, head) keys."""
    cdef Data* data = &index.data
    cdef size_t arc, edge, arc_count = 2 * <size_t>data.edge_count
    cdef long long first, second
    cdef int vertex
    keys = np.empty(arc_count, np.longlong)
    cdef long long[::1] arcs = keys
    for edge in range(<size_t>data.edge_count):
        first, second = number[edges[edge, 0]], number[edges[edge, 1]]
        arcs[2 * edge] = first << 32 | second
        arcs[2 * edge + 1] = second << 32 | first
    keys.sort()
    cdef int* offset = index.new_ints(data.size + 1)
    cdef int* heads = index.new_ints(arc_count)
    for arc in range(arc_count):
        heads[arc] = <int>(arcs[arc] & 0x7FFFFFFF)
        offset[(arcs[arc] >> 32) + 1] += 1
    for vertex in range(data.size):
        data.max_degree = max(data.max_degree, offset[vertex + 1])
        offset[vertex + 1] += offset[vertex]
    data.offset, data.neighbours = offset, heads


cdef tabulate_labels(Index index):
    cdef Data* data = &index.data
    cdef int* table = index.new_ints(<size_t>data.size * data.label_count + 1)
    cdef int* cell = table
    cdef int vertex, label, arc = 0
    for vertex in range(data.size):
        for label in range(data.label_count):
            while (
                arc < data.offset[vertex + 1] and data.neighbours[arc] < data.label_start[label + 1]
            ):
                arc += 1
            cell += 1
            cell[0] = arc
    data.label_offset = table


cdef fill_matrix(Index index):
    cdef Data* data = &index.data
    cdef size_t words = words_for(data.size)
    cdef word_t* matrix = <word_t*>index.new_ints(2 * words * data.size)
    cdef int vertex, arc
    for vertex in range(data.size):
        for arc in range(data.offset[vertex], data.offset[vertex + 1]):
            set_bit(matrix + vertex * words, data.neighbours[arc])
    data.matrix, data.matrix_words = matrix, words
