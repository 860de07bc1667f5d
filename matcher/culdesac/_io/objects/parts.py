"""A graph taken apart, whatever it came in."""

import sys
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from culdesac._columns import NO_COLUMNS, Columns, Given, Makers
from culdesac._edges import Ints, canonical
from culdesac._errors import InputError
from culdesac._graph import Graph, Origin
from culdesac._labels import coded, no_labels


class _Unsaid(str):
    """A default that can be told from the same text given by a caller."""


DEFAULT_LABEL = "label"
DEFAULT_EDGE_LABEL: str = _Unsaid("label")


class Parts(NamedTuple):
    """`ends` holds positions in `vertices`. The labels run parallel to those two."""

    vertices: Sequence[Hashable]
    ends: Ints
    directed: bool = False
    labels: Sequence[Hashable] | None = None
    edge_labels: Sequence[Hashable] | None = None
    is_edge_list: bool = False  # whether the vertices only come from the edges
    # These four are as in `Origin`.
    node_attributes: tuple[str, ...] = ()
    edge_attributes: tuple[str, ...] = ()
    name: str | None = None
    unusable: tuple[str, ...] = ()
    kept: NDArray[np.bool_] | None = None  # which rows of a table are edges, unless all are
    vertex_data: Makers = NO_COLUMNS.makers
    edge_data: Makers = NO_COLUMNS.makers

    def fill(self, graph: Graph) -> Graph:
        """Make `graph`, which is new, of these parts."""
        labels = no_labels(len(self.vertices)) if self.labels is None else coded(self.labels)
        kinds, codes = ((), None) if self.edge_labels is None else coded(self.edge_labels)
        edges = canonical(self.ends, self.directed, kinds, codes)
        graph._fill(self.vertices, *labels, edges, self.origin())
        graph._given = Given(self.ends, codes, Columns(self.vertex_data), Columns(self.edge_data))
        return graph

    def origin(self) -> Origin:
        return Origin(None, self.node_attributes, self.edge_attributes, self.name, self.unusable)


def is_of(value: object, module: str, *classes: str) -> bool:
    """Whether `value` is of one of these classes of a module."""
    found = sys.modules.get(module)
    return isinstance(value, tuple(getattr(found, n) for n in classes if hasattr(found, n)))


def numbered(edges: Iterable[Any], first: Iterable[Hashable] = ()) -> Parts:
    """Pairs of names, with the vertices in order of first mention after those of `first`."""
    position = {name: at for at, name in enumerate(dict.fromkeys(first))}
    ends = []
    for edge in edges:
        try:
            if type(edge) is dict:  # It would give its keys.
                raise TypeError
            tail, head = edge
        except (TypeError, ValueError):
            raise InputError(f"an edge must be a pair of vertices, not {edge!r}") from None
        ends.append(position.setdefault(tail, len(position)))
        ends.append(position.setdefault(head, len(position)))
    return Parts(tuple(position), np.array(ends, np.int32).reshape(-1, 2), is_edge_list=True)


def with_gaps_as_none(values: Any) -> list[Any]:
    """The entries of a Series, an array or any iterable, where None stands for a missing one."""
    if is_of(values, "pandas", "Series", "Index"):
        return [None if gap else v for v, gap in zip(values.tolist(), values.isna(), strict=True)]
    listed = values.tolist() if isinstance(values, np.ndarray) else values
    return [None if isinstance(v, float) and v != v else v for v in listed]
