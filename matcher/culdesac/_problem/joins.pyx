"""Find the pairs of data vertices that meet some needs, from only the edges that pass."""

from libc.stdint cimport int64_t

import numpy as np

from culdesac._problem.needs import ANY_EDGE, BACKWARD, EITHER, FORWARD, NOT_BACKWARD, NOT_FORWARD

_DENIED = {NOT_FORWARD: FORWARD, NOT_BACKWARD: BACKWARD}


class Joins:
    """Of one graph, which keeps this object. Its vertices are renumbered by `number`."""

    def __init__(self, graph, number):
        self._edges, self._given, self._number = graph._edges, graph._given, number
        self._by_label, self._all = None, {}

    def meeting(self, needs, only_upward=False):
        """The joined pairs that meet all `needs`, as sorted keys (near << 32 | far)."""
        first, *rest = sorted(needs, key=lambda need: (need[1] == ANY_EDGE, need[0]))
        if first[0] in _DENIED:
            first, rest = (EITHER, ANY_EDGE), [first, *rest]
        keys = sorted_keys(self._ends(first[1]), self._number, first[0], only_upward)
        for way, test in rest:
            found = are_among(keys, self._keys(_DENIED.get(way, way), test))
            keys = keys[~found if way in _DENIED else found]
        return keys

    def looped(self, test):
        """The vertices, ascending, that have a loop which passes."""
        if test.mask:
            ends = self._ends(test)
            vertices = ends[ends[:, 0] == ends[:, 1], 0]
        else:
            vertices, codes = self._edges.loops.T
            vertices = vertices[self._flags(test)[codes]]
        return np.unique(self._number[vertices])

    def _keys(self, way, test):
        if test != ANY_EDGE:
            return sorted_keys(self._ends(test), self._number, way)
        if way not in self._all:  # Each of many small relations may ask for them.
            self._all[way] = sorted_keys(self._edges.ends, self._number, way)
        return self._all[way]

    def _ends(self, test):
        """Those of the edges that pass."""
        edges = self._edges
        ends, codes = edges.ends, edges.codes
        if not test.mask and len(test.codes) == sizeof(int) and codes is not None:
            if self._by_label is None:
                self._by_label = group_by_label(codes, len(edges.label_names))
            rows, start = self._by_label
            code = np.frombuffer(test.codes, np.int32)[0]  # ABSENT gives an empty slice.
            return ends.take(rows[start[code]:start[code + 1]], axis=0)
        flags = self._flags(test)
        if test.mask:
            ends, codes = self._given()[:2] if self._given else edges.with_loops()
            passes = np.unpackbits(np.frombuffer(test.mask, np.uint8), count=len(ends))
            if not flags.all():
                passes &= flags[codes] if len(flags) > 1 else False
            return ends.compress(passes.view(np.bool_), axis=0)
        return ends if flags.all() else ends.compress(flags[codes] if flags.any() else [], axis=0)

    def _flags(self, test):
        """For each edge label, whether it passes."""
        flags = np.full(len(self._edges.label_names) + 1, not test.codes)  # The last is ABSENT's.
        flags[np.frombuffer(test.codes, np.int32)] = True
        return flags[:len(flags) - 1]


cdef sorted_keys(const int[:, ::1] ends, const int[::1] number, int way, bint only_upward=False):
    """Without loops and repeats."""
    cdef bint forward = way != BACKWARD, backward = way != FORWARD
    found = np.empty((forward + backward) * ends.shape[0], np.longlong)
    cdef long long[::1] keys = found
    cdef long long tail, head
    cdef Py_ssize_t at, count = 0, distinct = 0
    with nogil:
        for at in range(ends.shape[0]):
            tail, head = number[ends[at, 0]], number[ends[at, 1]]
            if forward and (tail < head if only_upward else tail != head):
                keys[count] = tail << 32 | head
                count += 1
            if backward and (head < tail if only_upward else tail != head):
                keys[count] = head << 32 | tail
                count += 1
    found[:count].sort()
    for at in range(count):
        keys[distinct] = keys[at]
        distinct += distinct == 0 or keys[distinct] != keys[distinct - 1]
    return found[:distinct].view(np.int64)


cdef are_among(const int64_t[::1] keys, const int64_t[::1] others):
    """For each of `keys`, whether it is in `others`. Both are sorted."""
    found = np.zeros(keys.shape[0], np.uint8)
    cdef unsigned char[::1] flags = found
    cdef Py_ssize_t at, stride, place = 0
    with nogil:
        for at in range(keys.shape[0]):
            stride = 1
            while stride:  # There may be far more of the others.
                if place + stride <= others.shape[0] and others[place + stride - 1] < keys[at]:
                    place, stride = place + stride, 2 * stride
                else:
                    stride >>= 1
            flags[at] = place < others.shape[0] and others[place] == keys[at]
    return found.view(np.bool_)


def marked(const int[::1] offset, const int[::1] heads, const int64_t[::1] keys):
    """For each arc of these sorted lists, whether it is in `keys`, which all are arcs."""
    found = np.zeros(heads.shape[0], np.uint8)
    cdef unsigned char[::1] flags = found
    cdef Py_ssize_t at
    cdef int arc = 0
    with nogil:
        for at in range(keys.shape[0]):
            arc = max(arc, offset[keys[at] >> 32])
            while heads[arc] != <int>(keys[at] & 0x7FFFFFFF):
                arc += 1
            flags[arc] = True
    return found.view(np.bool_)


cdef group_by_label(const int[::1] codes, int label_count):
    """Label l has `rows[start[l]:start[l + 1]]`."""
    found = np.empty(codes.shape[0], np.int32), np.zeros(label_count + 2, np.int32)
    cdef int[::1] rows = found[0], start = found[1]
    cdef int row
    for row in range(codes.shape[0]):
        start[codes[row] + 2] += 1
    np.cumsum(found[1], out=found[1])
    for row in range(codes.shape[0]):
        rows[start[codes[row] + 1]] = row
        start[codes[row] + 1] += 1
    return found
