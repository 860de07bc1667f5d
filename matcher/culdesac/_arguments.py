"""Check what users pass to `match` and `count`, and say what looks like a mistake."""

import operator
import warnings
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from numbers import Real
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from culdesac._algorithm import Where
from culdesac._edges import Ints
from culdesac._errors import InputError, InputWarning
from culdesac._features import FILLERS, check_size, is_padding
from culdesac._graph import Graph, without_edge_labels, without_labels
from culdesac._labels import ABSENT, ANY
from culdesac._networkx import from_networkx, is_networkx

if TYPE_CHECKING:
    import networkx as nx

AnyGraph: TypeAlias = "Graph | nx.Graph[Any]"
Allowed = Mapping[Any, Iterable[Hashable] | Callable[[Any], object]]

_SWAP_HINT = "are the arguments swapped? The data graph comes first"
_LABELS_SHOWN = 5
_MOST_THREADS = 1024


def checked_graphs(
    data: AnyGraph, query: AnyGraph, label: str | None, edge_label: str | None
) -> tuple[Graph, Graph]:
    """Both graphs, ready for a matcher. An unlabelled query asks for structure alone."""
    data = _as_graph(data, label, edge_label, "data")
    query = _as_graph(query, label, edge_label, "query")
    try:
        check_size(query)
    except InputError as error:
        if len(query) > len(data):
            raise InputError(f"{error}; {_SWAP_HINT}") from None
        raise
    for doubt in _doubts(data, query, label, edge_label):
        warnings.warn(doubt, InputWarning, stacklevel=3)
    if label is None or not query._is_labelled or query._label_names == (ANY,):
        data, query = (g._derived(without_labels) if g._is_labelled else g for g in (data, query))
    if edge_label is None and query._edges.is_labelled:
        query = query._derived(without_edge_labels)
    if reason := _why_hopeless(data, query):
        warnings.warn(reason, InputWarning, stacklevel=3)
    return data, query


def checked_keywords(
    data: Graph,
    query: Graph,
    limit: int | None,
    timeout: float | None,
    where: Allowed | None,
    unique: bool,
    threads: int,
) -> dict[str, Any]:
    """The keywords for a matcher's `run`: the limit, the timeout, and those of the rest in use."""
    if limit is not None and (not hasattr(limit, "__index__") or limit < 0):
        raise InputError(f"the limit must be a whole number, 0 or more, not {limit!r}")
    if timeout is not None and not (isinstance(timeout, Real) and float(timeout) >= 0):
        raise InputError(f"the timeout must be a number of seconds, 0 or more, not {timeout!r}")
    if not hasattr(threads, "__index__") or not 1 <= threads <= _MOST_THREADS:
        raise InputError(f"threads must be a whole number from 1 to 1,024, not {threads!r}")
    keywords: dict[str, Any] = {
        "limit": None if limit is None else operator.index(limit),
        "timeout": None if timeout is None else float(timeout),
    }
    if where is not None and (positions := _as_positions(data, query, where)):
        keywords["where"] = positions
    if unique:
        keywords["unique"] = True
    if threads > 1:
        keywords["threads"] = operator.index(threads)
    return keywords


def position_of(graph: Graph, name: object) -> int | None:
    """Where the vertex `name` stands in `graph.vertices`."""
    names = graph.vertices
    if isinstance(names, range):
        number = operator.index(name) if hasattr(name, "__index__") else None
        return names.index(number) if number is not None and number in names else None
    return graph._derived(_positions).get(name) if isinstance(name, Hashable) else None


def _positions(graph: Graph) -> dict[Hashable, int]:
    return dict(zip(graph.vertices, range(len(graph)), strict=True))


def _as_positions(data: Graph, query: Graph, where: Allowed) -> Where:
    if not isinstance(where, Mapping):
        raise InputError(f"where must map query vertices to their images, not be {where!r}")
    return {
        _vertex(query, "the query", vertex): _images(data, vertex, allowed)
        for vertex, allowed in where.items()
    }


