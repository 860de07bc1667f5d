"""Work out where an edge table's rows start and which columns hold the names.

Tables do not say whether they have a header, and to mistake one for an edge changes the answer.
So the first row is judged on evidence, and where there is none the user is asked.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from culdesac._formats.table import SPACES, Row, Table

_THINGS = "node|vertex|gene|protein|interactor|partner|symbol|name|id|user|item|entity|orf"
_ROLES = "source|target|from|to|src|dst|dest|destination|bait|prey|head|tail|start|end|parent|child"
_NAME_HEADING = re.compile(
    rf"(?:official|preferred|entrez|uniprot|first|second)?(?:{_THINGS}|{_ROLES})+[ab12]?"
    rf"(?:{_THINGS})*"
)
_ROLE_HEADING = re.compile(rf"(?:{_THINGS})?(?:{_ROLES})(?:{_THINGS})*")
_SCORE_HEADING = re.compile(r"|id|index|.*(?:weight|score|confidence|value|time|timestamp|date)")
_NUMBER = re.compile(r"[-+]?(?:[0-9][0-9.,]*|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?\s?%?")
_FRACTION = re.compile(r"-?[01][.,][0-9]+")
_MISSING = {"", "na", "n/a", "nan", "null", "none", "-", "inf"}
_SIF_KINDS = {"pp", "pd", "interacts", "interacts_with", "interacts with"}
MOST_TITLE_ROWS = 10


@dataclass(frozen=True)
class Layout:
    """Edges start on `first_line`. `headings` is empty, or has an entry for each column."""

    first_line: int
    headings: list[str]
    columns: tuple[int, int]


def plain(heading: str) -> str:
    """A heading without case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", heading).lower()


def is_name_heading(cell: str) -> bool:
    """Whether this is what people write above a column of vertex names."""
    return bool(_NAME_HEADING.fullmatch(plain(cell)[:40]))


def is_score(cell: str) -> bool:
    """Whether this is a number, or stands for a missing one."""
    return bool(_NUMBER.fullmatch(cell)) or cell.lower() in _MISSING


def header_remedy(table: Table) -> str:
    """How to settle whether the first row is a header."""
    spell = table.source.options.spell
    return f"pass {spell('header', True)} or {spell('header', False)}"


def find_layout(table: Table) -> Layout:
    """Skip any title, and find the header and the two name columns."""
    options = table.source.options
    start = _first_row(table)
    line, cells = table.sample[start]
    later = [row for _, row in table.sample[start + 1 :]]
    has_header = options.header
    if has_header is None and _asks_for_headings(options.columns):
        if commented := _commented_headings(table, line):
            return Layout(line, commented, _columns(table, line, commented, later))
        has_header = True
    if has_header is None:
        has_header = _is_header(table, (line, cells), later)
    if has_header:
        # R writes row names, and no heading for them.
        unnamed = bool(later) and all(
            len(row) == len(cells) + 1 and row[0] == str(number)
            for number, row in enumerate(later, 1)
        )
        headings = [""] * unnamed + cells
        return Layout(line + 1, headings, _columns(table, line, headings, later))
    if start:
        table.source.warn(table.sample[0][0], "skipped this line as a title, since it is no edge")
    return Layout(line, [], _columns(table, line, [], [cells, *later]))


def _first_row(table: Table) -> int:
    """The index of the first row below any title."""
    width = table.width
    for index, row in enumerate(table.sample[:MOST_TITLE_ROWS]):
        if table.source.options.header is not False and _has_known_headings(table, row):
            return index
        if len(row[1]) > 1 and _recurs(table, row):
            break
    for index, row in enumerate(table.sample[:MOST_TITLE_ROWS]):
        cells = row[1]
        is_long = table.delimiter == SPACES and len(cells) > width and not is_score(cells[-1])
        is_prose = is_long or (
            row[0] in table.untabbed and len(cells[0]) > 2 and cells[0].isalpha()
        )
        if len(cells) > 1 and (not is_prose or _recurs(table, row)):
            return index
    line, cells = table.sample[0]
    raise table.source.error(
        line,
        f"expected two vertex names, not {' '.join(cells)[:60]!r}; if another character "
        f"separates them, pass for example {table.source.options.spell('delimiter', ':')}",
    )


def _has_known_headings(table: Table, row: Row) -> bool:
    line, cells = row
    known = [cell for cell in cells if is_name_heading(cell)]
    if len(known) < 2 or _recurs(table, (line, known), besides=cells):
        return False
    # `node1 node2` is an edge if other vertices are named like that.
    stems = {cell[:-1] for cell in known if not _ROLE_HEADING.fullmatch(plain(cell))}
    others = (name for _, other in table.sample if other != cells for name in other[:2])
    return not any(re.sub(r"(\d+|.)$", "", name) in stems for name in others)


def _recurs(table: Table, row: Row, besides: list[str] | None = None) -> bool:
    """Whether one of the row's first two cells is in a later row that is no copy of it."""
    line, cells = row
    names = {name for name in cells[:2] if name and table.source.text.count(name.encode()) > 1}
    return bool(names) and any(
        number > line and not names.isdisjoint(other) and other != (besides or cells)
        for number, other in table
    )


