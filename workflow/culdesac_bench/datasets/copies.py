"""Seeded copies of a graph: with fewer edges, with random labels, or with its vertices shuffled.

Each numbers the vertices from 0, and keeps the directions, edge labels and loops.
"""

from collections.abc import Hashable, Sequence
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from culdesac import Graph, InputError


def keep_edges(graph: Graph, share: float, seed: int) -> Graph:
    """All vertices, and that share of the edges. A smaller share has a part of a larger one's."""
    ends, kinds = _edges(graph)
    kept = _order(len(ends), seed, 0)[: round(share * len(ends))]
    return _graph(graph, graph.labels, ends[kept], kinds and [kinds[row] for row in kept])


def random_labels(graph: Graph, count: int, seed: int) -> Graph:
    """The labels 0 to `count` - 1 in place of its own, equally common and placed at random."""
    if count > len(graph):
        raise InputError(f"{len(graph):,} vertices cannot carry {count:,} labels")
    return _graph(graph, (_order(len(graph), seed, 1) % count).tolist(), *_edges(graph))


def shuffle(graph: Graph, seed: int) -> Graph:
    """The same graph with its vertices in a random order."""
    places, (ends, kinds) = _order(len(graph), seed, 2), _edges(graph)
    labels = [graph.labels[vertex] for vertex in np.argsort(places).tolist()]
    return _graph(graph, labels, places[ends], kinds)


def _order(count: int, seed: int, stream: int) -> NDArray[np.int32]:
    """NumPy keeps a RandomState the same in every version. Each kind of copy has its own stream."""
    return np.random.RandomState([seed, stream]).permutation(count).astype(np.int32)


def _edges(graph: Graph) -> tuple[NDArray[np.int32], list[Hashable] | None]:
    """The ends and labels of the edges and loops. One label on all of them says nothing."""
    loops = np.array([(at, at) for at, _ in graph.loops], np.int32).reshape(-1, 2)
    kinds = [*graph.edge_labels, *(kind for _, kind in graph.loops)] if graph.edge_labels else []
    return np.concatenate([graph.edges, loops]), kinds if len(set(kinds)) > 1 else None


def _graph(
    model: Graph, labels: Sequence[Hashable], ends: NDArray[np.int32], kinds: list[Hashable] | None
) -> Graph:
    by_vertex = dict(enumerate(labels))
    return Graph(cast(Any, ends), by_vertex, model.directed, kinds, vertices=range(len(model)))
