"""Find the header of a table, below any title.

Tables do not say whether they have one, and to mistake one for an edge changes the answer. So the
first row is judged on evidence, and where there is none the user is asked.
"""

import re
from collections.abc import Sequence

from culdesac._io.columns.cells import is_number, is_score, shape_of
from culdesac._io.columns.headings import (
    MEASURE_HEADING,
    ends_by_heading,
    id_spaces,
    is_name_heading,
    is_role_heading,
    is_score_heading,
    name_columns,
    plain,
)
from culdesac._io.formats.table import SPACES, Row, Table

MOST_TITLE_ROWS = 10
_NUMBERED = re.compile(r"(V|X|Var|(?i:col|column))[12]")  # as R and others head columns
_MOST_COLUMNS = 10**6
_MITAB_COLUMNS = 15
_MITAB_ID = re.compile(r"[\w/ -]+:\S|-$")  # as in uniprotkb:P04637
_MITAB_HEADINGS = ["ID(s) interactor A", "ID(s) interactor B", *[""] * 33, "Negative", *[""] * 10]
_MOST_PREAMBLE_ROWS = 50  # above a header whose headings are known


def header_remedy(table: Table) -> str:
    """How to settle whether the first row is a header."""
    spell = table.source.options.spell
    return f"pass {spell('header', True)} or {spell('header', False)}"


def find_header(table: Table, sample: list[Row]) -> Row:
    """The line where the edges start, and a heading for each column or for none."""
    options, has_header = table.source.options, table.source.options.header
    if sample[2:] and not any(cells[0] for _, cells in sample):  # an empty column
        first_line, headings = find_header(table, [(line, cells[1:]) for line, cells in sample])
        return first_line, headings and ["", *headings]
    start = _first_row(table, sample)
    line, cells = sample[start]
    later = [row for _, row in sample[start + 1 :] if row != cells]
    if has_header is None and len(cells) >= _MITAB_COLUMNS and all(map(_MITAB_ID.match, cells[:2])):
        return line, _MITAB_HEADINGS[: max(table.width, len(cells))]
    if has_header is None and (commented := _commented_headings(table, (line, cells))):
        return line, commented
    if has_header is None:
        has_header = _asks_for_headings(options.columns) or _is_header(table, (line, cells), later)
    if has_header:
        # R writes row names, and no heading for them.
        unnamed = bool(later) and all(
            len(row) == len(cells) + 1 and row[0] == str(number)
            for number, row in enumerate(later, 1)
        )
        return line + 1, [""] * unnamed + cells
    if start:
        table.source.warn(sample[0][0], "skipped this line as a title, since it is no edge")
    return line, []


def _first_row(table: Table, sample: list[Row]) -> int:
    """The index of the first row below any title."""
    width = table.width
    for index, row in enumerate(sample[:_MOST_PREAMBLE_ROWS]):
        if table.source.options.header is not False and _has_known_headings(table, row):
            return index
        if len(row[1]) == width > 1 and (index >= MOST_TITLE_ROWS or _recurs(table, row)):
            break
    for index, row in enumerate(sample[:MOST_TITLE_ROWS]):
        cells = row[1]
        is_long = table.delimiter == SPACES and len(cells) > width and not is_score(cells[-1])
        is_phrase = row[0] in table.untabbed and len(cells[0]) > 2 and cells[0].isalpha()
        if len(cells) > 1 and (not (is_long or is_phrase) or _recurs(table, row)):
            return index
    line, cells = sample[0]
    raise table.source.error(
        line,
        f"expected two vertex names, not {' '.join(cells)[:60]!r}; if another character "
        f"separates them, pass for example {table.source.options.spell('delimiter', ':')}",
    )


def _has_known_headings(table: Table, row: Row) -> bool:
    cells = row[1]
    if len(id_spaces(cells)) > 1 or "shared name" in cells or {"name", "interaction"} <= set(cells):
        return True
    known = [cell for cell in cells if is_name_heading(cell) or _NUMBERED.fullmatch(cell)]
    if len(known) < 2 or _recurs(table, row, known):
        return False
    # `node1 node2` is an edge if other vertices are named like that.
    stems = {cell[:-1] for cell in known if not is_role_heading(cell)}
    places = {0, 1, *map(cells.index, known)}
    rows = (row for _, row in table.sample if not set(known) <= set(row))
    others = (row[at] for row in rows for at in places if row[at:])
    return not any(re.sub(r"(\d+|.)$", "", name) in stems for name in others)


