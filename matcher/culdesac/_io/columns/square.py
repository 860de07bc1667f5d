"""Take an adjacency matrix out of its table, and leave its totals behind."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from culdesac._errors import InputError, listed
from culdesac._io.columns.cells import entry, is_entry
from culdesac._io.columns.corner import Corner

Values = NDArray[np.floating]

_FEW_STRAYS = 2  # More names than this on one side alone are vertices, and not remarks.
_TOTAL = re.compile(r"(?i)(.*[\W_])?(row|col|in|out)?(totals?|sums?|all|degree|margin)([\W_].*)?")


class Square(NamedTuple):
    names: Sequence[Any]
    values: Values
    doubt: str | None = None


def square_at(corner: Corner, table: Iterable[Sequence[str]]) -> Square:
    """The entries whose rows and columns have the same names."""
    beside, above, values = _block(corner, table)
    uses = Counter(above)
    column_of = {corner.spelling(name): at for at, name in enumerate(above) if name}
    rows = [at for at, name in enumerate(beside) if corner.spelling(name) in column_of]
    columns = [column_of[corner.spelling(beside[at])] for at in rows]
    if len(set(columns)) < len(rows) or any(uses[above[at]] > 1 for at in columns):
        raise InputError("two rows or two columns of the matrix have the same name")
    own = values[np.ix_(rows, columns)]
    for row, column in np.argwhere(np.isnan(own))[:1]:
        where = f"{beside[rows[row]]!r} and {above[columns[column]]!r}"
        raise InputError(f"the matrix has no number for {where}")
    np.nan_to_num(values, copy=False)
    more_rows = _strays(own.T, beside, rows, lambda at: values[at, columns])
    more_columns = _strays(own, above, columns, lambda at: values[rows, at])
    names = [beside[at] for at in rows]
    strays = [beside[at] for at in more_rows] + [above[at] for at in more_columns]
    doubt = f"names on only one side of the matrix ({listed(list(map(repr, strays)))}) were"
    if len(strays) <= _FEW_STRAYS:
        return Square(names, own, f"{doubt} left out" if strays else None)
    rows, square = rows + more_rows, np.zeros((len(names) + len(strays),) * 2, np.float32)
    square[: len(rows), : len(columns)] = values[np.ix_(rows, columns)]
    square[: len(rows), len(rows) :] = values[np.ix_(rows, more_columns)]
    return Square(names + strays, square, f"{doubt} read as vertices")


def _block(corner: Corner, table: Iterable[Sequence[str]]) -> tuple[list[str], list[str], Values]:
    """The names below the corner, those to its right, and the entries between them."""
    below, start = islice(table, corner.row, None), corner.column + 1
    above, beside, lines = list(next(below))[start - corner.shift :], [], []
    for cells in below:
        beside.append("".join(cells[corner.column : start]))
        line = np.fromiter(map(entry, cells[start : start + len(above)]), np.float32)
        lines.append(np.pad(line, (0, len(above) - len(line))))
    return beside, above, np.array(lines)


def _strays(
    own: Values, names: list[str], taken: list[int], line_at: Callable[[int], Values]
) -> list[int]:
    """The other lines that have a name and numbers, and do not sum up the rows of `own`."""
    totals = own.sum(axis=1), np.count_nonzero(own, axis=1)
    return [
        at
        for at in sorted(set(range(len(names))) - set(taken))
        if names[at] and not _TOTAL.fullmatch(names[at]) and line_at(at).any()
        if not any(np.allclose(line_at(at), total) for total in totals)
    ]


def without_totals(square: Square) -> Square:
    """Leave out an outer row and column that are called totals, and are. If in doubt, warn."""
    names, values, doubt = square
    if len(names) > 2 and _TOTAL.fullmatch(str(names[0])) and not _TOTAL.fullmatch(str(names[-1])):
        turned = without_totals(Square(names[::-1], values[::-1, ::-1], doubt))
        return Square(turned.names[::-1], turned.values[::-1, ::-1], turned.doubt)
    if len(names) < 3 or not (values[-1].any() or values[:, -1].any()):
        return square
    are_sums = [np.isclose(side[:-1].sum(axis=0), side[-1]) for side in (values, values.T)]
    if _TOTAL.fullmatch(str(names[-1])) and np.all(are_sums):
        return Square(names[:-1], values[:-1, :-1], doubt)
    # The first column may number groups, which nobody sums up.
    lasts = zip(are_sums, (values[-1], values[:, -1]), strict=True)
    seems_so = any(is_sum[1:].all() and np.count_nonzero(last) > 3 for is_sum, last in lasts)
    if seems_so or str(names[-1]).lower() == "total":
        doubt = "the matrix seems to have totals, which were read as edges; remove them"
    return Square(names, values, doubt)


def may_be_edges(square: Square) -> bool:
    """pandas numbers the rows and the columns of a few edges just as those of a small matrix."""
    is_small = len(square.names) < 4 and all(map(is_entry, square.names))
    return is_small and not is_like_adjacency(square.values)


def is_like_adjacency(square: NDArray[Any]) -> bool:
    """Whether a square of numbers has a trait that a table of edges would hardly have."""
    square = np.nan_to_num(square)
    is_hollow, is_mirrored = not square.diagonal().any(), (square == square.T).all()
    has_trait = (is_hollow or is_mirrored) if len(square) > 3 else (is_hollow and is_mirrored)
    return bool(has_trait or np.isin(square, (0, 1)).all())
