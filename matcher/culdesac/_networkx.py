"""Convert between NetworkX graphs and the library's own."""

import sys
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from culdesac._errors import InputError
from culdesac._graph import Graph, Origin

if TYPE_CHECKING:
    import networkx as nx


class _Unsaid(str):
    """A default that can be told from the same text given by a caller."""


DEFAULT_LABEL = "label"
DEFAULT_EDGE_LABEL: str = _Unsaid("label")
# Attributes that say what a node or an edge is called, how it is drawn, or how it was generated.
_NO_LABELS = {"id", "name", "key", "pos", "x", "y", "z", "size", "weight", "bipartite", "subset"}


def is_networkx(graph: object) -> bool:
    """Whether `graph` is a NetworkX graph. Nobody can hold one without having imported it."""
    networkx = sys.modules.get("networkx")
    return networkx is not None and isinstance(graph, networkx.Graph)


def from_networkx(
    graph: "nx.Graph[Any]",
    label: str | None = DEFAULT_LABEL,
    edge_label: str | None = DEFAULT_EDGE_LABEL,
) -> Graph:
    """Copy a NetworkX graph, directed or not, so that it is indexed once for many searches.

    Labels come from the node attribute `label`, and edge labels from the edge attribute
    `edge_label`. None ignores them, and `label=None` alone ignores both. A graph in which no node
    has the default attribute is unlabelled. An edge without the attribute has no label.
    """
    if label is None and edge_label is DEFAULT_EDGE_LABEL:
        edge_label = None
    nodes = dict(graph.nodes(data=True))
    labels = {node: values[label] for node, values in nodes.items() if label and label in values}
    if label is not None and len(labels) < len(graph) and (labels or label != DEFAULT_LABEL):
        missing = next(node for node in graph if node not in labels)
        raise InputError(
            f"node {missing!r} has no attribute {label!r}; name the attribute that holds the "
            "labels with label=, or ignore labels with label=None"
        )
    edges = [values for *_, values in graph.edges(data=True)]
    edge_labels = None if edge_label is None else [values.get(edge_label) for values in edges]
    copy = Graph(graph.edges(), labels or None, graph.is_directed(), edge_labels, vertices=graph)
    copy._origin = Origin(
        None,
        () if label is None or labels else _like_labels(nodes.values()),
        () if edge_label is None or copy._edges.is_labelled else _like_labels(edges),
    )
    return copy


def _like_labels(items: Iterable[Mapping[Any, Any]]) -> tuple[str, ...]:
    """The attributes for which every item has a word or a whole number."""
    names: list[Any] | None = None
    for values in items:
        asked = [name for name in values if name not in _NO_LABELS] if names is None else names
        if not (names := [name for name in asked if isinstance(values.get(name), str | int)]):
            break
    return tuple(map(str, names or ()))


def to_networkx(
    graph: Graph, label: str = DEFAULT_LABEL, edge_label: str = DEFAULT_EDGE_LABEL
) -> "nx.Graph[Any]":
    """Copy a graph to NetworkX, with whatever labels it has in these node and edge attributes.

    The copy is a multigraph only if some pair is joined under several labels.
    """
    return converted(graph, label, str(edge_label), lambda value: value)


def converted(
    graph: Graph, label: str, edge_label: str, spelt: Callable[[Hashable], Hashable]
) -> "nx.Graph[Any]":
    """`to_networkx`, with every name and label passed through `spelt`."""
    import networkx as nx

    names, edges = list(map(spelt, graph.vertices)), graph._edges
    ends, codes = (part.tolist() for part in edges.with_loops())
    simple, multiple = (
        (nx.DiGraph, nx.MultiDiGraph) if edges.directed else (nx.Graph, nx.MultiGraph)
    )
    is_simple = edges.codes is None or len(set(map(tuple, ends))) == len(ends)
    result: nx.Graph[Any] = simple() if is_simple else multiple()
    result.add_nodes_from(names)
    if graph._is_labelled:
        nx.set_node_attributes(
            result, dict(zip(names, map(spelt, graph.labels), strict=True)), label
        )
    values = [{} if name is None else {edge_label: spelt(name)} for name in edges.label_names]
    rows = zip(ends, codes, strict=True)
    result.add_edges_from((names[tail], names[head], values[code]) for (tail, head), code in rows)
    return result