def _recurs(table: Table, row: Row, names: list[str] | None = None) -> bool:
    """Whether one of the first two `names`, or cells, is in a later row that is no copy of it."""
    seen = [set(cells) - {""} for line, cells in table.sample if line <= row[0]]
    found = (other for name in (names or row[1])[:2] if name for other in table.rows_with(name))
    return any(set(other) - {""} not in seen for other in found)


def _is_header(table: Table, row: Row, later: list[list[str]]) -> bool:
    line, cells = row
    if _has_known_headings(table, row):
        return bool(later) or any(is_role_heading(cell) for cell in cells)
    if not later:
        return False
    remedy = header_remedy(table)
    if [plain(cell) for cell in cells[:2]] in (["source", "target"], ["from", "to"]):
        raise table.source.error(line, f"this looks like a header, but names a vertex; {remedy}")
    names = [name for other in later for name in other[:2]]
    # pandas writes its index under an empty heading, and numbers the columns that have no names.
    index = [other[0] for other in later]
    is_index = all(index) and (len(set(index)) == len(index) or all(map(is_number, index)))
    if len(cells) > 2 and not cells[0] and all(cells[2:]) and is_index:
        return True
    if cells == list(map(str, range(len(cells)))) and not any(map(is_number, names)):
        return True
    below = ([other[at] for other in later if other[at:]] for at in range(len(cells)))
    numeric = [at for at, c in enumerate(below) if any(map(is_number, c)) and all(map(is_score, c))]
    # A word above numbers is a heading, unless they may be vertices.
    first = 1 if MEASURE_HEADING.fullmatch(plain(cells[1])) else 2
    if above := [cells[at] for at in numeric if at >= first]:
        return not all(map(is_score, above))
    has_heading = any(
        is_score_heading(cell) or plain(cell) == "label" for cell in cells if cell.isalpha()
    )
    if _recurs(table, row) or (any(name[:1].isdigit() for name in cells[:2]) and not has_heading):
        return False
    if has_heading or all(map(is_number, names)) or (numeric and len(cells) > 2):
        return True
    doubt = f"{cells[0]!r} and {cells[1]!r} occur in no other row, so they may be a header"
    if {shape_of(name) for name in cells[:2]}.isdisjoint(map(shape_of, names)):
        raise table.source.error(line, f"{doubt} or an edge; {remedy}")
    are_words = all(name.isalpha() and len(name) > 2 for name in cells[:2])
    are_words |= len(cells) > 3 and all(
        cell.replace(" ", "").isalpha() and cell[1:] for cell in cells
    )
    if are_words or "".join(cells[:2]).lower() in ("uv", "ij", "xy"):
        table.source.warn(line, f"{doubt}; they were read as an edge, so to be sure {remedy}")
    return False


def _asks_for_headings(columns: Sequence[str | int] | None) -> bool:
    return any(isinstance(column, str) for column in columns or ())


def _commented_headings(table: Table, first: Row) -> list[str]:
    """The header that databases such as STRING and BioGRID write as a comment, if it is one."""
    comment = table.comments.get(first[0] - 1, "").lstrip("#%/").replace('"', "")
    headings = next(iter(table.split(comment.encode())), [])
    columns = table.source.options.columns
    if _asks_for_headings(columns):
        asked = {plain(str(column)) for column in columns or ()}
        return headings if asked <= set(map(plain, headings)) else []
    # Empty cells at the end of a row do not count in its width.
    fits = len(headings) == table.width or (table.delimiter == "\t" and len(headings) > table.width)
    is_known = fits and (ends_by_heading(headings) or name_columns(headings)[1:])
    return headings if is_known and not (columns or _has_known_headings(table, first)) else []


def column_index(table: Table, line: int, headings: Sequence[str], column: str | int) -> int:
    """The index of a column given by its heading, or by its number from 1."""
    if isinstance(column, int):
        if not 1 <= column <= _MOST_COLUMNS:
            raise table.source.error(None, f"there is no column {column}; they count from 1")
        return column - 1
    for same in (str, plain):
        if same(column) in (known := list(map(same, headings))):
            return known.index(same(column))
    listed = ", ".join(map(repr, headings[:20])) or "none"
    raise table.source.error(line, f"no column is called {column!r}; the headings are {listed}")
