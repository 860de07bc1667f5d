"""Write a graph as research matchers expect it: vertices from 0, and integer labels."""

from typing import NamedTuple

import numpy as np

from culdesac import InputError
from culdesac._edges import Ints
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
        edges, template, size = _with_loops(graph), self.edge, len(graph.labels)
        if graph.kinds is not None:
            joins = zip(graph.pairs.tolist(), graph.kinds, strict=True)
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


class Lad:
    """The number of vertices, then each one's degree and neighbours."""

    suffix = ".lad"

    def text(self, graph: Outline) -> str:
        if any(graph.labels) or graph.kinds is not None:
            raise InputError("the format lad holds no labels")
        lists: list[set[int]] = [set() for _ in graph.labels]
        for tail, head in _with_loops(graph).tolist():
            lists[tail].add(head)
            if not graph.directed:
                lists[head].add(tail)
        lines = (" ".join(map(str, [len(near), *sorted(near)])) + "\n" for near in lists)
        return f"{len(lists)}\n{''.join(lines)}"


def _with_loops(graph: Outline) -> Ints:
    return np.concatenate(
        [graph.pairs, np.repeat(np.array(graph.loops, np.int32), 2).reshape(-1, 2)]
    )


# A vertex line is given the vertex, its label and its degree; an edge line, the two ends and
# maybe a label.
_E = "e {} {} {}\n"
_DIALECTS: dict[str, Dialect | Lad] = {
    "graph": Dialect(".graph", "t {vertices} {edges}\n", "v {} {} {}\n", "", "e {} {}\n", _E),
    "igraph": Dialect(".igraph", "t 0 {vertices}\n", "v {} {}\n", "", "e {} {} 0\n", _E),
    "gspan": Dialect(".graph", "t # 0\n", "v {} {}\n", "", "e {} {} 0\n", _E),
    "gfu": Dialect(".gfu", "#graph\n{vertices}\n", "{1}\n", "{edges}\n", "{} {}\n", "{} {} {}\n"),
    "lad": Lad(),
}


def find_dialect(name: str) -> Dialect | Lad:
    if name not in _DIALECTS:
        raise InputError(f"unknown format {name!r}; valid formats: {', '.join(_DIALECTS)}")
    return _DIALECTS[name]
