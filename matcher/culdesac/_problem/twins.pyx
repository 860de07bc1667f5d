"""Find twins: data vertices that can be swapped. Only consecutive ones are compared."""

from culdesac._core.index cimport Data, Index, Span, neighbours

import numpy as np


def find_twins(Index index):
    """For each vertex, the first with the same label and neighbours. One entry is spare."""
    classes = np.arange(index.data.size + 1, dtype=np.int32)
    cdef int[::1] twin_class = classes
    cdef int vertex
    for vertex in range(1, index.data.size):
        if are_twins(&index.data, vertex - 1, vertex):
            twin_class[vertex] = twin_class[vertex - 1]
    return classes


cdef bint are_twins(const Data* data, int first, int second) noexcept:
    """They may be each other's neighbours."""
    cdef Span left = neighbours(data, first), right = neighbours(data, second)
    cdef int i
    if data.label[first] != data.label[second] or left.size != right.size:
        return False
    for i in range(left.size):
        if left.items[i] != right.items[i] and (left.items[i] != second or right.items[i] != first):
            return False
    return True


def split_twins(const int[::1] twin_class, Index index, edges):
    """The same classes, cut wherever a swap would not keep the directions and the edge labels."""
    cdef const int[:, ::1] ends = edges.ends
    cdef const int[::1] codes = edges.codes, number = index.number
    cdef const int* position = index.data.position
    firsts = np.where(np.diff(twin_class, prepend=-1), twin_class, 0).astype(np.int32)
    cdef int[::1] first = firsts
    is_later = np.asarray(twin_class) != np.arange(twin_class.shape[0])
    flags = (is_later | np.roll(is_later, -1))[index.number]
    cdef const unsigned char[::1] has_twin = flags.view(np.uint8)
    cdef int row, end, vertex, later
    cdef bint directed = edges.directed
    with nogil:
        for row in range(ends.shape[0]):
            for end in range(2):
                if not has_twin[ends[row, end]]:
                    continue
                vertex = number[ends[row, end]]
                for later in range(vertex, vertex + 2):
                    if first[later] != later and not has_swapped(
                        ends, codes, directed, row, position[later - 1], position[later]
                    ):
                        first[later] = later
    return np.maximum.accumulate(firsts)


cdef bint has_swapped(
    const int[:, ::1] ends, const int[::1] codes, bint directed, int row, int first, int second
) noexcept nogil:
    """Whether the sorted edges include that of `row` with two vertices swapped."""
    cdef int tail = swapped(ends[row, 0], first, second)
    cdef int head = swapped(ends[row, 1], first, second)
    cdef int middle, low = 0, high = ends.shape[0]
    cdef long long order
    if not directed and head < tail:
        tail, head = head, tail
    while low < high:
        middle = low + (high - low) // 2
        order = <long long>(ends[middle, 0] - tail) * (1LL << 32) + (ends[middle, 1] - head)
        if order == 0 and codes is not None:
            order = codes[middle] - codes[row]
        if order == 0:
            return True
        if order < 0:
            low = middle + 1
        else:
            high = middle
    return False


cdef inline int swapped(int vertex, int first, int second) noexcept nogil:
    return second if vertex == first else first if vertex == second else vertex
