"""Collect named vertices and edges, for formats that declare no vertices."""

from array import array

import numpy as np

from culdesac._formats.source import Source
from culdesac._graph import Graph


class Builder:
    """An unlabelled graph whose vertices are in order of first mention."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._positions: dict[str, int] = {}
        self._ends = array("i")

    def __contains__(self, name: str) -> bool:
        return name in self._positions

    def add_vertex(self, name: str, line: int) -> int:
        """The position of a vertex, which may be new."""
        position = self._positions.get(name)
        if position is None:
            position = self._positions[name] = len(self._positions)
            self._source.vertex_lines.append(line)
        return position

    def add_edge(self, first: str, second: str, line: int) -> None:
        """Add an edge and its ends."""
        if first == second:
            self._source.note_loop(first, line)
        self._ends.append(self.add_vertex(first, line))
        self._ends.append(self.add_vertex(second, line))

    def graph(self) -> Graph:
        """What was added."""
        names = tuple(self._positions)
        edges = np.array(self._ends, np.int32).reshape(-1, 2)
        codes = np.zeros(len(names), np.int32)
        return Graph._from_arrays(names, (None,), codes, edges, from_text=True)
