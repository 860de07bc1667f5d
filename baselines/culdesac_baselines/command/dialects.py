"""Write a graph as research matchers expect it: vertices from 0, and integer labels."""

from typing import NamedTuple

import numpy as np

from culdesac import Graph, InputError


class Dialect(NamedTuple):
    """A file format, as templates for its lines."""

    suffix: str
    header: str
    vertex: str
    divider: str
    edge: str

    def text(self, graph: Graph, labels: list[int]) -> str:
        sizes = {"vertices": len(graph), "edges": len(graph.edges)}
        degrees = np.bincount(graph.edges.ravel(), minlength=len(graph)).tolist()
        return "".join(
            [
                self.header.format(**sizes),
                *map(self.vertex.format, range(len(graph)), labels, degrees),
                self.divider.format(**sizes),
                *map(self.edge.format, *graph.edges.T.tolist()),
            ]
        )


# A vertex line is given the vertex, its label and its degree; an edge line, the two ends.
_DIALECTS = {
    "graph": Dialect(".graph", "t {vertices} {edges}\n", "v {} {} {}\n", "", "e {} {}\n"),
    "igraph": Dialect(".igraph", "t 0 {vertices}\n", "v {} {}\n", "", "e {} {} 0\n"),
    "gspan": Dialect(".graph", "t # 0\n", "v {} {}\n", "", "e {} {} 0\n"),
    "gfu": Dialect(".gfu", "#graph\n{vertices}\n", "{1}\n", "{edges}\n", "{} {}\n"),
}


def find_dialect(name: str) -> Dialect:
    if name not in _DIALECTS:
        raise InputError(f"unknown format {name!r}; valid formats: {', '.join(_DIALECTS)}")
    return _DIALECTS[name]
