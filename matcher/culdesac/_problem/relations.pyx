"""Index a data graph for the engine and the counter. A relation is built on its first use."""

cimport cython
from libc.stdint cimport uint64_t

from culdesac._core.bits cimport bit, set_bit, words_for
from culdesac._core.random cimport scramble

import threading
from collections import OrderedDict
from functools import partial

import numpy as np

from culdesac._aside import heeding_signals
from culdesac._graph import joined_pairs
from culdesac._problem.joins import Joins
from culdesac._problem.twins import find_twins, split_twins

cdef enum:
    MAX_THRESHOLDS = 16
    FREE_THRESHOLD_WORDS = 1 << 20  # beyond this, the bitsets must be linear in the graph
    ENTRY_BYTES = 2000  # about what Python needs to keep a relation
    MAX_ROWS = 1 << 23
    DENSE_BYTES = 1 << 28  # relations get the dense layout until they hold this much
    KEPT_BYTES = 1 << 30  # beyond this, the relation that was used longest ago is forgotten


def by_degree(graph):
    """For the engine: hubs first, with twins side by side."""
    return Relations(graph, Index(graph, vertex_order(graph, True)))


def by_hash(graph):
    return Relations(graph, Index(graph, vertex_order(graph, False)))


def as_given(graph):
    """For the counter. A file's order often follows a path or a grid, and then more parts recur."""
    return Relations(graph, graph._derived(Index))


@cython.final
cdef class Tables:
    """Owns a `Relation`."""

    def __init__(self, Index index):
        cdef const Data* data = &index.data
        self.owner, self.relation.data = index, index.data
        fill_thresholds(index, &self.relation)
        if data.matrix != NULL and <size_t>data.size * data.label_count <= MAX_ROWS:
            fill_rows(index, &self.relation)
        self.nbytes = index.nbytes


cdef Tables compact_tables(Index index, keys):
    """They take no time and no memory for a vertex without arcs."""
    cdef Tables tables = Tables.__new__(Tables)
    cdef Data* data = &tables.relation.data
    arcs = np.empty((2, len(keys) + 1), np.int32)
    arcs[:, :len(keys)] = keys >> 32, keys & 0xFFFFFFFF
    cdef const int[:, ::1] ends = arcs
    data[0], tables.owner, tables.nbytes = index.data, (index, arcs), arcs.nbytes
    data.neighbours, data.offset, data.label_offset, data.matrix = &ends[1, 0], NULL, NULL, NULL
    tables.relation.tails = Span(&ends[0, 0], len(keys))
    return tables


@cython.final
cdef class Relations:
    """The relations of a graph, under the numbering of `index`.

    `joined` is the relation "joined in any way", which is all that an undirected query without
    edge labels needs.
    """

    def __init__(self, graph, Index index):
        self.edges = graph._edges  # not the graph, which keeps this object
        self.index = index
        self.joined = Tables(self.index)
        self.joins = Joins(graph, index.number)
        self.built, self.lock = OrderedDict(), threading.RLock()
        self.twins = {"plain": find_twins(index)}

    def relation(self, needs, bint is_one_of_many):
        """The tables of the pairs that meet all `needs`."""
        edges = 0 if needs in self.built else self.index.data.edge_count
        return heeding_signals(edges, lambda: self.find(needs, is_one_of_many))

    def find(self, needs, bint is_one_of_many):
        cdef Tables tables
        with self.lock:
            if needs not in self.built:
                keys = self.joins.meeting(needs)
                if is_one_of_many and len(keys) < self.index.data.size:
                    tables = compact_tables(self.index, keys)
                else:
                    tables = Tables(self.index.related(keys, self.held < DENSE_BYTES))
                tables.nbytes += ENTRY_BYTES + sum([len(test.mask) for _, test in needs])
                while self.held > KEPT_BYTES:
                    self.held -= (<Tables>self.built.popitem(last=False)[1]).nbytes
                self.built[needs] = tables
                self.held += tables.nbytes
            self.built.move_to_end(needs)
            return self.built[needs]

    cdef const int* twin_classes(self, terms) except NULL:
        """For each vertex, the first of those that no relation of `terms` tells from it."""
        asked = "plain"
        if terms.relations:
            asked = "masks" if terms.query._conditions.masks else "kinds"
        if asked not in self.twins:
            found = np.arange(self.index.data.size + 1, dtype=np.int32)
            if asked == "kinds":
                splitting = partial(split_twins, self.twins["plain"], self.index, self.edges)
                found = heeding_signals(self.index.data.edge_count, splitting)
            self.twins.setdefault(asked, found)
        cdef const int[::1] classes = self.twins[asked]
        return &classes[0]


