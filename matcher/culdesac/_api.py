"""`match`, `match_arrays` and `count`."""

from collections.abc import Generator, Hashable, Iterator, Mapping
from contextlib import closing

from culdesac._algorithm import Outcome
from culdesac._arguments import AnyGraph, checked_caps, checked_graphs
from culdesac._errors import SearchTimeout
from culdesac._graph import Graph
from culdesac._networkx import DEFAULT_LABEL
from culdesac._registry import DEFAULT_ALGORITHM, find_algorithm
from culdesac._stream import Batch, eager_batches, lazy_batches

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
    algorithm: str = DEFAULT_ALGORITHM,
    options: Mapping[str, object] | None = None,
) -> Iterator[dict[Hashable, Hashable]]:
    """Lazily yield each embedding of `query` in `data`, as {query vertex: data vertex}.

    Matching is **non-induced** unless `induced` is set: every query edge must be a data edge,
    and the matched data vertices may have further edges. Symmetric copies count separately.

    Either graph is a `Graph` or a NetworkX graph whose node attribute `label` holds its labels.
    An unlabelled query, or `label=None`, matches on structure alone. The iterator ends after
    `limit` embeddings. After `timeout` seconds of searching it yields what it has found and
    raises `SearchTimeout`. `options` go to the `algorithm`.

    >>> triangle = Graph([("a", "b"), ("b", "c"), ("c", "a")])
    >>> len(list(match(triangle, Graph([(0, 1), (1, 2)]))))
    6
    """
    limit, timeout = checked_caps(limit, timeout)
    data, query = checked_graphs(data, query, label)
    matcher = find_algorithm(algorithm).prepare(data, options, induced=induced)
    batches = eager_batches if limit == 1 else lazy_batches
    return _named(_whole(batches(matcher, query, limit, timeout)), data, query)


def match_arrays(
    data: AnyGraph,
    query: AnyGraph,
    *,
    induced: bool = False,
    limit: int | None = None,
    timeout: float | None = None,
    label: str | None = DEFAULT_LABEL,
    algorithm: str = DEFAULT_ALGORITHM,
    options: Mapping[str, object] | None = None,
) -> Iterator[Batch]:
    """Like `match`, but yield the embeddings in bulk, as int32 arrays that are never empty.

    A row is an embedding. Column j holds the image of `query.vertices[j]`, as a position in
    `data.vertices` (for a NetworkX graph, in `list(graph)`).
    """
    limit, timeout = checked_caps(limit, timeout)
    data, query = checked_graphs(data, query, label)
    matcher = find_algorithm(algorithm).prepare(data, options, induced=induced)
    batches = eager_batches if limit is not None and limit <= _ONE_ARRAY else lazy_batches
    return _whole(batches(matcher, query, limit, timeout))


def count(
    data: AnyGraph,
    query: AnyGraph,
    *,
    induced: bool = False,
    limit: int | None = None,
    timeout: float | None = None,
    label: str | None = DEFAULT_LABEL,
) -> int:
    """The exact number of embeddings that `match` would yield, without visiting them all.

    Non-induced unless `induced` is set. After `timeout` seconds it raises `SearchTimeout`, whose
    `embeddings` is a lower bound.

    >>> star = Graph([("hub", leaf) for leaf in range(21)])
    >>> count(star, star)
    51090942171709440000
    """
    from culdesac._tally import Tally

    limit, timeout = checked_caps(limit, timeout)
    data, query = checked_graphs(data, query, label)
    return _unless_cut_short(Tally(data, induced).run(query, limit=limit, timeout=timeout))


def _unless_cut_short(outcome: Outcome) -> int:
    if outcome.status == "timeout":
        message = f"the search ran out of time after {outcome.seconds:.3g} s"
        raise SearchTimeout(message, outcome.embeddings)
    return outcome.embeddings


def _whole(batches: Generator[Batch, None, Outcome]) -> Generator[Batch, None, None]:
    _unless_cut_short((yield from batches))


def _named(
    batches: Generator[Batch, None, None], data: Graph, query: Graph
) -> Iterator[dict[Hashable, Hashable]]:
    keys, name_of = tuple(query.vertices), data.vertices.__getitem__
    with closing(batches):
        for batch in batches:
            for row in batch:
                yield dict(zip(keys, map(name_of, row.tolist()), strict=True))
