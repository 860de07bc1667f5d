"""The functions that match a query in one graph."""

from collections.abc import Generator, Hashable, Iterator, Mapping
from typing import TYPE_CHECKING

import numpy as np

from culdesac._algorithm import Matcher
from culdesac._arguments import AnyGraph, checked_graphs
from culdesac._conditions import Allowed, EdgeMasks, Pairs, by_position, with_conditions
from culdesac._engine import default_engine
from culdesac._errors import needing
from culdesac._features import FEATURES, refusal
from culdesac._graph import Graph
from culdesac._io.objects import DEFAULT_EDGE_LABEL, DEFAULT_LABEL
from culdesac._naming import named_rows
from culdesac._registry import DEFAULT_ALGORITHM, find_algorithm
from culdesac._request import Request, checked_request
from culdesac._stream import Batch, check_in_time, streamed

if TYPE_CHECKING:
    import pandas as pd

# Up to this limit, `match_arrays` runs the whole search at once and yields a single array.
_ONE_ARRAY = 10_000


def match(
    data: AnyGraph,
    query: AnyGraph,
    *,
    induced: bool = False,
    limit: int | None = None,
    timeout: float | None = None,
    label: str | None = DEFAULT_LABEL,
    edge_label: str | None = DEFAULT_EDGE_LABEL,
    where: Allowed | None = None,
    where_edges: EdgeMasks | None = None,
    forbid: Pairs | None = None,
    unique: bool = False,
    threads: int = 1,
    algorithm: str = DEFAULT_ALGORITHM,
    options: Mapping[str, object] | None = None,
) -> Iterator[dict[Hashable, Hashable]]:
    """Lazily yield each embedding of `query` in `data`, as {query vertex: data vertex}.

    Matching is **non-induced** unless `induced` is set: every query edge must be a data edge,
    and the matched data vertices may have further edges. Symmetric copies count separately,
    unless `unique` is set. A directed query needs its arcs, and an undirected one takes either.

    Either graph is a `Graph`, a DataFrame of edges, an array, a sparse matrix, or a graph of
    NetworkX, igraph or rustworkx whose attributes `label` and `edge_label` hold its labels. A query
    without labels matches on structure alone, as does `ANY` for one vertex or edge, and None for
    either keyword ignores those labels. `AnyOf` and `NoneOf` match several labels.

    `where` maps query vertices to the data vertices that they may take: an iterable of names, a
    function of the name, or a Boolean mask over `data.vertices`. `where_edges` maps query edges to
    Boolean masks over the rows of `data.edge_data`. `forbid` lists pairs of query vertices whose
    images must have no edge, or in a directed query no arc from the first to the second.

    The iterator ends after `limit` embeddings. After `timeout` seconds of searching it yields what
    it has found and raises `SearchTimeout`. With more `threads` than one, the order can differ
    from run to run. `options` go to the `algorithm`.

    >>> triangle = Graph([("a", "b"), ("b", "c"), ("c", "a")])
    >>> len(list(match(triangle, Graph([(0, 1), (1, 2)]))))
    6
    """
    data, query = checked_graphs(data, query, label, edge_label)
    allowed = by_position(data, query, where)
    query = with_conditions(data, query, where_edges, forbid, induced)
    request = checked_request(induced, limit, timeout, allowed, unique, threads)
    return _named(batches_of(data, query, request, algorithm, options, 1), data, query)


def match_arrays(
    data: AnyGraph,
    query: AnyGraph,
    *,
    induced: bool = False,
    limit: int | None = None,
    timeout: float | None = None,
    label: str | None = DEFAULT_LABEL,
    edge_label: str | None = DEFAULT_EDGE_LABEL,
    where: Allowed | None = None,
    where_edges: EdgeMasks | None = None,
    forbid: Pairs | None = None,
    unique: bool = False,
    threads: int = 1,
    algorithm: str = DEFAULT_ALGORITHM,
    options: Mapping[str, object] | None = None,
) -> Iterator[Batch]:
    """Like `match`, but yield the embeddings in bulk, as int32 arrays that are never empty.

    A row is an embedding. Column j holds the image of `query.vertices[j]`, as a position in
    `data.vertices` (for a NetworkX graph, in `list(graph)`).
    """
    data, query = checked_graphs(data, query, label, edge_label)
    allowed = by_position(data, query, where)
    query = with_conditions(data, query, where_edges, forbid, induced)
    request = checked_request(induced, limit, timeout, allowed, unique, threads)
    return batches_of(data, query, request, algorithm, options)


