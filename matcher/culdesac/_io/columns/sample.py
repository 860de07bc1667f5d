"""Some rows of a table, seen by column."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from culdesac._io.columns.cells import MISSING, is_fraction, is_number, is_score
from culdesac._labels import without_decimals

Pair = tuple[int, int]
Rows = Sequence[Sequence[str]]

FEW_COLUMNS, FEW_ROWS = 6, 5
MANY = 10  # So many names are not shared by chance, and so many rows not alike.
_MOST_COMPARED = 40  # columns
_DATE = re.compile(r"[12]\d{3}-[01]\d-[0-3]\d")
_NO_NAMES = MISSING - {"na"}


class Column(NamedTuple):
    values: set[str]
    holds: Literal["words", "numbers", "scores"]  # Scores are fractions or mappings, and no names.

    @property
    def are_dates(self) -> bool:
        return all(map(_DATE.match, self.values))


class Sample:
    """`headings` may be empty."""

    def __init__(self, headings: Sequence[str], rows: Rows, width: int) -> None:
        self.headings, self.rows, self.width = headings, rows, width
        self.columns = [_column(rows, at) for at in range(max(min(width, _MOST_COMPARED), 2))]

    def pairs(self, pair: Pair) -> list[tuple[str, str]]:
        return [(row[pair[0]], row[pair[1]]) for row in self.rows if len(row) > max(pair)]

    def shared(self, pair: Pair) -> int:
        return len(self.columns[pair[0]].values & self.columns[pair[1]].values)

    def are_words(self, pair: Pair) -> bool:
        return all(self.columns[at].holds == "words" for at in pair)

    def is_varied(self, pair: Pair) -> bool:
        """Two columns of classes or of flags share values too, but in few combinations."""
        return len(set(self.pairs(pair))) > min(len(self.rows) / 2, 5 * MANY)


def _column(rows: Rows, at: int) -> Column:
    cells = {row[at] for row in rows if len(row) > at}
    values = {without_decimals(cell) for cell in cells if cell.lower() not in _NO_NAMES}
    if any(not is_score(cell) or cell.count(".") > 1 for cell in values):
        return Column(values, "scores" if all(cell[0] == "{" for cell in values) else "words")
    if not values or any(map(is_fraction, values)):
        return Column(values, "words" if cells == {"-"} else "scores")
    return Column(values, "numbers" if any(map(is_number, values)) else "words")


def called(pair: Pair) -> str:
    return f"columns {pair[0] + 1} and {pair[1] + 1}"
