"""Turn rows of positions into dictionaries of names."""


def named_rows(const int[:, ::1] rows, tuple keys, names):
    """Yield {key: name} for each row, whose entries are positions in `names`.

    Copying a dictionary is much cheaper than filling one, and the next row mostly differs in one
    image. So it keeps the last, mends that, and hands out copies.
    """
    cdef dict last = dict.fromkeys(keys)
    cdef Py_ssize_t row, column
    for row in range(rows.shape[0]):
        for column in range(min(rows.shape[1], len(keys))):
            if row == 0 or rows[row, column] != rows[row - 1, column]:
                last[keys[column]] = names[rows[row, column]]
        yield last.copy()


def named_in_each(const int[:, ::1] rows, tuple keys, graphs):
    """The same for rows that each have names of their own, in `graphs`."""
    cdef dict found, empty = dict.fromkeys(keys)
    cdef Py_ssize_t row, column
    for row, names in enumerate(graphs):
        found = empty.copy()
        for column in range(len(keys)):
            found[keys[column]] = names[rows[row, column]]
        yield found
