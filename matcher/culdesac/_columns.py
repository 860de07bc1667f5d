"""Which two columns of a table hold the ends of its edges.

The evidence is a pair of known headings, or two columns that share their names. Without it, the
first two are taken only if no others could be meant.
"""

import re
from collections.abc import Sequence
from itertools import combinations
from typing import Literal, NamedTuple

from culdesac._labels import without_decimals

Pair = tuple[int, int]

KIND_HEADINGS = {
    *("label", "type", "kind", "interaction", "relation", "relationship", "predicate"),
    *("edgelabel", "edgetype", "interactiontype"),
}
MISSING = {"", "na", "n/a", "nan", "null", "none", "-", "inf"}
ARROWS = {"->": True, "-->": True, "=>": True, "--": False, "<->": False}  # whether it is an arc
SIF_KINDS = {"pp", "pd", "interacts", "interacts_with", "interacts with", "-", *ARROWS}

_THINGS = "node|vertex|gene|protein|interactor|partner|symbol|name|id|user|item|entity|orf|person"
_SIDES = (
    *(("source", "target"), ("from", "to"), ("src", "dst"), ("src", "dest"), ("src", "tgt")),
    *(("source", "destination"), ("source", "dest"), ("bait", "prey"), ("head", "tail")),
    *(
        ("subject", "object"),
        ("parent", "child"),
        ("origin", "dest"),
        ("origin", "destination"),
        ("a", "b"),
        ("1", "2"),
        ("start", "end"),
    ),
)
_ONE_WAY = {
    "source",
    "from",
    "src",
    "origin",
}  # These come first in an arc, whichever column they head.
_ROLES = "|".join({side for pair in _SIDES for side in pair if len(side) > 1})
_NAME_HEADING = re.compile(
    r"(?:official|preferred|entrez|uniprot|biogrid|first|second)?"
    rf"(?:{_THINGS}|ids|{_ROLES})+[ab12]?(?:{_THINGS})*"
)
_ROLE_HEADING = re.compile(rf"(?:{_THINGS})?(?:{_ROLES})(?:{_THINGS})*")
_LETTERS = (
    ("n1", "n2"),
    ("v1", "v2"),
    ("a", "b"),
    ("u", "v"),
    ("i", "j"),
    ("var1", "var2"),
    ("row", "col"),
    ("row", "column"),
)
MEASURE_HEADING = re.compile(
    r"weight|score|confidence|value|count|freq|frequency|copies|embeddings"
)
_SCORE_HEADING = re.compile(r"|id|index|.*(?:weight|score|confidence|value|time|timestamp|date)")
_NUMBER = re.compile(r"[-+]?(?:[0-9][0-9.,]*|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?\s?%?")
_FRACTION = re.compile(r"[-+]?(?:[0-9]*[.,][0-9]*[1-9][0-9]*|[0-9.]+[eE]-0*[1-9][0-9]*)")
LIKE_A_MATRIX = "the table is nearly all 0 and 1, like a matrix"
_MOST_COMPARED = 40  # columns
_MANY_SHARED = 10  # More names than this are not shared by chance.


class Choice(NamedTuple):
    """`ends` is None for a refusal. With a `doubt`, `advised` is the likeliest pair."""

    ends: Pair | None
    relation: int | None = None  # the column between the ends of a triple
    doubt: str | None = None
    advised: Pair = (0, 1)


class _Column(NamedTuple):
    values: set[str]
    holds: Literal["words", "numbers", "scores"]


