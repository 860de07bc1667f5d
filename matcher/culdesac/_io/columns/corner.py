"""Find a matrix by its names: those above the columns recur beside the rows.

So it may stand under a title, among the headings of groups, and beside its totals.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from culdesac._io.columns.cells import entry, is_entry, is_number
from culdesac._io.columns.sample import Rows
from culdesac._labels import without_decimals

_MOST_ROWS_ABOVE, _MOST_COLUMNS_BESIDE = 12, 4


class Corner(NamedTuple):
    """The row and the column that hold the names."""

    row: int
    column: int
    shift: int  # R writes no cell above the names of the rows.
    spelling: Callable[[str], str]  # under which the two agree


def _as_in_r(name: str) -> str:
    """R mends the names of columns, and leaves those of rows."""
    return re.sub(r"^[VX](?=[0-9._])", "", re.sub(r"[^\w.]", ".", name)).lower()


def find_corner(sample: Rows) -> Corner | None:
    """Where the most names agree, judging by the first rows."""
    width = max(map(len, sample), default=0)
    if width < 3 or len(sample) > 2 * width + _MOST_ROWS_ABOVE:
        return None
    best, most = None, 1
    for spelling in (without_decimals, _as_in_r):
        tops = [list(map(spelling, cells)) for cells in sample[:_MOST_ROWS_ABOVE]]
        # Row numbers come before names, so the last of two equal columns wins.
        for column in reversed(range(min(_MOST_COLUMNS_BESIDE, width - 2))):
            beside = [spelling(cells[column]) if cells[column:] else "" for cells in sample]
            for row, top in enumerate(tops):
                left = list(filter(None, beside[row + 1 :]))
                agreed = set(left).intersection(top)
                if len(agreed) > max(most, len(left) / 2):
                    places = [at for at, name in enumerate(top) if name in agreed]
                    corner = Corner(row, column, max(column + 1 - places[0], 0), spelling)
                    if _is_no_chance(sample, corner, top, places):
                        best, most = corner, len(agreed)
    return best


def _is_no_chance(sample: Rows, corner: Corner, top: list[str], places: list[int]) -> bool:
    """Whether numbers stand below the names that agree, which are at these `places` in `top`."""
    above, below, column = sample[: corner.row], sample[corner.row + 1 :], corner.column
    if corner.shift and len(top) + corner.shift != max(map(len, below)):
        return False
    top, places = ["?"] * corner.shift + top, [at + corner.shift for at in places]
    body = [cells[at] for cells in below[:9] for at in places if cells[at:]]
    numbered = sum(any(map(is_number, cells[1:])) for cells in (*above, top[:column]))
    if not all(is_entry(top[at]) for at in places):
        is_numeric = sum(map(is_entry, body)) >= 0.8 * len(body)
        return numbered < 2 and (is_numeric or (not top[column] and len(places) > 3))
    # The first row of a symmetric matrix agrees with its first column too. So numbers are only
    # names if they come first, every row and column has its own, and they are unlike the entries.
    heads = [entry(name) for name in top[places[0] :] if is_entry(name)]
    beside = [cells[column] for cells in below if any(map(is_number, cells[column:]))]
    beside = list(filter(is_entry, beside))
    agree = len(places) == len(beside) == len(set(beside)) >= min(len(heads), 100)
    is_full = len(places) > 4 and {len(cells) for cells in below[: len(beside)]} == {len(top)}
    are_apart = set(np.diff(heads)) == {1} or all(entry(cell) < min(heads) for cell in body)
    is_set_off = not is_number(top[column]) or (is_full and are_apart)
    before = [cells[0] for cells in above if corner.shift] + top[:column]
    is_first = not numbered and not any(map(is_number, before))
    are_whole = all(name.is_integer() for name in heads) or all(map(all, below))
    return agree and is_set_off and is_first and are_whole and all(map(is_entry, body))
