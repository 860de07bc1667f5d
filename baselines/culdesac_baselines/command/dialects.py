"""Write a graph as research matchers expect it: vertices from 0, and integer labels."""

from typing import NamedTuple

import numpy as np

from culdesac import InputError
from culdesac_baselines.adapters.frame import Outline


class Dialect(NamedTuple):
    """A file format, as templates for its lines."""

    suffix: str
    header: str
    vertex: str
    divider: str
    edge: str
    labelled_edge: str

    def text(self, graph: Outline) -> str:
        """A pair with several labels has a line for each."""
        edges, template, size = graph.pairs, self.edge, len(graph.labels)
        if graph.kinds is not None:
            joins = zip(edges.tolist(), graph.kinds, strict=True)
            rows = [(*pair, kind) for pair, kinds in joins for kind in sorted(kinds)]
            edges, template = np.array(rows, np.int32).reshape(-1, 3), self.labelled_edge
        sizes = {"vertices": size, "edges": len(edges)}
        degrees = np.bincount(edges[:, :2].ravel(), minlength=size).tolist()
        return "".join(
            [
                self.header.format(**sizes),
                *map(self.vertex.format, range(size), graph.labels, degrees),
                self.divider.format(**sizes),
                *map(template.format, *edges.T.tolist()),
            ]
        )


# A vertex line is given the vertex, its label and its degree; an edge line, the two ends and
# maybe a label.
_E = "e {} {} {}\n"
_DIALECTS = {
    "graph": Dialect(".graph", "t {vertices} {edges}\n", "v {} {} {}\n", "", "e {} {}\n", _E),
    "igraph": Dialect(".igraph", "t 0 {vertices}\n", "v {} {}\n", "", "e {} {} 0\n", _E),
    "gspan": Dialect(".graph", "t # 0\n", "v {} {}\n", "", "e {} {} 0\n", _E),
    "gfu": Dialect(".gfu", "#graph\n{vertices}\n", "{1}\n", "{edges}\n", "{} {}\n", "{} {} {}\n"),
}


def find_dialect(name: str) -> Dialect:
    if name not in _DIALECTS:
        raise InputError(f"unknown format {name!r}; valid formats: {', '.join(_DIALECTS)}")
    return _DIALECTS[name]