def plain(heading: str) -> str:
    """A heading without case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", heading).lower()


def is_name_heading(cell: str) -> bool:
    """Whether this is what people write above a column of vertex names."""
    return bool(_NAME_HEADING.fullmatch(plain(cell)[:40]))


def is_role_heading(cell: str) -> bool:
    """Whether this heading says which end of an edge is below it."""
    return bool(_ROLE_HEADING.fullmatch(plain(cell)[:40]))


def is_score_heading(cell: str) -> bool:
    return bool(_SCORE_HEADING.fullmatch(plain(cell)) or MEASURE_HEADING.fullmatch(plain(cell)))


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def is_score(cell: str) -> bool:
    """Whether this is a number, or stands for a missing one."""
    return is_number(cell) or cell.lower() in MISSING


def shape_of(name: str) -> tuple[bool, bool, bool]:
    """What the names of one kind of thing tend to have in common."""
    return name.isupper(), name.islower(), any(map(str.isdigit, name))


def find_ends(headings: Sequence[str], rows: Sequence[Sequence[str]], width: int) -> Choice:
    """Judge by the `headings`, if there are any, and by a sample of the rows."""
    columns = [_column(rows, at) for at in range(max(min(width, _MOST_COMPARED), 2))]
    if ends := ends_by_heading(headings):
        return _unless_contradicted(ends, columns, rows)
    is_binary = [column.values <= {"0", "1"} and column.holds != "words" for column in columns]
    if (
        len(rows) * width > 6
        and sum(is_binary) > 2
        and all(is_binary[1:])
        and (is_binary[0] or len(columns[0].values) == len(rows))
    ):
        return Choice(None, doubt=LIKE_A_MATRIX)
    if width <= 2:
        for at, column in enumerate(columns):
            is_measure = at < len(headings) and MEASURE_HEADING.fullmatch(plain(headings[at]))
            is_lone_score = column.holds == "scores" and columns[1 - at].holds != "scores"
            if (is_measure and column.holds != "words") or (
                is_lone_score and not _shared(columns, (0, 1))
            ):
                return Choice(None, doubt=f"column {at + 1} seems to hold scores, not vertices")
        return Choice((0, 1))
    usable = [
        at
        for at, column in enumerate(columns)
        if column.holds != "scores" and not (at < len(headings) and is_score_heading(headings[at]))
    ]
    if len(usable) >= 2:
        return _ends_by_content(columns, usable, rows, bool(headings))
    if _shared(columns, (0, 1)):
        return Choice((0, 1))
    return Choice(None, doubt="no two columns seem to hold vertices")


def _unless_contradicted(
    ends: Pair, columns: list[_Column], rows: Sequence[Sequence[str]]
) -> Choice:
    """`start` and `end` may be times, and `source` a database. Then others share their names."""
    if max(ends) < len(columns) and not _shared(columns, ends):
        for pair in combinations(range(len(columns)), 2):
            is_named = all(columns[at].holds == "words" for at in pair) or pair == (0, 1)
            if is_named and _shared(columns, pair) > 1 and _is_varied(rows, pair):
                doubt = (
                    f"columns {ends[0] + 1} and {ends[1] + 1} were read for their headings, but "
                    f"{pair[0] + 1} and {pair[1] + 1} share names and they do not"
                )
                return Choice(ends, doubt=doubt, advised=pair)
    return Choice(ends)


def ends_by_heading(headings: Sequence[str]) -> Pair | None:
    """Best are twins, such as `Gene A` and `Gene B`, which hold the same kind of name."""
    texts = list(map(plain, headings))
    known = {text: at for at, text in reversed(list(enumerate(texts))) if is_name_heading(text)}
    twins = [
        (left, known[text], known[twin])
        for left, right in _SIDES
        for text in sorted(known, key=lambda text: ("biogridid" not in text, known[text]))
        for at in range(len(text))
        if text.startswith(left, at)
        and (twin := text[:at] + right + text[at + len(left) :]) in known
    ]
    letters = [[texts.index(one) for one in pair] for pair in _LETTERS if set(pair) <= set(texts)]
    letters = (
        letters if len(texts) < 6 else []
    )  # In a wide table, they are any two of its vertices.
    for left, first, second in twins[: 0 if letters[:1] == [[0, 1]] else 1]:
        return (first, second) if left in _ONE_WAY else (min(first, second), max(first, second))
    roles = [at for at, text in enumerate(texts) if is_role_heading(text)]
    names = [at for at, text in enumerate(texts) if is_name_heading(text) and text != "id"]
    if letters[:1] == [[0, 1]]:
        return 0, 1
    # Among many columns, two that are called something like `name` need not be an edge.
    for found in (
        roles,
        names if len(texts) < _MOST_COMPARED or names[:2] == [0, 1] else [],
        *letters,
    ):
        if len(found) >= 2:
            return found[0], found[1]
    return None


def _column(rows: Sequence[Sequence[str]], at: int) -> _Column:
    cells = {row[at] for row in rows if len(row) > at}
    values = {without_decimals(cell) for cell in cells if cell.lower() not in MISSING - {"na"}}
    if any(not is_score(cell) or cell.count(".") > 1 for cell in values):
        is_mapping = all(
            cell.startswith(("{", "'")) or cell.endswith(("}", ",")) for cell in values
        )
        return _Column(values, "scores" if is_mapping else "words")
    if not values or any(map(_FRACTION.fullmatch, values)):
        return _Column(values, "words" if cells == {"-"} else "scores")
    return _Column(values, "numbers" if any(map(is_number, values)) else "words")


def _shared(columns: list[_Column], pair: Pair) -> int:
    return len(columns[pair[0]].values & columns[pair[1]].values)


def _ends_by_content(
    columns: list[_Column], usable: list[int], rows: Sequence[Sequence[str]], is_headed: bool
) -> Choice:
    first = usable[0], usable[1]
    if len(usable) == 2 and (columns[first[0]].holds == columns[first[1]].holds):
        return Choice(first)
    shared = {pair: _shared(columns, pair) for pair in combinations(usable, 2)}
    are_words = all(columns[at].holds == "words" for at in first)
    rivals = [
        pair
        for pair in sorted(shared, key=shared.__getitem__, reverse=True)
        if shared[pair] > 2 * shared[first]
        and (shared[pair] > 1 or columns[pair[1]].holds == "words" or pair[1] == pair[0] + 2)
        and not (are_words and all(columns[at].holds == "numbers" for at in pair))
        and _is_varied(rows, pair)
    ]
    if rivals:
        return _among_rivals(columns, first, rivals, shared, is_headed)
    if _is_row_number(rows, first[0]) and 2 * shared.get((1, 2), 0) > shared[first]:
        return Choice(first, doubt="the first column may only number the rows", advised=(1, 2))
    return Choice(first) if shared[first] else _without_sharing(columns, usable, rows)


def _is_varied(rows: Sequence[Sequence[str]], pair: Pair) -> bool:
    """Two columns of classes or of flags share values too, but in few combinations."""
    seen = {(row[pair[0]], row[pair[1]]) for row in rows if len(row) > pair[1]}
    return len(seen) > min(len(rows) / 2, 5 * _MANY_SHARED)


def _is_row_number(rows: Sequence[Sequence[str]], at: int) -> bool:
    cells = [row[at] for row in rows[:100] if len(row) > at]
    counts = ([str(n) for n in range(start, start + len(cells))] for start in (0, 1))
    has_loops = any(row[0] == row[1] for row in rows[:5] if row[1:])
    return at == 0 and len(cells) > (2 if has_loops else 5) and cells in counts


def _among_rivals(
    columns: list[_Column],
    first: Pair,
    rivals: list[Pair],
    shared: dict[Pair, int],
    is_headed: bool,
) -> Choice:
    """Other columns share far more names than the first two."""
    best = rivals[0]
    left, middle, right = (columns[at] for at in (best[0], best[0] + 1, best[1]))
    are_words = left.holds == right.holds == "words"
    is_triple = best[1] == best[0] + 2 and middle.holds == "words"
    is_triple = is_triple and (are_words or len(middle.values) <= len(right.values))
    is_clear = all(2 * shared[pair] <= shared[best] for pair in rivals[1:])
    if is_clear and (are_words or is_triple):
        return Choice(best, best[0] + 1 if is_triple else None)
    doubt = f"columns {best[0] + 1} and {best[1] + 1} share more values than the first two"
    # Small weights are easily the names of vertices too.
    is_chance = not (is_headed or are_words) and shared[best] < _MANY_SHARED
    if (
        best[1] == best[0] + 2
        and best[1] + 1 < len(columns)
        and _shared(columns, (best[0] + 1, best[1] + 1))
    ):
        is_triple = False  # Each end has two names.
    if is_chance and (columns[first[0]].holds, columns[first[1]].holds) != ("words", "numbers"):
        return Choice(first, doubt=f"{doubt}, which were read", advised=best)
    return Choice(None, best[0] + 1 if is_triple else None, doubt, best)


def _without_sharing(
    columns: list[_Column], usable: list[int], rows: Sequence[Sequence[str]]
) -> Choice:
    """No vertex is at both ends, as in a bipartite graph or a star."""
    first = usable[0], usable[1]
    left, right, *others = (columns[at] for at in usable)
    doubt = "no two columns share a name, so it is unclear which hold the vertices"
    if others and right.holds == "words":
        outer = usable[0], usable[2]
        if right.values <= SIF_KINDS:
            return Choice(outer, usable[1])
        if others[0].holds == "words" and len(right.values) < len(others[0].values):
            return Choice(None, usable[1], doubt, outer)
    words = [column for column in others if column.holds == "words"]
    if any(len(column.values) > max(len(left.values), len(right.values)) for column in words):
        return Choice(None, doubt=doubt, advised=first)
    is_star = (
        len(left.values) == 1 and len(right.values) == len(rows) > 0 and right.holds == "numbers"
    )
    if left.holds == right.holds and is_star and not words:
        return Choice(first)
    if left.holds == right.holds and all(_stands_apart(other, left, right) for other in others):
        return Choice(first)
    doubt += "; the first two were read"
    if others and right.holds == others[0].holds == "words":
        return Choice(first, usable[1], doubt, (usable[0], usable[2]))
    return Choice(first, doubt=doubt, advised=first)


def _stands_apart(other: _Column, left: _Column, right: _Column) -> bool:
    """Whether a further column looks like a weight or a kind of edge, and unlike the names."""
    if other.holds != left.holds or other.holds == "numbers":
        return other.holds != left.holds
    if len(other.values) < min(len(left.values), len(right.values)):
        return True
    looks = [{(shape_of(v), len(v) > 2) for v in column.values} for column in (other, left, right)]
    return looks[0].isdisjoint(looks[1] | looks[2])
