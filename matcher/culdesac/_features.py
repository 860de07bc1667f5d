"""What a query asks of an algorithm beyond vertex labels and undirected edges."""

from collections.abc import Collection, Sized

from culdesac._errors import InputError
from culdesac._graph import NO_CONDITIONS, Graph, without_edge_labels
from culdesac._labels import ABSENT, WILD

MAX_QUERY_SIZE = 4096
USUAL_QUERY_SIZE = 1024  # the most for any algorithm but `culdesac`

# What each feature is called in a refusal.
FEATURES = {
    "directed": "match directed queries",
    "edge_labels": "match edge labels",
    "loops": "match queries with loops",
    "wildcards": "match ANY as a vertex label",
    "where": "keep query vertices to given images (where, --pin)",
    "unique": "leave out symmetric copies (unique)",
    "threads": "search on several threads",
}


def refusal(algorithm: str, ability: str) -> InputError:
    """The error for an algorithm that lacks an ability."""
    return InputError(f"algorithm {algorithm} cannot {ability}; culdesac, the default, can")


def check_size(query: Graph, data: Sized = (), if_swapped: str = "") -> None:
    """Refuse a query that no algorithm takes. If it is larger than `data`, add `if_swapped`."""
    if len(query._label_codes) > MAX_QUERY_SIZE:
        sizes = f"{len(query):,} vertices, and the most allowed is {MAX_QUERY_SIZE:,}"
        raise InputError(f"the query has {sizes}{if_swapped if len(query) > len(data) else ''}")


def accepted(data: Graph, query: Graph, algorithm: str, supported: Collection[str]) -> Graph:
    """`query` without edge labels that ask nothing of `data`. Refuses what is not `supported`."""
    if len(query._label_codes) > USUAL_QUERY_SIZE:
        check_size(query)
        if algorithm.partition(".")[0] != "culdesac":
            raise refusal(algorithm, f"match queries of over {USUAL_QUERY_SIZE:,} vertices")
    if query._is_plain and not data._has_several:
        return query
    if algorithm != "culdesac":  # A plug-in has no means to read these.
        if query._has_several or data._has_several:
            raise refusal(algorithm, "match AnyOf, NoneOf or sets of labels")
        if query._conditions is not NO_CONDITIONS:
            raise refusal(algorithm, "restrict or forbid edges (where_edges, forbid)")
    if query.directed and not data.directed:
        raise InputError(
            "the query is directed and the data graph is not; read the data graph as arcs with "
            "--directed or directed=True, or drop the query's directions with --undirected"
        )
    edges = query._edges
    if edges.is_labelled and _labels_ask_nothing(data, query):
        query = query._derived(without_edge_labels)
    needed = {
        "directed": edges.directed,
        "edge_labels": query._edges.is_labelled,
        "loops": len(edges.loops),
        "wildcards": query._has_wildcard,
    }
    for feature, is_needed in needed.items():
        if is_needed and feature not in supported:
            raise refusal(algorithm, FEATURES[feature])
    return query


def _labels_ask_nothing(data: Graph, query: Graph) -> bool:
    codes, several = data._edges_matched(query)
    has_only_these = len(data._edges.label_names) == 1 and ABSENT not in codes
    return has_only_these or (not several and all(code == WILD for code in codes))
