"""Apply a `Layout` to the rows of a table, whose columns are coded: each value is met once."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from culdesac._edges import Ints
from culdesac._errors import InputError
from culdesac._io.columns.cells import ARROWS, JOINED, is_number, is_score, is_zero, mapping_in
from culdesac._io.columns.headings import id_spaces
from culdesac._io.columns.layout import Layout
from culdesac._labels import Coded, coded, in_order_of_use, recoded, without_decimals

Mask = NDArray[np.bool_]

_NO_NAMES = ("-", "N/A")
_GEPHI = {"directed": True, "undirected": False}
_TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_DIRECTIONS = {"type": _GEPHI, "directed": _GEPHI | _TRUTH, "relation": ARROWS}


class Kind(NamedTuple):
    """What a row says of its edge, beside the ends."""

    labels: dict[Hashable, int]  # each with its column; more than one is a conflict
    is_edge: bool = True
    is_arc: bool | None = None


def kind_of(layout: Layout, cells: Iterable[Any]) -> Kind:
    """The meaning of the cells in the columns that have roles. An empty one is None."""
    kind = Kind({})
    for (column, role), cell in zip(layout.roles, cells, strict=False):
        text = "" if cell is None else str(cell)
        if role == "entry" and not is_score(text):
            raise InputError(f"expected a number in column {column + 1}, not {text!r}")
        if role in ("entry", "negative"):
            is_gap = not is_number(text) or is_zero(text)
            if is_gap if role == "entry" else text.lower() == "true":
                return Kind({}, is_edge=False)
        elif (is_arc := _DIRECTIONS.get(role, {}).get(text.lower())) is not None:
            kind = kind._replace(is_arc=is_arc)
        elif role != "directed":
            label = mapping_in(text).get(layout.key) if role == "mapping" else cell
            kind.labels.update({} if label is None else {label: column})
    return kind


@dataclass
class EdgeList:
    """A row of `ends` has two positions in `vertices`. `kept` marks the table's rows among them."""

    vertices: Sequence[Any]
    ends: Ints
    labels: Coded
    kept: Mask | None = None  # None if all are

    def keep(self, rows: Mask) -> None:
        """Drop the other edges, but not their vertices."""
        self.ends = self.ends[rows]
        self.labels = in_order_of_use(self.labels[0], self.labels[1][rows])
        if self.kept is None:
            self.kept = rows
        else:
            self.kept[self.kept] = rows

    def drop_vertex(self, name: str) -> int:
        """Drop a vertex and its edges, and say how many those were."""
        position, before = self.vertices.index(name), len(self.ends)
        self.keep((self.ends != position).all(axis=1))
        self.ends -= self.ends > position
        self.vertices = (*self.vertices[:position], *self.vertices[position + 1 :])
        return before - len(self.ends)

    def rename(self, new_name: Callable[[Any], Hashable]) -> None:
        """Vertices that get the same name become one."""
        self.vertices, places = coded(map(new_name, self.vertices))
        self.ends = places[self.ends]

    def split(self, both_names: Callable[[Any], Iterable[Hashable]]) -> None:
        """Give each vertex one name as a first end, and another as a second end."""
        names = [name for vertex in self.vertices for name in both_names(vertex)]
        sides = (2 * self.ends + np.array([0, 1], np.int32)).ravel()
        self.vertices, ends = in_order_of_use(*recoded(names, sides))
        self.ends = ends.reshape(-1, 2)

    def declare(self, labels: Mapping[Hashable, Any]) -> list[Hashable] | None:
        """Put first the vertices of Neo4j's export, and give the labels of all, if any."""
        self.vertices, places = coded((*labels, *self.vertices))
        self.ends = places[len(labels) :][self.ends]
        found = [str(labels.get(name) or "").removeprefix(":") for name in self.vertices]
        return list(found) if any(found) else None


def edge_list(
    layout: Layout, names: Coded, kinds: Sequence[Kind], codes: Ints
) -> tuple[EdgeList, list[str]]:
    """The edges, and any warnings about their names.

    `names` has two entries for each row, and `codes` the row's place among the `kinds`.
    """
    labels, remarks = [next(iter(kind.labels), None) for kind in kinds], []
    found = EdgeList(names[0], names[1].reshape(-1, 2), recoded(labels, codes))
    if not all(kind.is_edge for kind in kinds):
        found.keep(np.array([kind.is_edge for kind in kinds])[codes])
    marks = _NO_NAMES if layout.headings and not layout.is_verbatim else ()
    for mark in filter(found.vertices.__contains__, marks):
        dropped = found.drop_vertex(mark)
        remarks.append(f"skipped {dropped:,} rows that have {mark!r} in place of a name")
    if layout.drops_decimals and not layout.is_verbatim and decimal_twin(found.vertices):
        found.rename(lambda name: without_decimals(name) if isinstance(name, str) else name)
    if layout.ends[0] == layout.ends[1]:
        found.split(lambda name: _ends_in(str(name), found.labels[0]))
    if (spaces := layout.spaces) and (layout.always_splits or np.isin(*found.ends.T).any()):
        found.split(lambda name: (f"{space}:{name}" for space in spaces))
        if len(id_spaces(layout.headings, only_declared=True)) < 2 and not layout.always_splits:
            kinds_of_id = " and ".join(spaces)
            remarks.append(f"the IDs of {kinds_of_id} were kept apart, as in {found.vertices[0]!r}")
    return found, remarks


def decimal_twin(names: Sequence[Hashable]) -> str | None:
    """A name such as `7.0`, if `7` is one too."""
    texts = set(map(str, names))
    twins = (name for name in texts if without_decimals(name) != name)
    return min((name for name in twins if without_decimals(name) in texts), default=None)


def _ends_in(name: str, interactions: Sequence[Hashable]) -> Sequence[str]:
    """A vertex's name may hold brackets too, so the interaction is looked for first."""
    known = (name.split(f" ({interaction}) ") for interaction in interactions)
    if ends := next((parts for parts in known if len(parts) == 2), None):
        return ends
    if (found := JOINED.fullmatch(name)) and not JOINED.fullmatch(f"- {found[3]}"):
        return found[1], found[3]
    raise InputError(f"expected Cytoscape's 'SOURCE (INTERACTION) TARGET', not {name[:60]!r}")
