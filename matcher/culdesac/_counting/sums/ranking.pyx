"""The loops that rank a data graph."""

from culdesac._counting.sums.meter cimport cells

import numpy as np


def degrees_of(pairs, int size):
    found = np.zeros(size, np.int32)
    cdef int* degrees = <int*>cells(found)
    cdef const int* ends = <int*>cells(pairs)
    cdef size_t count = 2 * len(pairs)
    cdef int end
    with nogil:
        for end in ends[:count]:
            degrees[end] += 1
    return found


def upward_keys(pairs, ranks):
    """For each pair, its lower rank << 32 | its higher rank."""
    found = np.empty(len(pairs), np.longlong)
    cdef long long* keys = <long long*>cells(found)
    cdef const int* ends = <int*>cells(pairs)
    cdef const int* rank = <int*>cells(ranks)
    cdef size_t at, count = len(pairs)
    cdef long long first, second
    with nogil:
        for at in range(count):
            first, second = rank[ends[2 * at]], rank[ends[2 * at + 1]]
            keys[at] = min(first, second) << 32 | max(first, second)
    return found
