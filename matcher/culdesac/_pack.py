"""Many graphs in one set of arrays, since a `Graph` of its own costs more than a molecule."""

from array import array
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from culdesac._choices import has_several
from culdesac._columns import Given
from culdesac._edges import Edges, Ints, canonical
from culdesac._errors import InputError
from culdesac._graph import Graph, Origin
from culdesac._labels import ANY, in_order_of_use, recoded

Starts = NDArray[np.int64]

_MOST_ITEMS = 10**9  # Vertices, and edges from both their ends, are counted in 32 bits.


@dataclass(frozen=True)
class Pack:
    """Graph i owns the vertices and the edges from its entries in the starts up to the next.

    `ends` counts within each graph, and may hold loops and repeats. `vertices` has the vertex
    names of each graph, and `origins` its notation and its name.
    """

    vertex_starts: Starts
    label_names: Sequence[Hashable]
    label_codes: Ints
    edge_starts: Starts
    ends: Ints
    edge_label_names: Sequence[Hashable]
    edge_codes: Ints
    directed: bool
    vertices: Sequence[Sequence[Hashable]]
    origins: Sequence[Origin]

    def __len__(self) -> int:
        return len(self.origins)

    def __iter__(self) -> Iterator[Graph]:
        return map(self.graph, range(len(self)))

    def all_edges(self) -> Edges:
        """Those of all the graphs, with the vertices numbered on from one graph to the next."""
        shifts = np.repeat(self.vertex_starts[:-1].astype(np.int32), np.diff(self.edge_starts))
        ends = self.ends + shifts[:, None]
        return canonical(ends, self.directed, self.edge_label_names, self.edge_codes)

    def graphs(self, keeps_order: bool) -> Iterator[Graph]:
        return (self.graph(at, keeps_order) for at in range(len(self)))

    def graph(self, at: int, keeps_order: bool = False) -> Graph:
        own = slice(*self.vertex_starts[at : at + 2])
        rows = slice(*self.edge_starts[at : at + 2])
        kinds = in_order_of_use(self.edge_label_names, self.edge_codes[rows])
        graph = Graph._from_arrays(
            self.vertices[at],
            *in_order_of_use(self.label_names, self.label_codes[own]),
            canonical(self.ends[rows], self.directed, *kinds),
            self.origins[at],
        )
        graph._given = Given(self.ends[rows], kinds[1]) if keeps_order else None
        return graph


def packed(parts: Iterable[Graph | Pack]) -> Pack:
    """All these graphs in one pack. Labels are compared as text if some came from a file."""
    labels: dict[Hashable, int] = {}
    edge_labels: dict[Hashable, int] = {}
    label_codes, edge_codes, ends = array("i"), array("i"), array("i")
    sizes, edge_counts = [0], [0]
    directions: dict[bool, int] = {}
    declared: dict[bool, int] = {}  # by graphs without edges, which go with either kind
    vertices: list[Sequence[Hashable]] = []
    origins: list[Origin] = []
    for part in parts:
        if isinstance(part, Graph):
            part = _alone(part)
        label_codes.frombytes(_as_known(labels, part.label_names, part.label_codes))
        edge_codes.frombytes(_as_known(edge_labels, part.edge_label_names, part.edge_codes))
        ends.frombytes(part.ends.tobytes())
        sizes += (part.vertex_starts[1:] - part.vertex_starts[:-1]).tolist()
        edge_counts += (part.edge_starts[1:] - part.edge_starts[:-1]).tolist()
        (directions if len(part.ends) else declared).setdefault(part.directed, len(origins))
        vertices += part.vertices
        origins += part.origins
    if len(directions) > 1:
        raise InputError(
            f"a collection cannot hold both directed and undirected graphs, such as numbers "
            f"{directions[True]} and {directions[False]}; make them alike, or ignore directions"
        )
    if max(len(label_codes), len(edge_codes)) > _MOST_ITEMS:
        raise InputError(f"a collection may have at most {_MOST_ITEMS:,} vertices, and edges")
    as_text = any(origin.notation for origin in origins)
    return Pack(
        np.cumsum(sizes),
        *_merged(labels, label_codes, as_text),
        np.cumsum(edge_counts),
        np.asarray(ends, np.int32).reshape(-1, 2),
        *_merged(edge_labels, edge_codes, as_text),
        True in (directions or declared),
        vertices,
        origins,
    )


def _alone(graph: Graph) -> Pack:
    edges = graph._edges
    ends, codes = edges.with_loops()
    return Pack(
        np.array([0, len(graph)]),
        graph._label_names,
        graph._label_codes,
        np.array([0, len(ends)]),
        ends,
        edges.label_names,
        codes,
        edges.directed,
        [graph.vertices],
        [graph._origin],
    )


def _as_known(known: dict[Hashable, int], names: Sequence[Hashable], codes: Ints) -> bytes:
    if not len(codes):
        return b""
    return np.array([known.setdefault(n, len(known)) for n in names], np.int32)[codes].tobytes()


def _merged(
    known: Iterable[Hashable], codes: "array[int]", as_text: bool
) -> tuple[Sequence[Hashable], Ints]:
    """Make one label of 7 and "7", if files are involved."""
    names = tuple(known)
    texts = [
        name if name is None or name is ANY or has_several([name]) else str(name) for name in names
    ]
    if not as_text or len(set(texts)) == len(names):
        return names or (None,), np.asarray(codes, np.int32)
    return recoded(texts, np.asarray(codes, np.int32))