def match_table(
    data: AnyGraph,
    query: AnyGraph,
    *,
    induced: bool = False,
    limit: int | None = None,
    timeout: float | None = None,
    label: str | None = DEFAULT_LABEL,
    edge_label: str | None = DEFAULT_EDGE_LABEL,
    where: Allowed | None = None,
    where_edges: EdgeMasks | None = None,
    forbid: Pairs | None = None,
    unique: bool = False,
    threads: int = 1,
) -> "pd.DataFrame":
    """What `match` yields, as a pandas DataFrame with a column for each query vertex.

    >>> match_table(Graph([("a", "b")]), Graph([("x", "y")]), where={"x": ["b"]})
       x  y
    0  b  a
    """
    with needing("pandas", "match_table"):
        import pandas as pd
    data, query = checked_graphs(data, query, label, edge_label)
    allowed = by_position(data, query, where)
    query = with_conditions(data, query, where_edges, forbid, induced)
    request = checked_request(induced, limit, timeout, allowed, unique, threads)
    batches = batches_of(data, query, request, DEFAULT_ALGORITHM)
    rows = np.concatenate([np.empty((0, len(query)), np.int32), *batches])
    names = data._derived(_name_index)
    table = pd.DataFrame(dict(enumerate(map(names.take, rows.T))), pd.RangeIndex(len(rows)))
    return table.set_axis(_name_index(query), axis="columns")


def contains(
    data: AnyGraph,
    query: AnyGraph,
    *,
    induced: bool = False,
    timeout: float | None = None,
    label: str | None = DEFAULT_LABEL,
    edge_label: str | None = DEFAULT_EDGE_LABEL,
    where: Allowed | None = None,
    where_edges: EdgeMasks | None = None,
    forbid: Pairs | None = None,
    threads: int = 1,
) -> bool:
    """Whether `match` would yield anything. If `timeout` leaves that open, it raises.

    >>> contains(Graph([(0, 1), (1, 2)]), Graph([(0, 1), (1, 2), (2, 0)]))
    False
    """
    data, query = checked_graphs(data, query, label, edge_label)
    allowed = by_position(data, query, where)
    query = with_conditions(data, query, where_edges, forbid, induced)
    return _counted(data, query, checked_request(induced, 1, timeout, allowed, False, threads)) > 0


def count(
    data: AnyGraph,
    query: AnyGraph,
    *,
    induced: bool = False,
    limit: int | None = None,
    timeout: float | None = None,
    label: str | None = DEFAULT_LABEL,
    edge_label: str | None = DEFAULT_EDGE_LABEL,
    where: Allowed | None = None,
    where_edges: EdgeMasks | None = None,
    forbid: Pairs | None = None,
    unique: bool = False,
    threads: int = 1,
    options: Mapping[str, object] | None = None,
) -> int:
    """The exact number of embeddings that `match` would yield, without visiting them all.

    Non-induced unless `induced` is set. After `timeout` seconds it raises `SearchTimeout`, whose
    `embeddings` is a lower bound. `options` choose the `method` and turn techniques off, as listed
    in docs/counting.md; they never change the count.

    >>> star = Graph([("hub", leaf) for leaf in range(21)])
    >>> count(star, star)
    51090942171709440000
    """
    data, query = checked_graphs(data, query, label, edge_label)
    allowed = by_position(data, query, where)
    query = with_conditions(data, query, where_edges, forbid, induced)
    request = checked_request(induced, limit, timeout, allowed, unique, threads)
    return _counted(data, query, request, options)


def batches_of(
    data: Graph,
    query: Graph,
    request: Request,
    name: str,
    options: Mapping[str, object] | None = None,
    at_once: int = _ONE_ARRAY,
) -> Generator[Batch, None, None]:
    """The embeddings that the algorithm `name` finds. Up to a limit of `at_once`, in one batch."""
    matcher: Matcher
    if name == DEFAULT_ALGORITHM and not options and query._is_plain:
        matcher = default_engine(data, request.induced)
    else:
        algorithm = find_algorithm(name)
        for feature in request.keywords():
            if feature in FEATURES and feature not in algorithm.supports:
                raise refusal(name, FEATURES[feature])
        query = algorithm.accept(data, query)
        matcher = algorithm.prepare(data, options, induced=request.induced)
    return streamed(matcher, query, request, at_once)


def _counted(
    data: Graph, query: Graph, request: Request, options: Mapping[str, object] | None = None
) -> int:
    import culdesac._counting.policy as policy  # A program that only matches need not load it.

    outcome = policy.AutoCounter(data, options).run(query, request)
    check_in_time(outcome)
    return outcome.embeddings


def _name_index(graph: Graph) -> "pd.Index":
    import pandas as pd

    return pd.Index(graph.vertices, tupleize_cols=False)


def _named(
    batches: Generator[Batch, None, None], data: Graph, query: Graph
) -> Iterator[dict[Hashable, Hashable]]:
    keys = tuple(query.vertices)
    try:
        for batch in batches:
            yield from named_rows(np.ascontiguousarray(batch, np.int32), keys, data.vertices)
    finally:
        batches.close()
