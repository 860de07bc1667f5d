"""The functions that say more about the embeddings than their number, without listing them."""

import operator
from collections.abc import Hashable, Mapping
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from culdesac._arguments import AnyGraph, checked_graphs
from culdesac._aside import heeding_signals
from culdesac._conditions import Allowed, EdgeMasks, Pairs, by_position, vertex_of, with_conditions
from culdesac._counting.graphlets.census import SIZES, take_census
from culdesac._counting.graphlets.orbits import ORBITS, count_orbits
from culdesac._counting.graphlets.progress import Progress
from culdesac._counting.policy import AutoCounter
from culdesac._counting.sampling.drawing import Drawing
from culdesac._counting.sampling.estimating import ApproximateCount, approximate
from culdesac._errors import InputError
from culdesac._graph import Graph, without_labels
from culdesac._io.objects import DEFAULT_EDGE_LABEL, DEFAULT_LABEL, as_graph
from culdesac._io.progress import watching
from culdesac._naming import named_rows
from culdesac._request import checked_request


def count_by_vertex(
    data: AnyGraph,
    query: AnyGraph,
    *,
    at: Hashable,
    induced: bool = False,
    timeout: float | None = None,
    label: str | None = DEFAULT_LABEL,
    edge_label: str | None = DEFAULT_EDGE_LABEL,
    where: Allowed | None = None,
    where_edges: EdgeMasks | None = None,
    forbid: Pairs | None = None,
    unique: bool = False,
    threads: int = 1,
    options: Mapping[str, object] | None = None,
) -> NDArray[Any]:
    """For each of `data.vertices`, the embeddings that map the query vertex `at` to it.

    Each entry is what `count` gives with `at` pinned there. The array holds int64, or Python's
    integers if a count is too large for that.

    >>> path = Graph([("a", "b"), ("b", "c"), ("c", "d")])
    >>> count_by_vertex(path, Graph([(0, 1), (1, 2)]), at=1, unique=True).tolist()
    [0, 1, 1, 0]
    """
    data, query = checked_graphs(data, query, label, edge_label)
    allowed, root = by_position(data, query, where), vertex_of(query, "at: the query", at)
    query = with_conditions(data, query, where_edges, forbid, induced)
    request = checked_request(induced, None, timeout, allowed, unique, threads)
    return AutoCounter(data, options).by_vertex(query, request, root)


def orbits(
    data: AnyGraph, size: int, *, timeout: float | None = None, threads: int = 1
) -> NDArray[Any]:
    """The graphlet degree vectors: a row for each of `data.vertices`, and a column for each orbit.

    The graphlets have up to `size` vertices, which gives 15 orbits for 4 and 73 for 5, numbered as
    by Pržulj and in ORCA. Labels, directions and loops are ignored.

    >>> orbits(Graph([("a", "b"), ("b", "c")]), 3).tolist()
    [[1, 1, 0, 0], [2, 0, 1, 0], [1, 1, 0, 0]]
    """
    request = checked_request(True, None, timeout, None, False, threads)
    if _whole(size, "size") not in ORBITS:
        raise InputError(
            f"orbits are numbered for the sizes 2 to 5, not {size}; "
            "a count by vertex gives any one orbit of a larger pattern"
        )
    data, progress = _structure(data), Progress(request.timeout)
    with watching("counting orbits", "%", progress.percent):
        counting = partial(count_orbits, data, int(size), request.threads, progress)
        return heeding_signals(len(data.edges), counting, progress.cancel)


def census(
    data: AnyGraph, size: int, *, timeout: float | None = None, threads: int = 1
) -> dict[tuple[tuple[int, int], ...], int]:
    """The induced copies of every connected pattern of `size` vertices, by the pattern's edges.

    Each is numbered so that its sorted edges are the least possible. The patterns are directed if
    `data` is. Labels and loops are ignored.

    >>> census(Graph([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")]), 3)
    {((0, 1), (0, 2)): 2, ((0, 1), (0, 2), (1, 2)): 1}
    """
    request, data = checked_request(True, None, timeout, None, False, threads), _structure(data)
    if _whole(size, "size") not in (sizes := SIZES[data.directed]):
        kind = "a directed" if data.directed else "an undirected"
        raise InputError(f"the census of {kind} graph has sizes 3 to {sizes[-1]}, not {size}")
    progress = Progress(request.timeout)
    with watching("taking the census", "%", progress.percent):
        counting = partial(take_census, data, int(size), request.threads, progress)
        return heeding_signals(len(data.edges), counting, progress.cancel)


def approximate_count(
    data: AnyGraph,
    query: AnyGraph,
    *,
    induced: bool = False,
    timeout: float = 1,
    seed: int | None = None,
    label: str | None = DEFAULT_LABEL,
    edge_label: str | None = DEFAULT_EDGE_LABEL,
    where: Allowed | None = None,
    where_edges: EdgeMasks | None = None,
    forbid: Pairs | None = None,
    unique: bool = False,
    threads: int = 1,
) -> ApproximateCount:
    """What `count` would give, as well as it can be told in `timeout` seconds.

    The result has `embeddings`, a 95% interval from `low` to `high`, and `exact`, which is true if
    the count was quick. If no sample succeeds, `embeddings` is None, and the ends are mere bounds.

    >>> approximate_count(Graph([(0, 1), (1, 2)]), Graph([(0, 1)]))
    ApproximateCount(embeddings=4, low=4, high=4, exact=True)
    """
    data, query = checked_graphs(data, query, label, edge_label)
    allowed = by_position(data, query, where)
    query = with_conditions(data, query, where_edges, forbid, induced)
    request = checked_request(induced, None, timeout, allowed, unique, threads)
    return approximate(AutoCounter(data), query, request, _generator(seed))


def sample(
    data: AnyGraph,
    query: AnyGraph,
    k: int,
    *,
    induced: bool = False,
    timeout: float | None = None,
    seed: int | None = None,
    label: str | None = DEFAULT_LABEL,
    edge_label: str | None = DEFAULT_EDGE_LABEL,
    where: Allowed | None = None,
    where_edges: EdgeMasks | None = None,
    forbid: Pairs | None = None,
    threads: int = 1,
) -> list[dict[Hashable, Hashable]]:
    """`k` embeddings as `match` gives them, uniform and independent, so some may be the same.

    The list is empty if nothing matches. On one thread, a `seed` always gives the same list.

    >>> sample(Graph([("a", "b")]), Graph([("x", "y")]), 2, where={"x": ["b"]})
    [{'x': 'b', 'y': 'a'}, {'x': 'b', 'y': 'a'}]
    """
    data, query = checked_graphs(data, query, label, edge_label)
    allowed = by_position(data, query, where)
    query = with_conditions(data, query, where_edges, forbid, induced)
    request = checked_request(induced, None, timeout, allowed, False, threads)
    rows = Drawing(data, query, request, _generator(seed)).rows(_whole(k, "k"))
    return list(named_rows(rows, tuple(query.vertices), data.vertices))


def _generator(seed: int | None) -> np.random.Generator:
    return np.random.default_rng(None if seed is None else _whole(seed, "the seed"))


def _whole(value: int, name: str) -> int:
    if not hasattr(value, "__index__") or value < 0:
        raise InputError(f"{name} must be a whole number, 0 or more, not {value!r}")
    return operator.index(value)


def _structure(data: AnyGraph) -> Graph:
    graph = data if type(data) is Graph else as_graph(data, None, None, "data")
    return graph._derived(without_labels) if graph._is_labelled else graph