def _is_header(table: Table, row: Row, later: list[list[str]]) -> bool:
    line, cells = row
    if _has_known_headings(table, row):
        return bool(later) or any(_ROLE_HEADING.fullmatch(plain(cell)) for cell in cells)
    if not later:
        return False
    remedy = header_remedy(table)
    if [plain(cell) for cell in cells[:2]] in (["source", "target"], ["from", "to"]):
        raise table.source.error(line, f"this looks like a header, but names a vertex; {remedy}")
    if not cells[0] and len(cells) > 2:  # pandas writes its index under an empty heading.
        return True
    for column in range(2, len(cells)):
        scores = [other[column] for other in later if len(other) > column]
        if any(map(_NUMBER.fullmatch, scores)) and all(map(is_score, scores)):
            return not is_score(cells[column])
    if len(cells) > 2 and any(_SCORE_HEADING.fullmatch(plain(c)) for c in cells if c.isalpha()):
        return not _recurs(table, row)
    if any(name[:1].isdigit() for name in cells[:2]) or _recurs(table, row):
        return False
    names = [name for other in later for name in other[:2]]
    if all(map(_NUMBER.fullmatch, names)):
        return True
    doubt = f"{cells[0]!r} and {cells[1]!r} occur in no other row, so they may be a header"
    if {_shape(name) for name in cells[:2]}.isdisjoint(map(_shape, names)):
        raise table.source.error(line, f"{doubt} or an edge; {remedy}")
    are_words = all(name.isalpha() and len(name) > 2 for name in cells[:2])
    if are_words or "".join(cells[:2]).lower() in ("uv", "ij", "xy"):
        table.source.warn(line, f"{doubt}; they were read as an edge, so to be sure {remedy}")
    return False


def _shape(name: str) -> tuple[bool, bool, bool]:
    return name.isupper(), name.islower(), any(map(str.isdigit, name))


def _asks_for_headings(columns: Sequence[str | int] | None) -> bool:
    return any(isinstance(column, str) for column in columns or ())


def _commented_headings(table: Table, first_line: int) -> list[str]:
    """The header that databases such as STRING and BioGRID write as a comment, if it is one."""
    headings = table.split(table.comments.get(first_line - 1, "").lstrip("#%/"))
    asked = {plain(str(column)) for column in table.source.options.columns or ()}
    return headings if asked <= set(map(plain, headings)) else []


def _columns(
    table: Table, line: int, headings: list[str], rows: list[list[str]]
) -> tuple[int, int]:
    options = table.source.options
    if options.columns is not None:
        found = [column_index(table, line, headings, column) for column in options.columns]
        if len(found) != 2 or found[0] == found[1]:
            raise table.source.error(None, f"name two different columns, not {options.columns!r}")
        return found[0], found[1]
    roles = [i for i, heading in enumerate(headings) if _ROLE_HEADING.fullmatch(plain(heading))]
    names = [i for i, h in enumerate(headings) if is_name_heading(h) and plain(h) != "id"]
    for found in (roles, names):
        if len(found) >= 2:
            return found[0], found[1]
    others = [
        i for i, heading in enumerate(headings) if not _SCORE_HEADING.fullmatch(plain(heading))
    ]
    if len(others) >= 2 and others[:2] != [0, 1]:
        return others[0], others[1]
    _check_name_columns(table, line, rows, bool(headings))
    return 0, 1


def _check_name_columns(table: Table, line: int, rows: list[list[str]], headed: bool) -> None:
    """Stop where the first two of several columns do not look like the two ends of an edge."""
    spell = table.source.options.spell
    wide = [row for row in rows if len(row) > 2]
    if not wide:
        return
    remedy = f"say which columns hold the names, such as {spell('columns', (1, 2))}"
    for column in (0, 1):
        if all(_FRACTION.fullmatch(row[column]) for row in wide):
            raise table.source.error(line, f"{wide[0][column]!r} looks like a score; {remedy}")
    first, middle, last = ({row[column] for row in wide} for column in range(3))
    ends_in_names = not all(map(is_score, last)) and len(middle) < len(last)
    is_kind = middle.isdisjoint(first | last) and not any(map(is_score, middle))
    if is_kind and (ends_in_names or middle <= _SIF_KINDS):
        sif = "" if headed else f"pass {spell('format', 'sif')} if it is, or "
        raise table.source.error(
            line, f"{wide[0][1]!r} may be a kind of edge, as in SIF; {sif}{remedy}"
        )


def column_index(table: Table, line: int, headings: list[str], column: str | int) -> int:
    """The index of a column given by its heading, or by its number from 1."""
    if isinstance(column, int):
        if column < 1:
            raise table.source.error(None, f"columns are numbered from 1, so {column} is none")
        return column - 1
    for same in (str, plain):
        if same(column) in (known := list(map(same, headings))):
            return known.index(same(column))
    listed = ", ".join(map(repr, headings[:20])) or "none"
    raise table.source.error(line, f"no column is called {column!r}; the headings are {listed}")
