"""Build the engine's tables, once for each data graph."""

cimport cython
from libc.stdint cimport uint64_t

from culdesac._core.bits cimport bit, set_bit, words_for
from culdesac._core.index cimport Data, Span, neighbours, neighbours_with_label
from culdesac._core.random cimport scramble

import numpy as np

cdef enum:
    MAX_THRESHOLDS = 16
    FREE_THRESHOLD_WORDS = 1 << 20  # beyond this, the bitsets must be linear in the graph
    MAX_ROWS = 1 << 23


@cython.final
cdef class Catalogue:
    """The engine's own numbering of a graph, and its tables."""

    def __init__(self, graph, bint hubs_first):
        self.index = Index(graph, vertex_order(graph, hubs_first))
        cdef const Data* data = &self.index.data
        self.tables.words = words_for(data.size)
        fill_thresholds(self)
        find_twins(self)
        if data.matrix != NULL and <size_t>data.size * data.label_count <= MAX_ROWS:
            fill_rows(self)


cdef vertex_order(graph, bint hubs_first):
    """Put twins side by side, by sorting on a hash of the neighbourhood."""
    cdef const int[:, ::1] edges = graph.edges
    degrees = np.zeros(len(graph), np.int32)
    open_hashes = np.zeros(len(graph), np.uint64)
    closed_hashes = np.zeros(len(graph), np.uint64)
    cdef int[::1] degree = degrees
    cdef uint64_t[::1] open_hash = open_hashes, closed_hash = closed_hashes
    cdef int edge, end, vertex
    for edge in range(edges.shape[0]):
        for end in range(2):
            degree[edges[edge, end]] += 1
            open_hash[edges[edge, end]] += scramble(edges[edge, 1 - end] + 1)
    for vertex in range(degree.shape[0]):
        closed_hash[vertex] = open_hash[vertex] + scramble(vertex + 1)
    # No vertex has both adjacent and non-adjacent twins, so one of its two hashes will do.
    for edge in range(edges.shape[0]):
        if closed_hash[edges[edge, 0]] == closed_hash[edges[edge, 1]]:
            for end in range(2):
                open_hash[edges[edge, end]] = closed_hash[edges[edge, end]]
    return np.lexsort((open_hashes, -degrees) if hubs_first else (open_hashes,)).astype(np.int32)


cdef fill_thresholds(Catalogue catalogue):
    cdef const Data* data = &catalogue.index.data
    cdef size_t words = catalogue.tables.words
    cdef size_t budget = FREE_THRESHOLD_WORDS + (<size_t>data.size + data.edge_count) // 2
    cdef int thresholds = min(<size_t>MAX_THRESHOLDS, budget // (words * data.label_count + 1))
    cdef word_t* bitsets = <word_t*>catalogue.index.new_ints(
        2 * words * data.label_count * thresholds
    )
    cdef int vertex, arc, label, seen
    for vertex in range(data.size):
        label = seen = 0
        for arc in range(data.offset[vertex], data.offset[vertex + 1]):
            if data.neighbours[arc] >= data.label_start[label + 1]:
                label, seen = data.label[data.neighbours[arc]], 0
            if seen < thresholds:
                set_bit(bitsets + (<size_t>label * thresholds + seen) * words, vertex)
            seen += 1
    catalogue.tables.more_than, catalogue.tables.thresholds = bitsets, thresholds


cdef find_twins(Catalogue catalogue):
    cdef const Data* data = &catalogue.index.data
    cdef int* twin_class = catalogue.index.new_ints(data.size)
    cdef int vertex
    for vertex in range(1, data.size):
        twin_class[vertex] = vertex
        if are_twins(data, vertex - 1, vertex):
            twin_class[vertex] = twin_class[vertex - 1]
    catalogue.tables.twin_class = twin_class


cdef bint are_twins(const Data* data, int first, int second) noexcept:
    """For consecutive vertices: the same label, and the same neighbours but for each other."""
    cdef Span left = neighbours(data, first), right = neighbours(data, second)
    cdef int i
    if data.label[first] != data.label[second] or left.size != right.size:
        return False
    for i in range(left.size):
        if left.items[i] != right.items[i] and (left.items[i] != second or right.items[i] != first):
            return False
    return True


cdef fill_rows(Catalogue catalogue):
    """Rows are grouped by label first, since a query edge reads those of a single label."""
    cdef const Data* data = &catalogue.index.data
    cdef int* row = catalogue.index.new_ints(<size_t>data.size * data.label_count + 1)
    cdef size_t most = min(
        2 * <size_t>data.edge_count, <size_t>data.size * (data.matrix_words + data.label_count)
    )
    cdef Block* blocks = <Block*>catalogue.index.new_ints(most * sizeof(Block) // sizeof(int))
    cdef int label, vertex, i, count = 0
    cdef Span span
    for label in range(data.label_count):
        for vertex in range(data.size):
            span = neighbours_with_label(data, vertex, label)
            for i in range(span.size):
                count += i == 0 or span.items[i] >> 6 != span.items[i - 1] >> 6
                blocks[count - 1].word = span.items[i] >> 6
                blocks[count - 1].bits |= bit(span.items[i])
            row[label * data.size + vertex + 1] = count
    catalogue.tables.row, catalogue.tables.blocks = row, blocks
