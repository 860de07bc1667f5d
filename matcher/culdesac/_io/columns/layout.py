"""What each column of an edge table means. It is decided once, from a sample, and then frozen."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from culdesac._io.attributes import unused_attributes
from culdesac._io.columns.cells import is_number, is_score, is_zero, mapping_in
from culdesac._io.columns.evidence import Choice
from culdesac._io.columns.headings import KIND_HEADINGS, MEASURE_HEADING, id_spaces, plain
from culdesac._io.columns.sample import Pair, Rows, Sample

# What a column says of an edge. "type" is a label or Gephi's direction, a "relation" is a label or
# an arrow, an "entry" of 0 is no edge, and neither is a "negative" result.
Role = Literal["label", "type", "relation", "mapping", "directed", "entry", "negative"]

_MELTED = re.compile(r"var1,var2,(value|freq)")  # as R writes a matrix in long form
_NEO4J_EXPORT = ("_id", "_labels", "_start", "_end", "_type")
_ROLES: dict[str, Role] = dict.fromkeys(KIND_HEADINGS, "label")
_ROLES |= {"type": "type", "directed": "directed", "negative": "negative"}


@dataclass(frozen=True)
class Layout:
    """`headings` is empty, or has an entry for each column."""

    headings: tuple[str, ...]
    width: int
    ends: Pair  # the same column twice, if it holds both
    roles: tuple[tuple[int, Role], ...] = ()
    key: str = ""  # that of the labels, in a column of mappings
    ignored: tuple[str, ...] = ()  # what else the columns say of the edges
    spaces: tuple[str, str] | None = None  # what each end is, if each is numbered by itself
    always_splits: bool = False  # Otherwise the spaces are only named if the ends share an ID.
    is_verbatim: bool = False  # whether the names are known to be meant as they are written
    drops_decimals: bool = False  # One end is written as 7 and the other as 7.0.
    declares: Pair | None = None  # A row without ends has a vertex and its label there.


def layout_of(
    sample: Sample, choice: Choice, label: int | str | None = None, is_told: bool = False
) -> Layout:
    """Complete the `choice` of the ends. If the user `is_told` us those, less is inferred.

    `label` is the column that the user named for the edge labels, or a key in a column of mappings.
    """
    headings, rows, ends = tuple(sample.headings), sample.rows, choice.ends or (0, 1)
    others = described = [at for at in range(sample.width) if at not in ends]
    if is_export := set(_NEO4J_EXPORT) <= set(headings):  # Its first columns describe vertices.
        described = [headings.index("_type")]
        others = [at for at in others if at > min(ends)]
    roles = _roles(sample, choice, described, label, is_told)
    unused = [at for at in others if roles.get(at) in (None, "mapping")]
    key = label if isinstance(label, str) else ""
    left, right = map(id_spaces(headings, is_told).get, ends)
    spellings = [{"." in row[at] for row in rows if row[at:]} for at in ends]
    return Layout(
        headings,
        sample.width,
        ends,
        tuple(roles.items()),
        key,
        ignored=unused_attributes([_attributes(headings, row, unused) for row in rows[:500]], key),
        spaces=(left, right) if left and right and left != right else None,
        is_verbatim=is_told,
        drops_decimals=sorted(map(sorted, spellings)) == [[False], [True]],
        declares=(headings.index("_id"), headings.index("_labels")) if is_export else None,
    )


def _roles(
    sample: Sample, choice: Choice, others: list[int], label: int | str | None, is_told: bool
) -> dict[int, Role]:
    texts = ["label" if text.endswith(":TYPE") else plain(text) for text in sample.headings]
    after = max(choice.ends or (0, 1)) + 1
    roles = {at: _ROLES[texts[at]] for at in others if texts[at:] and texts[at] in _ROLES}
    if _MELTED.fullmatch(",".join(filter(None, texts))) and not is_told:
        roles[after] = "entry"
    if isinstance(label, str):
        return roles | {after: "mapping"}
    if label is not None or (choice.relation is not None and not choice.doubt):
        marks: dict[int, Role] = {
            at: "directed" if role == "type" else role for at, role in roles.items()
        }
        roles = {at: role for at, role in marks.items() if role != "label"}
        return roles | ({choice.relation or 0: "relation"} if label is None else {label: "label"})
    following = (cell for cell, _ in sample.pairs((after, after)))
    if not (texts or is_told) and any(c[:1].isalpha() and not is_score(c) for c in following):
        roles[after] = "type"
    return roles


def _attributes(headings: Sequence[str], row: Sequence[str], columns: list[int]) -> dict[str, str]:
    """A column without a heading goes by its number."""
    found: dict[str, str] = {}
    for at in columns[:40]:
        if row[at:] and row[at] != "{}":
            name = headings[at] if at < len(headings) else str(at + 1)
            found |= mapping_in(row[at]) or {name: row[at]}
    return found


def zeros_may_be_gaps(layout: Layout, rows: Rows) -> bool:
    """A matrix in long form has a row for each pair, and 0 where there is no edge."""
    at = max(layout.ends) + 1
    values = [row[at] for row in rows if len(row) == at + 1]
    zeros = sum(map(is_zero, values))
    if at in dict(layout.roles) or not 0 < zeros < len(values) == len(rows):
        return False
    left, right = ({row[end] for row in rows} for end in layout.ends)
    size = len(left | right)
    pairs = (size * (size - 1) // 2, size * (size + 1) // 2, size * (size - 1))
    is_full = len(rows) in (*pairs, len(left) * len(right)) or 2 * zeros > len(rows) > 1000
    is_measure = MEASURE_HEADING.fullmatch(plain("".join(layout.headings[at:])))
    return bool(is_measure or is_full) and all(map(is_number, values))
