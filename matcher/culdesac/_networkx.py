"""Convert between NetworkX graphs and the library's own."""

import sys
from typing import TYPE_CHECKING, Any

from culdesac._errors import InputError
from culdesac._graph import Graph

if TYPE_CHECKING:
    import networkx as nx

DEFAULT_LABEL = "label"


def is_networkx(graph: object) -> bool:
    """Whether `graph` is a NetworkX graph. Nobody can hold one without having imported it."""
    networkx = sys.modules.get("networkx")
    return networkx is not None and isinstance(graph, networkx.Graph)


def from_networkx(graph: "nx.Graph[Any]", label: str | None = DEFAULT_LABEL) -> Graph:
    """Copy a NetworkX graph, so that it is indexed once for many searches.

    Labels come from the node attribute `label`; None ignores them. A graph in which no node has
    the default attribute is unlabelled. Edge attributes are ignored, except that edges whose
    `label` attributes differ are refused, since matches would not respect them.
    """
    if graph.is_directed():
        raise InputError(
            "directed graphs cannot be matched; to ignore directions, pass graph.to_undirected()"
        )
    if label is None:
        return Graph(graph.edges(), vertices=graph)
    labels = {node: values[label] for node, values in graph.nodes(data=True) if label in values}
    if len(labels) < len(graph) and (labels or label != DEFAULT_LABEL):
        missing = next(node for node in graph if node not in labels)
        raise InputError(
            f"node {missing!r} has no attribute {label!r}; name the attribute that holds the "
            "labels with label=, or ignore labels with label=None"
        )
    edge_labels = [values[label] for *_, values in graph.edges(data=True) if label in values]
    if others := [other for other in edge_labels if other != edge_labels[0]]:
        raise InputError(
            f"edge labels cannot be matched, and these differ ({edge_labels[0]!r} and "
            f"{others[0]!r}); to ignore them, delete the edge attribute {label!r}"
        )
    return Graph(graph.edges(), labels or None, vertices=graph)


def to_networkx(graph: Graph, label: str = DEFAULT_LABEL) -> "nx.Graph[Any]":
    """Copy a graph to NetworkX, with its labels, if it has any, in the node attribute `label`."""
    import networkx as nx

    names = graph.vertices
    result: nx.Graph[Any] = nx.Graph()
    result.add_nodes_from(names)
    if graph._is_labelled:
        nx.set_node_attributes(result, dict(zip(names, graph.labels, strict=True)), label)
    result.add_edges_from((names[first], names[second]) for first, second in graph.edges.tolist())
    return result