cdef vertex_order(graph, bint hubs_first):
    """Put twins side by side, by sorting on a hash of the neighbourhood."""
    cdef const int[:, ::1] edges = joined_pairs(graph)
    degrees = np.zeros(len(graph), np.int32)
    open_hashes = np.zeros(len(graph), np.uint64)
    closed_hashes = np.zeros(len(graph), np.uint64)
    cdef int[::1] degree_of = degrees
    cdef uint64_t[::1] open_hash = open_hashes, closed_hash = closed_hashes
    cdef int edge, end, vertex
    with nogil:
        for edge in range(edges.shape[0]):
            for end in range(2):
                degree_of[edges[edge, end]] += 1
                open_hash[edges[edge, end]] += scramble(edges[edge, 1 - end] + 1)
        for vertex in range(degree_of.shape[0]):
            closed_hash[vertex] = open_hash[vertex] + scramble(vertex + 1)
        # No vertex has both adjacent and non-adjacent twins, so one of its two hashes will do.
        for edge in range(edges.shape[0]):
            if closed_hash[edges[edge, 0]] == closed_hash[edges[edge, 1]]:
                for end in range(2):
                    open_hash[edges[edge, end]] = closed_hash[edges[edge, end]]
    # One sort of keys that hold the rank of the degree, the top of the hash, and the vertex.
    occurs = np.bincount(degrees, minlength=1) > 0
    ranks = np.cumsum(occurs[::-1] & hubs_first, dtype=np.uint64)[::-1]
    high, low = int(ranks[0]).bit_length() + 1, len(graph).bit_length()
    keys = ranks[degrees] << 64 - high | open_hashes >> high + low << low
    keys |= np.arange(len(graph), dtype=np.uint64)
    keys.sort()
    return (keys & (1 << low) - 1).astype(np.int32)


cdef inline int row_labels(const Data* data) noexcept nogil:
    """The labels that rows are kept for. With one label, no query needs `any_label`."""
    return data.label_count + (data.label_count > 1)


cdef fill_thresholds(Index index, Relation* relation):
    cdef const Data* data = &index.data
    cdef size_t words = words_for(data.size)
    cdef size_t budget = FREE_THRESHOLD_WORDS + (<size_t>data.size + data.edge_count) // 2
    cdef int thresholds = min(<size_t>MAX_THRESHOLDS, budget // (words * data.label_count + 1))
    cdef word_t* bitsets = <word_t*>index.new_ints(2 * words * row_labels(data) * thresholds)
    cdef int vertex, arc, label, seen
    with nogil:
        for vertex in range(data.size):
            label = seen = 0
            for arc in range(data.offset[vertex], data.offset[vertex + 1]):
                seen *= data.label[data.neighbours[arc]] == label
                label = data.label[data.neighbours[arc]]
                if seen < thresholds:
                    set_bit(bitsets + (<size_t>label * thresholds + seen) * words, vertex)
                seen += 1
            if row_labels(data) > any_label(data):
                for seen in range(min(thresholds, neighbours(data, vertex).size)):
                    set_bit(bitsets + (<size_t>any_label(data) * thresholds + seen) * words, vertex)
    relation.more_than, relation.thresholds = bitsets, thresholds


cdef fill_rows(Index index, Relation* relation):
    """Rows are grouped by label first, since a query edge reads those of a single label."""
    cdef const Data* data = &index.data
    cdef size_t cell, cells = <size_t>data.size * row_labels(data)
    cdef int* row = index.new_ints(cells + 2)
    cdef int total = 0
    # Each count of blocks is two cells late, so that filling a row leaves its end in place.
    walk_rows(data, row + 2, NULL)
    for cell in range(cells + 2):
        total += row[cell]
        row[cell] = total
    cdef Block* blocks = <Block*>index.new_ints(total * sizeof(Block) // sizeof(int))
    walk_rows(data, row + 1, blocks)
    relation.row, relation.blocks = row, blocks


cdef inline void walk_rows(const Data* data, int* ends, Block* blocks) noexcept:
    """Advance the end of each row past its blocks, and write those unless `blocks` is NULL."""
    cdef const int* label = data.label
    cdef int vertex, head, last, size = data.size
    cdef int* of_any = ends + any_label(data) * size if data.label_count > 1 else NULL
    cdef int* end
    for vertex in range(size):
        last = -64
        for head in data.neighbours[data.offset[vertex]:data.offset[vertex + 1]]:
            end = ends + label[head] * size + vertex
            end[0] += (head >> 6 != last >> 6) | (label[head] != label[max(last, 0)])
            add_to_block(blocks, end[0] - 1, head)
            if of_any != NULL:
                of_any[vertex] += head >> 6 != last >> 6
                add_to_block(blocks, of_any[vertex] - 1, head)
            last = head


cdef inline void add_to_block(Block* blocks, int at, int member) noexcept:
    if blocks != NULL:
        blocks[at].word = member >> 6
        blocks[at].bits |= bit(member)
