"""A filter for the kernels that count or sample: each candidate needs a neighbour for each edge."""

from culdesac._core.bits cimport clear_bit, has_bit, lowest_bit, word_t
from culdesac._core.index cimport Span
from culdesac._core.kernel cimport Run, tick
from culdesac._problem.candidates cimport Candidates
from culdesac._problem.relations cimport Relation, row_at


cdef inline int drop_unsupported(
    Run* run, Candidates own, const Relation* relation, int label, const word_t* others
) except -1 nogil:
    """Keep the candidates whose row of `label` meets `others`. Return whether any was dropped."""
    cdef int index, candidate, other, dropped = 0
    cdef word_t word
    cdef Span row
    for index in range(own.first, own.end):
        word = own.bits[index]
        tick(run, 1)
        while word:
            candidate = 64 * index + lowest_bit(word)
            word &= word - 1
            row = row_at(relation, candidate, label)
            tick(run, 4 + row.size)
            for other in row.items[:row.size]:
                if has_bit(others, other):
                    break
            else:
                clear_bit(own.bits, candidate)
                dropped = 1
    return dropped
