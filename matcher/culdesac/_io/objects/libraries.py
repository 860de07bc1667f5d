"""The graphs of NetworkX, igraph, rustworkx and RDKit, whose attributes hold the labels."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from culdesac._errors import InputError
from culdesac._io.attributes import Attributes, unused_attributes
from culdesac._io.objects.molecules import atoms_and_bonds
from culdesac._io.objects.parts import DEFAULT_EDGE_LABEL, DEFAULT_LABEL, Parts, is_of, numbered
from culdesac._io.values import transposed


def networkx_parts(graph: Any, label: str | None, edge_label: str | None) -> Parts:
    edges = [values for *_, values in graph.edges(data=True)]
    parts = numbered(graph.edges(), graph)._replace(
        directed=graph.is_directed(), name=str(graph.name) if graph.name else None
    )
    return _labelled(parts, [v for _, v in graph.nodes(data=True)], edges, label, edge_label)


def igraph_parts(graph: Any, label: str | None, edge_label: str | None) -> Parts:
    """The vertices are called by their attribute `name`, if all have one of their own."""
    nodes, edges = (
        [{k: v for k, v in item.attributes().items() if v is not None} for item in items]
        for items in (graph.vs, graph.es)
    )
    parts = numbered(graph.get_edgelist(), range(len(nodes)))._replace(directed=graph.is_directed())
    names = tuple(values.get("name") for values in nodes)
    if None not in names and len(set(names)) == len(names):
        parts = parts._replace(vertices=names)
    return _labelled(parts, nodes, edges, label, edge_label)


def rustworkx_parts(graph: Any, label: str | None, edge_label: str | None) -> Parts:
    """The vertices are called by their indices. Any other payload than a mapping is `payload`."""

    def attributes(payload: object) -> Attributes:
        if isinstance(payload, Mapping):
            return payload
        return {} if payload is None else {"payload": payload}

    indices = list(graph.node_indices())
    nodes = [attributes(graph[index]) for index in indices]
    edges = [attributes(payload) for *_, payload in graph.weighted_edge_list()]
    is_directed = is_of(graph, "rustworkx", "PyDiGraph")
    parts = numbered(graph.edge_list(), indices)._replace(directed=is_directed)
    parts = _labelled(parts, nodes, edges, label, edge_label)
    # Tutorials give each node its own index as payload.
    if all(isinstance(graph[index], int) and graph[index] == index for index in indices):
        return parts._replace(node_attributes=())
    return parts


def molecule_parts(molecule: Any, label: str | None, edge_label: str | None) -> Parts:
    """The atoms are called by their indices."""
    atoms, ends, bonds = atoms_and_bonds(molecule)
    name = molecule.GetProp("_Name") if molecule.HasProp("_Name") else None
    parts = numbered(ends, range(len(atoms)))._replace(
        vertices=range(len(atoms)), name=name or None
    )
    return _labelled(parts, atoms, bonds, label, edge_label)


def _labelled(
    parts: Parts,
    nodes: Sequence[Attributes],
    edges: Sequence[Attributes],
    label: str | None,
    edge_label: str | None,
) -> Parts:
    if label is None and edge_label is DEFAULT_EDGE_LABEL:
        edge_label = None
    labels: list[Hashable] = [values[label] for values in nodes if label and label in values]
    if label and len(labels) < len(nodes) and (labels or label != DEFAULT_LABEL):
        missing = next(n for n, v in zip(parts.vertices, nodes, strict=True) if label not in v)
        raise InputError(
            f"node {missing!r} has no attribute {label!r}; name the attribute that holds the "
            "labels with label=, or ignore labels with label=None"
        )
    kinds = [] if edge_label is None else [values.get(edge_label) for values in edges]
    has_kinds = any(kind is not None for kind in kinds)
    of_nodes = unused_attributes(nodes, label) if label else ()
    of_edges = () if edge_label is None else unused_attributes(edges, edge_label)
    # Where there are labels, another attribute could only replace them.
    unfit = [n for n in of_nodes if labels or not all(_is_label(v.get(n)) for v in nodes)]
    return parts._replace(
        labels=labels or None,
        edge_labels=kinds if has_kinds else None,
        is_edge_list=False,
        vertex_data=transposed(nodes),
        edge_data=transposed(edges),
        node_attributes=of_nodes,
        edge_attributes=of_edges,
        unusable=(*unfit, *of_edges * has_kinds),
    )


def _is_label(value: object) -> bool:
    return value is not None and isinstance(value, Hashable)
