"""Generate query sets that depend on the data graph, the size, the seed and the kind alone."""

from collections.abc import Hashable, Iterator
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from culdesac import Graph, InputError
from culdesac_bench.queries.walk import Walker, component_sizes

KINDS = ("walk", "induced", "perturbed")  # those that are cut from the data graph
CONNECTED = "connected"
ALL_KINDS = (*KINDS, CONNECTED)
MAX_QUERY_SIZE = 1024
_PERTURBING_EDGES = 2
_CONNECTED_GRAPHS = {1: 1, 2: 1, 3: 2, 4: 6, 5: 21, 6: 112, 7: 853}  # by size, in NetworkX's atlas

# One way in which a pair is joined: whether the arc leads back to the first, and a label.
Join = tuple[bool, Hashable]


class _Terrain(NamedTuple):
    """A data graph renumbered by vertex name, so that the order of a file's lines is lost."""

    offset: NDArray[np.longlong]
    neighbours: NDArray[np.int32]
    positions: NDArray[np.intp]
    component_sizes: NDArray[np.int32]


def has_edge_kinds(data: Graph) -> bool:
    """Whether its queries get directions or edge labels. One label on all edges says nothing."""
    return data.directed or len(set(data.edge_labels or ())) > 1


def generate_queries(
    data: Graph, size: int, count: int, seed: int, kind: str = "walk"
) -> Iterator[Graph]:
    """Cut `count` connected queries of `size` vertices from `data`, by random walks.

    A "walk" query keeps the pairs walked, an "induced" one all joined pairs among the visited
    vertices, and a "perturbed" one the pairs walked plus two new ones. A walk ignores directions,
    and a pair keeps all its arcs and labels. The kind "connected" needs no walk: it is every
    connected graph of that size, without labels. Bad arguments raise at once, before the first
    query is asked for.
    """
    check_request(size, count, seed, kind)
    if kind == CONNECTED:
        return islice(_connected_graphs(size), count)
    terrain = _survey(data)
    # Starting again whenever a component is too small comes to never starting in one.
    starts = np.flatnonzero(terrain.component_sizes >= size).astype(np.int32)
    if not len(starts):
        raise InputError(
            f"no query of {size:,} vertices can be cut from the data graph: its largest "
            f"connected component has {terrain.component_sizes.max(initial=0):,}"
        )
    walker = Walker(terrain.offset, terrain.neighbours, starts, size, seed)
    added_edges = _PERTURBING_EDGES if kind == "perturbed" else 0
    cuts = (walker.cut(index, kind == "induced", added_edges) for index in range(count))
    joins = _Joins(data) if has_edge_kinds(data) else None
    return (
        _query(data, terrain.positions[visited].tolist(), pairs, joins) for visited, pairs in cuts
    )


def check_request(size: int, count: int, seed: int, kind: str) -> None:
    """Refuse arguments of `generate_queries` that no graph could serve."""
    if kind not in ALL_KINDS:
        raise InputError(f"unknown query kind {kind!r}; valid kinds: {', '.join(ALL_KINDS)}")
    if kind == CONNECTED and size > max(_CONNECTED_GRAPHS):
        raise InputError(f"connected graphs are listed up to {max(_CONNECTED_GRAPHS)} vertices")
    if not 1 <= size <= MAX_QUERY_SIZE:
        raise InputError(f"a query must have 1 to {MAX_QUERY_SIZE:,} vertices, not {size:,}")
    if kind == "perturbed" and size < _PERTURBING_EDGES + 2:
        raise InputError(
            f"a perturbed query needs at least {_PERTURBING_EDGES + 2} vertices to have room "
            f"for its new edges, not {size}"
        )
    if count < 0:
        raise InputError(f"the number of queries cannot be negative: {count:,}")
    if not 0 <= seed < 2**64:
        raise InputError(f"the seed must be from 0 to 2**64 - 1, not {seed}")


def set_length(size: int, count: int, kind: str) -> int:
    """How many queries `generate_queries` yields when it is asked for `count`."""
    return min(count, _CONNECTED_GRAPHS[size]) if kind == CONNECTED else count


def _connected_graphs(size: int) -> Iterator[Graph]:
    import networkx as nx  # Imported late: it is slow to load, and walks do not need it.

    for shape in nx.graph_atlas_g():
        if len(shape) == size and nx.is_connected(shape):
            yield Graph(shape.edges, vertices=range(size))


def _survey(data: Graph) -> _Terrain:
    order = _order_by_name(data)
    number = np.empty(len(data), np.int64)
    number[order] = np.arange(len(data))
    ends = number[data.edges]
    arcs = (ends << 32 | ends[:, ::-1]).ravel()
    arcs.sort()
    if data.directed or data.edge_labels:  # A pair may have several rows.
        arcs = arcs[np.diff(arcs, prepend=-1) != 0]
    offset = np.searchsorted(arcs, np.arange(len(data) + 1, dtype=np.int64) << 32)
    adjacency = offset.astype(np.longlong), (arcs & 0xFFFFFFFF).astype(np.int32)
    return _Terrain(*adjacency, order, component_sizes(*adjacency))


def _order_by_name(data: Graph) -> NDArray[np.intp]:
    """Positions by length of name, then by name: numbers sort alike as text and as integers."""
    if data.vertices == range(len(data)):
        return np.arange(len(data))
    keys = [(len(name), name) for name in map(str, data.vertices)]
    return np.array(sorted(range(len(data)), key=keys.__getitem__), np.intp)


class _Joins:
    """Finds the arcs and labels between two data vertices."""

    def __init__(self, data: Graph) -> None:
        self._keys = data.edges[:, 0].astype(np.int64) << 32 | data.edges[:, 1]
        self._labels = data.edge_labels if len(set(data.edge_labels or ())) > 1 else None

    def between(self, first: int, second: int) -> list[Join]:
        found: list[Join] = []
        for is_backward, key in ((False, first << 32 | second), (True, second << 32 | first)):
            rows = range(*np.searchsorted(self._keys, [key, key + 1]))
            found += [(is_backward, self._labels[row] if self._labels else None) for row in rows]
        return found


def _query(data: Graph, visited: list[int], pairs: Any, joins: _Joins | None) -> Graph:
    labels = dict(enumerate(map(data.labels.__getitem__, visited)))
    if joins is None:
        return Graph(pairs, labels, vertices=range(len(visited)))
    found = [(a, b, joins.between(visited[a], visited[b])) for a, b in pairs.tolist()]
    # A pair that only the query joins is joined like the first of the others.
    model = next((ways for *_, ways in found if ways), [])
    rows = [
        (*((b, a) if is_backward and data.directed else (a, b)), label)
        for a, b, ways in found
        for is_backward, label in ways or model
    ]
    rows.sort(key=lambda row: (*row[:2], str(row[2])))  # so that the file's order is lost
    return Graph([row[:2] for row in rows], labels, data.directed, [row[2] for row in rows])
