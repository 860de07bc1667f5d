"""What a query asks of an algorithm beyond vertex labels and undirected edges."""

from collections.abc import Collection

from culdesac._errors import InputError
from culdesac._graph import Graph, without_edge_labels
from culdesac._labels import ABSENT

MAX_QUERY_SIZE = 1024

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
# What files put where their format asks for an edge label and the graph has none.
FILLERS = frozenset(["0", "1", "-", "pp", "edge", "interacts", "interacts_with", "interacts with"])
_PADDED_FORMATS = ("sif", "graph", "gfu")


def refusal(algorithm: str, ability: str) -> InputError:
    """The error for an algorithm that lacks an ability."""
    return InputError(f"algorithm {algorithm} cannot {ability}; culdesac, the default, can")


def check_size(query: Graph) -> None:
    """Refuse a query that no algorithm takes."""
    if len(query._label_codes) > MAX_QUERY_SIZE:
        raise InputError(
            f"the query has {len(query):,} vertices, and the most allowed is {MAX_QUERY_SIZE:,}"
        )


def accepted(data: Graph, query: Graph, algorithm: str, supported: Collection[str]) -> Graph:
    """`query` without edge labels that ask nothing of `data`. Refuses what is not `supported`."""
    check_size(query)
    if query._is_plain:
        return query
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


def is_padding(data: Graph, query: Graph) -> bool:
    """Whether the one label on all the edges of a query file only fills a place in its format.

    Within one format, `e 0 1 0` and `e 0 1 1` are taken at their word.
    """
    ours, theirs = query._edges.label_names, data._edges.label_names
    if not query._origin.format or len(ours) > 1 or len(theirs) > 1:
        return False
    # Where a format needs no label, a word such as `pp` was put there for its meaning.
    pads = data._origin.format in _PADDED_FORMATS or not str(theirs[0]).isalpha()
    is_filler = ours[0] in FILLERS or (theirs[0] in FILLERS and pads)
    return theirs[0] is None or (query._origin.format != data._origin.format and is_filler)


def _labels_ask_nothing(data: Graph, query: Graph) -> bool:
    codes = data._edge_codes_of(query)
    if len(data._edges.label_names) == 1 and ABSENT not in codes:
        return True
    return is_padding(data, query) or all(code < ABSENT for code in codes)