def _vertex(graph: Graph, role: str, name: object) -> int:
    if (position := position_of(graph, name)) is None:
        twins = [other for other in graph.vertices if str(other) == str(name)]
        hint = f", though it has {twins[0]!r}" if twins else ""
        raise InputError(f"where: {role} has no vertex {name!r}{hint}")
    return position


def _images(data: Graph, vertex: object, allowed: Any) -> Ints:
    if callable(allowed) and not isinstance(allowed, Iterable):
        return np.array([at for at, name in enumerate(data.vertices) if allowed(name)], np.int32)
    is_name = isinstance(allowed, tuple) and position_of(data, allowed) is not None
    if is_name or isinstance(allowed, str | bytes) or not isinstance(allowed, Iterable):
        raise InputError(
            f"where: give {vertex!r} a list or a set of data vertices, such as [{allowed!r}], "
            "or a function of a vertex's name"
        )
    return np.array([_vertex(data, "the data graph", name) for name in allowed], np.int32)


def _as_graph(graph: AnyGraph, label: str | None, edge_label: str | None, role: str) -> Graph:
    if isinstance(graph, Graph):
        return graph
    if is_networkx(graph):
        return from_networkx(graph, label, edge_label)
    raise TypeError(
        f"{role} must be a culdesac.Graph or a NetworkX graph, not {type(graph).__name__}; "
        "culdesac.read_graph reads a file"
    )


def _doubts(data: Graph, query: Graph, label: str | None, edge_label: str | None) -> Iterator[str]:
    """What the query says and the search will not use."""
    origin, edges = query._origin, query._edges
    if label is not None and (names := origin.node_attributes):
        yield _unused("nodes", "label", names, data._origin.node_attributes)
    if edge_label is not None and (names := origin.edge_attributes):
        yield _unused("edges", "edge_label", names, data._origin.edge_attributes)
    if edges.had_parallel:
        yield "the query has parallel edges with the same label, which were merged into one"
    name = edges.label_names[0]
    is_word = name is not None and name is not ANY and name not in FILLERS
    if (
        edge_label is not None
        and is_word
        and not data._edges.is_labelled
        and is_padding(data, query)
    ):
        yield f"the data graph has no edge labels, so the query's label {name!r} is ignored"


def _unused(items: str, keyword: str, names: Sequence[str], in_data: Sequence[str]) -> str:
    name = next((name for name in names if name in in_data), names[0])
    return (
        f"the query's {items} have the attribute {name!r}, which is not matched; "
        f"pass {keyword}={name!r} to match it, or {keyword}=None to ignore it"
    )


def _why_hopeless(data: Graph, query: Graph) -> str | None:
    if len(query) > len(data):
        sizes = f"{len(query):,} vertices, the data graph {len(data):,}"
        return f"the query is larger than the data graph (it has {sizes}); {_SWAP_HINT}"
    if ABSENT in (codes := data._codes_of(query)):
        return _absent("label", query._label_names, codes, data._is_labelled)
    has_labels = query._edges.is_labelled and not is_padding(data, query)
    if has_labels and ABSENT in (codes := data._edge_codes_of(query)):
        return _absent("edge label", query._edges.label_names, codes, data._edges.is_labelled)
    return None


def _absent(what: str, names: Sequence[Hashable], codes: list[int], data_has_any: bool) -> str:
    if not data_has_any:
        return f"the query has {what}s but the data graph has none, so nothing matches"
    absent = [repr(name) for name, code in zip(names, codes, strict=True) if code == ABSENT]
    listed = ", ".join(absent[:_LABELS_SHOWN]) + (", ..." if len(absent) > _LABELS_SHOWN else "")
    subject = f"{what} {listed} occurs" if len(absent) == 1 else f"{what}s {listed} occur"
    return f"the query {subject} nowhere in the data graph, so nothing matches"
