"""The common neighbours in a data graph: triangles and squares by arc, and pairs that share many.

A graph is given as lists: vertex v owns the arcs from `offset[v]` to `offset[v + 1]`, whose `heads`
ascend. Each cycle is met from its vertex of highest degree (Chiba and Nishizeki 1985).
"""

from libc.stdint cimport int64_t

from culdesac._core.bits cimport prefetch
from culdesac._core.index cimport Data, Index, degree, neighbours
from culdesac._problem.relations cimport Tables

import numpy as np

from culdesac._problem.relations import as_given

cdef enum:
    POLL_STEPS = 1 << 19  # about a millisecond
    MOST_SQUARES = 1 << 29  # A count stops there.
    STEPS_PER_EDGE = 128  # what the close pairs may cost
    MOST_STEPS = 1 << 26
    PAIRS_PER_EDGE = 8  # how many they may be

LEVELS = 2, 3, 4, 6


def opposite_arcs(offset, const int[::1] heads):
    """For each arc, the one that leads back."""
    found = np.empty(heads.shape[0], np.int32)
    cdef int[::1] opposite = found, next_arc = np.array(offset)
    cdef int arc
    with nogil:
        for arc in range(heads.shape[0]):
            opposite[arc] = next_arc[heads[arc]]
            next_arc[heads[arc]] += 1
    return found


def count_triangles(offset, heads, opposite, poll=None):
    """By arc. `poll(steps)` is called now and then, and may raise to end the work."""
    counts = np.zeros(len(heads), np.int32)
    find_triangles(offset, heads, opposite, poll, counts, None)
    return counts


class Apexes:
    """The common neighbours of the ends of each arc, given the `counts` of its triangles.

    The arc from u to w owns the columns from `start[arc]` to `start[arc + 1]` of `lists`. A column
    has an apex, the arc to it from u, and the arc to it from w. The apexes ascend.
    """

    def __init__(self, offset, heads, opposite, counts, poll):
        self.start = np.zeros(len(counts) + 1, np.int32)
        np.cumsum(counts, out=self.start[1:])
        self.lists = np.empty((3, self.start[len(counts)]), np.int32)
        self.nbytes = self.start.nbytes + self.lists.nbytes
        find_triangles(offset, heads, opposite, poll, self.start.copy(), self.lists)


cdef find_triangles(
    const int[::1] offset,
    const int[::1] heads,
    const int[::1] opposite,
    poll,
    int[::1] ends,
    int[:, ::1] lists,
):
    """Advance an arc's place in `ends` for each apex, and write that there unless `lists` is None.

    An edge is scanned from its end of lower degree.
    """
    # By neighbour of `high`, 1 more than the arc to it.
    cdef int[::1] marked = np.zeros(offset.shape[0], np.int32)
    cdef bint is_listing = lists is not None
    cdef bint degrees_ascend = np.all(np.diff(offset, 2) >= 0)  # Then none need be looked up.
    cdef int high, low, down, up, arc, apex, found
    cdef int64_t steps = 0
    with nogil:
        for high in range(offset.shape[0] - 1):
            for arc in range(offset[high], offset[high + 1]):
                marked[heads[arc]] = arc + 1
            for down in range(offset[high], offset[high + 1]):
                low, up, found = heads[down], opposite[down], 0
                if degrees_ascend and low > high:
                    break
                if not (degrees_ascend or is_below(&offset[0], low, high)):
                    continue
                for arc in range(offset[low], offset[low + 1]):
                    apex = heads[arc]
                    if is_listing and marked[apex]:
                        write_apex(lists, ends[down] + found, apex, marked[apex] - 1, arc)
                        write_apex(lists, ends[up] + found, apex, arc, marked[apex] - 1)
                    found += marked[apex] != 0
                ends[down] += found
                ends[up] += found
                steps += 8 + offset[low + 1] - offset[low]
                if steps > POLL_STEPS and poll is not None:
                    with gil:
                        poll(steps)
                    steps = 0
            for arc in range(offset[high], offset[high + 1]):
                marked[heads[arc]] = 0


cdef inline void write_apex(
    int[:, ::1] lists, int column, int apex, int first, int second
) noexcept nogil:
    lists[0, column], lists[1, column], lists[2, column] = apex, first, second


def count_squares(const int[::1] offset, const int[::1] heads, opposite):
    """By arc: the cycles of four edges."""
    found = np.zeros(heads.shape[0], np.int32)
    cdef int[::1] squares = found
    cdef int[:, ::1] memory = np.zeros((2, offset.shape[0]), np.int32)
    cdef Tally paths = Tally(&memory[0, 0], &memory[1, 0], 0)  # from `top`, by their other end
    cdef int top, first, second, middle, others
    with nogil:
        for top in range(offset.shape[0] - 1):
            for first in range(offset[top], offset[top + 1]):
                middle = heads[first]
                if is_below(&offset[0], middle, top):
                    add_to_tally(
                        &paths, Span(&heads[offset[middle]], offset[middle + 1] - offset[middle])
                    )
            for first in range(offset[top], offset[top + 1]):
                middle = heads[first]
                if not is_below(&offset[0], middle, top):
                    continue
                for second in range(offset[middle], offset[middle + 1]):
                    others = paths.count[heads[second]] - 1
                    if others and is_below(&offset[0], heads[second], top):
                        squares[first] = min(squares[first] + others, <int>MOST_SQUARES)
                        squares[second] = min(squares[second] + others, <int>MOST_SQUARES)
            clear_tally(&paths)
    return found + found[opposite]


def close_pairs(graph):
    """For each level that few pairs reach, the tables of those that share so many neighbours.

    Two vertices that share three neighbours need images that share three. In a sparse graph few
    pairs do, so this leads from one hub straight to the next.
    """
    cdef Index index = graph._derived(as_given).index
    cdef const Data* data = &index.data
    steps = sum([<long long>degree(data, vertex) ** 2 for vertex in range(data.size)])
    if steps > min(MOST_STEPS, STEPS_PER_EDGE * <long long>data.edge_count):
        return {}
    for at, least in enumerate(LEVELS):
        if (found := list_pairs(data, least)) is not None:
            keys, shared = found
            return {n: Tables(index.related(keys[shared >= n], False)) for n in LEVELS[at:]}
    return {}


cdef list_pairs(const Data* data, int least):
    """Their sorted keys, and how many each shares; None if there are too many."""
    found = np.empty((2, PAIRS_PER_EDGE * <size_t>data.edge_count + data.size), np.longlong)
    cdef long long[::1] keys = found[0], shared = found[1]
    cdef int[:, ::1] memory = np.zeros((2, data.size + 1), np.int32)
    cdef Tally paths = Tally(&memory[0, 0], &memory[1, 0], 0)
    cdef Py_ssize_t count = 0
    cdef int start, arc, ahead, end
    with nogil:
        for start in range(data.size):
            if count > keys.shape[0] - data.size:
                break
            for arc in range(data.offset[start], data.offset[start + 1]):
                ahead = data.neighbours[min(arc + 8, data.offset[data.size] - 1)]
                prefetch(data.neighbours + data.offset[ahead])
                add_to_tally(&paths, neighbours(data, data.neighbours[arc]))
            for end in paths.reached[:paths.size]:
                if paths.count[end] >= least and end != start:
                    keys[count], shared[count] = <long long>start << 32 | end, paths.count[end]
                    count += 1
                paths.count[end] = 0
            paths.size = 0
    return found[:, np.argsort(found[0, :count])] if count <= keys.shape[0] - data.size else None
