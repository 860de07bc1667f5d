"""Collect named vertices and edges, for formats that declare no vertices."""

from array import array

import numpy as np

from culdesac._edges import Ints
from culdesac._formats.source import Source
from culdesac._graph import Graph


class EdgeLabels:
    """The label of each edge in turn. It holds no array while they are all the same."""

    def __init__(self) -> None:
        self._known: dict[str | None, int] = {}
        self._codes = array("i")
        self._count = 0

    def add(self, label: str | None) -> None:
        code = self._known.setdefault(label, len(self._known))
        if len(self._known) > 1:
            self._codes.extend([0] * (self._count - len(self._codes)) + [code])
        self._count += 1

    def coded(self) -> tuple[tuple[str | None, ...], Ints]:
        """The labels, and the place of each edge's among them if there are several."""
        return tuple(self._known), np.array(self._codes, np.int32)


class Builder:
    """An unlabelled graph whose vertices are in order of first mention."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._positions: dict[str, int] = {}
        self._ends = array("i")
        self._edge_labels = EdgeLabels()

    def __contains__(self, name: str) -> bool:
        return name in self._positions

    def add_vertex(self, name: str, line: int) -> int:
        """The position of a vertex, which may be new."""
        position = self._positions.get(name)
        if position is None:
            position = self._positions[name] = len(self._positions)
            self._source.vertex_lines.append(line)
        return position

    def add_edge(self, first: str, second: str, line: int, label: str | None = None) -> None:
        """Add an edge and its ends."""
        self._edge_labels.add(label)
        self._ends.append(self.add_vertex(first, line))
        self._ends.append(self.add_vertex(second, line))

    def graph(self) -> Graph:
        """What was added."""
        names = tuple(self._positions)
        ends = np.array(self._ends, np.int32).reshape(-1, 2)
        edges = self._source.edges(ends, *self._edge_labels.coded())
        return self._source.graph(names, (None,), np.zeros(len(names), np.int32), edges)
