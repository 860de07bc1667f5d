"""What is precomputed about a data graph, for the engine and the counter."""

from culdesac._core.bits cimport bit, rarely, word_t
from culdesac._core.index cimport (
    Data, Index, Span, first_at_least, neighbours, neighbours_with_label
)


cdef struct Block:
    # One non-empty word of a bitset over the data vertices. A set is an ascending run of blocks.
    word_t bits
    int word


cdef struct Relation:
    # Which data vertices are related to each, such as "has an arc to" or "is joined under label x".
    # Its *row* at a vertex is those of them that have a given label, or `any_label`.
    Data data
    # Bitset (label * thresholds + c): the vertices whose row of that label has more than c members.
    const word_t* more_than
    int thresholds
    # With i = label * size + v, blocks[row[i]:row[i + 1]] are v's row of that label.
    const int* row  # NULL in the large layout, which reads the lists instead
    const Block* blocks
    # In the compact layout, which has nothing for each vertex, the tail of each arc. Else NULL.
    Span tails


cdef class Tables:
    cdef object owner  # of the arrays that `relation` points into
    cdef Relation relation
    cdef size_t nbytes


cdef class Relations:
    cdef object edges
    cdef readonly Index index
    cdef readonly Tables joined
    cdef object built  # tables by their needs, the last used last
    cdef size_t held  # their bytes
    cdef readonly object joins
    cdef tuple cycles  # see cycles.pyx
    cdef object twins
    cdef object lock

    cdef const int* twin_classes(self, terms) except NULL


cdef inline int any_label(const Data* data) noexcept nogil:
    """The label that all data vertices have, for a query vertex that matches every label."""
    return data.label_count


cdef inline int range_start(const Data* data, int label) noexcept nogil:
    return 0 if label == any_label(data) else data.label_start[label]


cdef inline int range_end(const Data* data, int label) noexcept nogil:
    return data.size if label == any_label(data) else data.label_start[label + 1]


cdef inline int range_size(const Data* data, int label) noexcept nogil:
    return range_end(data, label) - range_start(data, label)


cdef inline int first_word(const Data* data, int label) noexcept nogil:
    """Where a label's vertices begin in a bitset over all data vertices."""
    return range_start(data, label) >> 6


cdef inline int end_word(const Data* data, int label) noexcept nogil:
    return (range_end(data, label) + 63) >> 6


cdef inline Span row_at(const Relation* relation, int vertex, int label) noexcept nogil:
    if rarely(relation.tails.items != NULL):
        return compact_row(relation, vertex, label)
    if label == any_label(&relation.data):
        return neighbours(&relation.data, vertex)
    return neighbours_with_label(&relation.data, vertex, label)


cdef inline Span compact_row(const Relation* relation, int vertex, int label) noexcept nogil:
    cdef const Data* data = &relation.data
    cdef Span own = within(relation.tails, vertex, vertex + 1)
    own.items = data.neighbours + (own.items - relation.tails.items)
    return within(own, range_start(data, label), range_end(data, label))


cdef inline Span within(Span span, int start, int end) noexcept nogil:
    cdef int skipped = first_at_least(span.items, span.size, start)
    span = Span(span.items + skipped, span.size - skipped)
    return Span(span.items, first_at_least(span.items, span.size, end))


cdef inline word_t seek_word(Span* row, int word) noexcept nogil:
    """Consume `row` up to the end of `word`, and return its bits in that word."""
    cdef word_t bits = 0
    cdef int skipped
    if row.size and row.items[0] >> 6 < word:
        skipped = first_at_least(row.items, row.size, word << 6)
        row[0] = Span(row.items + skipped, row.size - skipped)
    while row.size and row.items[0] >> 6 == word:
        bits |= bit(row.items[0])
        row.items += 1
        row.size -= 1
    return bits
