"""What the engine precomputes about a data graph."""

from culdesac._core.bits cimport word_t
from culdesac._core.index cimport Index


cdef struct Block:
    # One non-empty word of a bitset over the data vertices. A set is an ascending run of blocks.
    word_t bits
    int word


cdef struct Tables:
    int words  # of a bitset over all data vertices
    # Bitset (label * thresholds + c): the vertices with more than c neighbours of that label.
    const word_t* more_than
    int thresholds
    const int* twin_class  # the first of the vertices with the same label and neighbours
    # With i = label * size + v, blocks[row[i]:row[i + 1]] are v's neighbours of that label.
    const int* row  # NULL in the large layout, which reads the neighbour lists instead
    const Block* blocks


cdef class Catalogue:
    cdef Index index
    cdef Tables tables
