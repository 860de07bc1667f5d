"""The loops over NetworkX's dictionaries, which would take longer in Python than most searches."""

import numpy as np


def edges_of(tuple nodes, adjacency, bint directed):
    """For each edge among `nodes`, the positions of its ends, and its attributes."""
    cdef dict position = dict(zip(nodes, range(len(nodes))))
    cdef list rows = [adjacency[node] for node in nodes], attributes = []
    found = np.empty((sum(map(len, rows)), 2), np.int32)
    cdef int[:, ::1] ends = found
    cdef int tail, head
    for tail in range(len(nodes)):
        for neighbour, own in rows[tail].items():
            head = position.get(neighbour, -1)
            if head >= (0 if directed else tail):
                ends[len(attributes), 0], ends[len(attributes), 1] = tail, head
                attributes.append(own)
    return found[:len(attributes)], attributes


def classes(list items):
    """One of each class of equal dictionaries, and the class of each. 1 is not 1.0 here."""
    found = np.empty(len(items), np.int32)
    cdef int[::1] codes = found
    cdef list key, samples = []
    cdef dict known = {}
    cdef Py_ssize_t at
    for at in range(len(items)):
        key = []
        for name, value in items[at].items():
            key.extend([name, type(value), value])
        try:
            codes[at] = known.setdefault(tuple(key), len(samples))
        except TypeError:  # Something in it has no hash.
            codes[at] = len(samples)
        if codes[at] == len(samples):
            samples.append(items[at])
    return samples, found


def mappings(const int[:, ::1] rows, tuple nodes, tuple query_nodes):
    """Yield {node: query node} for each row of positions in `nodes`."""
    cdef Py_ssize_t row, column
    for row in range(rows.shape[0]):
        yield {nodes[rows[row, column]]: query_nodes[column] for column in range(rows.shape[1])}
