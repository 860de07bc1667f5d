"""Check what users pass to `match` and `count`, and say what looks like a mistake."""

import warnings
from collections.abc import Hashable, Iterator, Sequence
from typing import Any, TypeAlias

from culdesac._errors import InputWarning, listed
from culdesac._features import MAX_QUERY_SIZE, check_size
from culdesac._graph import Graph, without_edge_labels, without_labels
from culdesac._io.attributes import unused_warning
from culdesac._io.notation import filler_warning
from culdesac._io.objects import DEFAULT_EDGE_LABEL, DEFAULT_LABEL, as_graph
from culdesac._labels import ABSENT, ANY

# A `Graph`, a graph of NetworkX, igraph, rustworkx or RDKit, a DataFrame, an array or a matrix.
AnyGraph: TypeAlias = Any

_SWAP_HINT = "; are the arguments swapped? The data graph comes first"


def checked_graphs(
    data: AnyGraph,
    query: AnyGraph,
    label: str | None = DEFAULT_LABEL,
    edge_label: str | None = DEFAULT_EDGE_LABEL,
    depth: int = 3,
) -> tuple[Graph, Graph]:
    """Both graphs, ready for a matcher. An unlabelled query asks for structure alone.

    The user's call is `depth` frames up, for warnings.
    """
    data = data if type(data) is Graph else as_graph(data, label, edge_label, "data")
    is_converted = type(query) is Graph
    query = query if is_converted else as_graph(query, label, edge_label, "query")
    size = len(query._label_codes)
    fits = size <= len(data._label_codes) and size <= MAX_QUERY_SIZE
    if fits and query._is_ordinary and label is not None and ABSENT not in data._codes_of(query):
        return data, query
    check_size(query, data, _SWAP_HINT)
    for doubt in _doubts(data, query, label, edge_label, is_converted):
        warnings.warn(doubt, InputWarning, stacklevel=depth)
    if label is None or not query._is_labelled or query._label_names == (ANY,):
        data, query = (g._derived(without_labels) if g._is_labelled else g for g in (data, query))
    if edge_label is None and query._edges.is_labelled:
        query = query._derived(without_edge_labels)
    if reason := _why_nothing_matches(data, query):
        warnings.warn(reason, InputWarning, stacklevel=depth)
    return data, query


def _doubts(
    data: Graph, query: Graph, label: str | None, edge_label: str | None, is_converted: bool
) -> Iterator[str]:
    """What the query says and the search will not use."""
    origin, edges = query._origin, query._edges
    for keyword, value in (("label", label), ("edge_label", edge_label)):
        if value is not None and (
            doubt := unused_warning(data._origin, origin, keyword, is_converted)
        ):
            yield doubt
    if edges.had_parallel:
        yield "the query has parallel edges with the same label, which were merged into one"
    if edge_label is not None and edges.is_labelled and (doubt := filler_warning(data, query)):
        yield doubt


def _why_nothing_matches(data: Graph, query: Graph) -> str | None:
    if len(query) > len(data):
        sizes = f"{len(query):,} vertices, the data graph {len(data):,}"
        return f"the query is larger than the data graph (it has {sizes}){_SWAP_HINT}"
    if ABSENT in (codes := data._codes_of(query)):
        return _absent("label", query._label_names, codes, data._is_labelled)
    if query._edges.is_labelled and ABSENT in (codes := data._edges_matched(query).codes):
        return _absent("edge label", query._edges.label_names, codes, data._edges.is_labelled)
    return None


def _absent(what: str, names: Sequence[Hashable], codes: list[int], data_has_any: bool) -> str:
    if not data_has_any:
        return f"the query has {what}s but the data graph has none, so nothing matches"
    absent = [repr(name) for name, code in zip(names, codes, strict=True) if code == ABSENT]
    subject = f"{what}s {listed(absent)} occur" if absent[1:] else f"{what} {absent[0]} occurs"
    return f"the query {subject} nowhere in the data graph, so nothing matches"
