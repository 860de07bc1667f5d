"""`search`."""

from collections.abc import Hashable, Iterable
from typing import Literal, TypedDict, Unpack, overload

from culdesac._arguments import AnyGraph
from culdesac._collection.collection import Collection
from culdesac._collection.searching import CollectionSearch
from culdesac._conditions import Allowed, Pairs
from culdesac._errors import SearchTimeout
from culdesac._io.objects import DEFAULT_EDGE_LABEL, DEFAULT_LABEL
from culdesac._request import checked_request

_Matches = dict[int, dict[Hashable, Hashable]]


class _Keywords(TypedDict, total=False):
    induced: bool
    limit: int | None
    timeout: float | None
    label: str | None
    edge_label: str | None
    where: Allowed | None
    forbid: Pairs | None
    unique: bool
    threads: int


@overload
def search(
    collection: Iterable[AnyGraph],
    query: AnyGraph,
    *,
    matches: Literal[False] = False,
    **keywords: Unpack[_Keywords],
) -> list[int]: ...
@overload
def search(
    collection: Iterable[AnyGraph],
    query: AnyGraph,
    *,
    matches: Literal[True],
    **keywords: Unpack[_Keywords],
) -> _Matches: ...
def search(
    collection: Iterable[AnyGraph],
    query: AnyGraph,
    *,
    induced: bool = False,
    limit: int | None = None,
    timeout: float | None = None,
    label: str | None = DEFAULT_LABEL,
    edge_label: str | None = DEFAULT_EDGE_LABEL,
    where: Allowed | None = None,
    forbid: Pairs | None = None,
    unique: bool = False,
    threads: int = 1,
    matches: bool = False,
) -> list[int] | _Matches:
    """The positions, ascending, of the graphs that contain `query`; the first `limit` of them.

    With `matches`, it is a dictionary from each position to one embedding, as `match` gives them.
    `collection` is a `Collection`, or graphs that one is made of on every call. The keywords are
    those of `match`; `unique` changes nothing. If `timeout` seconds leave any graph undecided, it
    raises `SearchTimeout`, whose `positions` and `undecided` say what is known.

    >>> from culdesac import Graph
    >>> graphs = [Graph([(0, 1), (1, 2)]), Graph([(0, 1)]), Graph([(0, 1), (1, 2), (2, 0)])]
    >>> search(graphs, graphs[0]), search(graphs, graphs[0], induced=True, matches=True)
    ([0, 2], {0: {0: 0, 1: 1, 2: 2}})
    """
    if not isinstance(collection, Collection):
        collection = Collection(collection, label=label, edge_label=edge_label)
    request = checked_request(induced, limit, timeout, None, False, threads)
    asked = CollectionSearch(collection, query, request, where, forbid, label, edge_label)
    positions, undecided = asked.run(keeps_matches=matches)
    if undecided:
        message = f"the search ran out of time with {len(undecided):,} graphs undecided"
        error = SearchTimeout(message, len(positions))
        error.positions, error.undecided = positions, undecided
        raise error
    return asked.matches(positions) if matches else positions
