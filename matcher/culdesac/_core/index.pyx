"""Index a data graph, in time and memory linear in its size."""

cimport cython

from culdesac._core.bits cimport set_bit, words_for

import numpy as np

from culdesac._errors import InputError
from culdesac._graph import joined_pairs

cdef enum:
    MAX_EDGES = 1_000_000_000  # both directions must fit 32-bit offsets
    MATRIX_MAX_VERTICES = 1 << 14  # 32 MB of adjacency bits
    LABEL_TABLE_FREE_CELLS = 1 << 22  # beyond this, the table must be linear in the graph


@cython.final
cdef class Index:
    """Get it as `graph._derived(Index)`, so that all searches of a graph share one.

    It knows only which pairs are joined, and no directions, edge labels or loops.
    `order` lists the vertices in the order that they should have within their labels.
    """

    def __init__(self, graph, order=None):
        edges = joined_pairs(graph)
        if len(edges) > MAX_EDGES:
            raise InputError(f"a data graph may have at most {<int>MAX_EDGES:,} edges")
        self.arrays = []
        self.data.size = len(graph)
        self.data.label_count = len(graph._label_names)
        if order is None:
            order = np.arange(len(graph), dtype=np.int32)
        self.number = renumber(self, graph._label_codes, order)
        link(self, sorted_arcs(edges, self.number))
        add_tables(self, True)  # The arcs are freed by now, which lowers the peak.

    def related(self, arcs, bint may_be_dense):
        """The same vertices with other neighbours, given as sorted keys (tail << 32 | head)."""
        cdef Index other = Index.__new__(Index)
        other.arrays, other.number, other.data = [], self.number, self.data
        other.numbered_by = self
        link(other, arcs.view(np.longlong))
        add_tables(other, may_be_dense)
        return other

    @property
    def nbytes(self):
        return sum(array.nbytes for array in self.arrays)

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
    numbers = np.empty(data.size, np.int32)
    cdef int[::1] number = numbers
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
    return numbers


cdef sorted_arcs(const int[:, ::1] edges, const int[::1] number):
    """Each edge in both directions, as keys (tail << 32 | head)."""
    cdef Py_ssize_t edge
    cdef long long first, second
    keys = np.empty(2 * edges.shape[0], np.longlong)
    cdef long long[::1] arcs = keys
    with nogil:
        for edge in range(edges.shape[0]):
            first, second = number[edges[edge, 0]], number[edges[edge, 1]]
            arcs[2 * edge] = first << 32 | second
            arcs[2 * edge + 1] = second << 32 | first
    keys.sort()
    return keys


cdef link(Index index, const long long[::1] arcs):
    """Build sorted neighbour lists."""
    cdef Data* data = &index.data
    cdef int* offset = index.new_ints(data.size + 1)
    cdef int* heads = index.new_ints(arcs.shape[0])
    cdef int vertex, arc
    with nogil:
        for arc in range(arcs.shape[0]):
            heads[arc] = <int>(arcs[arc] & 0x7FFFFFFF)
            offset[(arcs[arc] >> 32) + 1] += 1
    data.edge_count = arcs.shape[0] // 2
    for vertex in range(data.size):
        offset[vertex + 1] += offset[vertex]
    data.offset, data.neighbours, data.label_offset, data.matrix = offset, heads, NULL, NULL


cdef add_tables(Index index, bint may_be_dense):
    """Build the tables that the graph is small enough for."""
    cdef const Data* data = &index.data
    cdef size_t cells = <size_t>data.size * data.label_count
    if cells <= may_be_dense * LABEL_TABLE_FREE_CELLS + 4 * (<size_t>data.size + data.edge_count):
        tabulate_labels(index)
    if may_be_dense and data.size <= MATRIX_MAX_VERTICES:
        fill_matrix(index)


cdef tabulate_labels(Index index):
    cdef Data* data = &index.data
    cdef int* table = index.new_ints(<size_t>data.size * data.label_count + 1)
    cdef size_t cell, labels = data.label_count
    cdef int vertex, head, total = 0
    with nogil:
        for vertex in range(data.size):
            for head in data.neighbours[data.offset[vertex]:data.offset[vertex + 1]]:
                table[vertex * labels + data.label[head] + 1] += 1
        for cell in range(data.size * labels + 1):
            total += table[cell]
            table[cell] = total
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
