"""Check what users pass to `match` and `count`, and say what looks like a mistake."""

import operator
import warnings
from numbers import Real
from typing import TYPE_CHECKING, Any, TypeAlias

from culdesac._algorithm import check_query
from culdesac._errors import InputError, InputWarning
from culdesac._graph import Graph, without_labels
from culdesac._networkx import from_networkx, is_networkx

if TYPE_CHECKING:
    import networkx as nx

AnyGraph: TypeAlias = "Graph | nx.Graph[Any]"

_SWAP_HINT = "are the arguments swapped? The data graph comes first"
_LABELS_SHOWN = 5


def checked_graphs(data: AnyGraph, query: AnyGraph, label: str | None) -> tuple[Graph, Graph]:
    """Both graphs, ready for a matcher. An unlabelled query asks for structure alone."""
    data, query = _as_graph(data, label, "data"), _as_graph(query, label, "query")
    try:
        check_query(query)
    except InputError as error:
        if len(query) > len(data):
            raise InputError(f"{error}; {_SWAP_HINT}") from None
        raise
    if label is None or not query._is_labelled:
        data, query = (g._derived(without_labels) if g._is_labelled else g for g in (data, query))
    if reason := _why_hopeless(data, query):
        warnings.warn(reason, InputWarning, stacklevel=3)
    return data, query


def checked_caps(limit: int | None, timeout: float | None) -> tuple[int | None, float | None]:
    """The limit and the timeout as plain numbers."""
    if limit is not None and (not hasattr(limit, "__index__") or limit < 0):
        raise InputError(f"the limit must be a whole number, 0 or more, not {limit!r}")
    if timeout is not None and not (isinstance(timeout, Real) and float(timeout) >= 0):
        raise InputError(f"the timeout must be a number of seconds, 0 or more, not {timeout!r}")
    return (
        None if limit is None else operator.index(limit),
        None if timeout is None else float(timeout),
    )


def _as_graph(graph: AnyGraph, label: str | None, role: str) -> Graph:
    if isinstance(graph, Graph):
        return graph
    if is_networkx(graph):
        return from_networkx(graph, label)
    raise TypeError(
        f"{role} must be a culdesac.Graph or a NetworkX graph, not {type(graph).__name__}; "
        "culdesac.read_graph reads a file"
    )


def _why_hopeless(data: Graph, query: Graph) -> str | None:
    if len(query) > len(data):
        sizes = f"{len(query):,} vertices, the data graph {len(data):,}"
        return f"the query is larger than the data graph (it has {sizes}); {_SWAP_HINT}"
    codes = data._codes_of(query)
    if -1 not in codes:
        return None
    if not data._is_labelled:
        return "the query has labels but the data graph has none, so nothing matches"
    absent = [repr(name) for name, code in zip(query._label_names, codes, strict=True) if code < 0]
    names = ", ".join(absent[:_LABELS_SHOWN]) + (", ..." if len(absent) > _LABELS_SHOWN else "")
    subject = f"label {names} occurs" if len(absent) == 1 else f"labels {names} occur"
    return f"the query {subject} nowhere in the data graph, so nothing matches"
