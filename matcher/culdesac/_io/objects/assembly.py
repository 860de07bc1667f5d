"""Tell what an object is, and join it with the other arguments of `Graph`."""

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from itertools import compress
from typing import Any

import numpy as np

from culdesac._errors import InputError, WrongType
from culdesac._graph import Graph
from culdesac._io.objects import arrays, libraries
from culdesac._io.objects.frames import as_name, frame_parts, vertex_columns
from culdesac._io.objects.parts import (
    DEFAULT_EDGE_LABEL,
    DEFAULT_LABEL,
    Parts,
    is_of,
    numbered,
    with_gaps_as_none,
)
from culdesac._io.values import taken

_LIBRARIES = {
    ("networkx", "Graph"): libraries.networkx_parts,
    ("igraph", "Graph"): libraries.igraph_parts,
    ("rustworkx", "PyGraph", "PyDiGraph"): libraries.rustworkx_parts,
    ("rdkit.Chem", "Mol"): libraries.molecule_parts,
}


def is_library_graph(graph: object) -> bool:
    """Whether this is a graph of NetworkX, igraph or rustworkx, or a molecule of RDKit."""
    return any(is_of(graph, *classes) for classes in _LIBRARIES)


def as_graph(graph: Any, label: str | None, edge_label: str | None, role: str) -> Graph:
    """A graph as it is, or a copy of another library's."""
    if isinstance(graph, Graph):
        return graph
    if (parts := _parts_of(graph, label, edge_label)) is not None:
        return parts.fill(Graph.__new__(Graph))
    advice = "culdesac.Graph takes pairs of vertices, and culdesac.read_graph reads a file"
    if type(graph).__name__ == "Collection":
        advice = "culdesac.search takes a collection, as its first argument"
    raise WrongType(
        f"{role} must be a culdesac.Graph, a NetworkX, igraph or rustworkx graph, an RDKit "
        f"molecule, a DataFrame, an array or a sparse matrix, not {type(graph).__name__}; {advice}"
    )


def _parts_of(graph: Any, label: str | None, edge_label: str | None) -> Parts | None:
    """The parts of another library's graph, table or matrix; None for any other object."""
    for classes, take_apart in _LIBRARIES.items():
        if is_of(graph, *classes):
            return take_apart(graph, label, edge_label)
    if is_of(graph, "pandas", "DataFrame"):
        return frame_parts(graph, label, edge_label)
    if is_of(graph, "scipy.sparse", "sparray", "spmatrix"):
        return arrays.sparse_parts(graph)
    return arrays.array_parts(graph) if isinstance(graph, np.ndarray) else None


def assembled(
    edges: Any, labels: Any, directed: bool, edge_labels: Any, vertices: Iterable[Hashable]
) -> Parts:
    """The parts of `Graph(edges, labels, directed, edge_labels, vertices=vertices)`."""
    if not isinstance(vertices, Iterable):
        raise WrongType(f"vertices must list the names, such as range({vertices!r})")
    given = vertices if isinstance(vertices, range) else tuple(vertices)
    table = labels if is_of(labels, "pandas", "DataFrame") else None
    if table is not None:
        labels, given = table.get(DEFAULT_LABEL), (*given, *table.index.tolist())
    labels = None if labels is None else _by_name_or_position(labels)
    if is_of(edges, "pandas", "DataFrame"):  # Its names lose their padding, so these must too.
        given = given if isinstance(given, range) else tuple(map(as_name, given))
        if isinstance(labels, Mapping):
            labels = {as_name(name): label for name, label in labels.items()}
    named = labels if isinstance(labels, Mapping) else ()
    if _counts_positions(edges, given):
        parts = Parts(tuple(given), np.array(edges, np.int32, order="C"))
    else:
        parts = _foreign(edges, labels, given) or numbered(edges, (*given, *named))
    is_numbered = isinstance(parts.vertices, range) and len(given) == len(parts.vertices)
    if given and is_numbered and set(given).isdisjoint(parts.vertices):
        parts = parts._replace(vertices=tuple(given))
    if isinstance(labels, list):
        order = given or (range(len(labels)) if parts.is_edge_list else parts.vertices)
        named = labels = _by_position(labels, order, parts)
    own = parts.vertices
    parts = _reordered(parts, (*given, *named) if parts.is_edge_list else (*given, *own, *named))
    if labels is not None:
        if len(labels) < len(parts.vertices):
            missing = next(name for name in parts.vertices if name not in labels)
            raise InputError(f"vertex {missing!r} has no label; label every vertex or none")
        parts = parts._replace(labels=[labels[name] for name in parts.vertices], node_attributes=())
    if table is not None:
        columns = vertex_columns(table, parts.vertices)
        parts = parts._replace(vertex_data={**parts.vertex_data, **columns})
    if edge_labels is not None:
        parts = parts._replace(edge_labels=_edge_labels(edge_labels, parts), edge_attributes=())
    if directed and not parts.directed and is_library_graph(edges):
        parts = _both_ways(parts)
    return parts._replace(directed=True) if directed else parts


def _counts_positions(edges: Any, vertices: Sequence[Hashable]) -> bool:
    """Whether these are an array of pairs of positions, and the vertices 0, 1, 2 and so on."""
    if not (isinstance(edges, np.ndarray) and edges.dtype.kind in "iu" and edges.shape[1:] == (2,)):
        return False
    is_range = isinstance(vertices, range) and vertices == range(len(vertices))
    return is_range and edges.min(initial=0) >= 0 and edges.max(initial=0) < len(vertices)


def _foreign(edges: Any, labels: object, vertices: Sequence[Hashable]) -> Parts | None:
    """The parts of anything but an iterable of pairs."""
    if type(edges) in (list, tuple):
        return None
    if isinstance(edges, np.ndarray):
        # The argument is called `edges`, so two rows are two edges unless they could be a matrix
        # of 0 and 1 that means something else.
        is_binary = edges.shape == (2, 2) and set(edges.ravel().tolist()) <= {0, 1}
        differs = is_binary and edges.tolist() != [[0, 1], [1, 0]]
        is_said = not differs or labels is not None or len(vertices) > 0
        return arrays.array_parts(edges, is_said) if edges.ndim != 1 and edges.size else None
    if isinstance(edges, str | bytes | os.PathLike):
        raise WrongType("a Graph is made of edges, not of text; culdesac.read_graph reads a file")
    parts = _parts_of(edges, DEFAULT_LABEL if labels is None else "", DEFAULT_EDGE_LABEL)
    if parts is None and _is_adjacency_mapping(edges):
        raise WrongType("for a mapping from vertices to neighbours, pass networkx.Graph(mapping)")
    if parts is None and not isinstance(edges, Iterable):
        raise WrongType(
            f"edges must be pairs of vertices, not {type(edges).__name__}; a NetworkX, igraph or "
            "rustworkx graph, a DataFrame, an array or a sparse matrix will also do"
        )
    return parts


def _is_adjacency_mapping(edges: object) -> bool:
    if not isinstance(edges, Mapping) or isinstance(edges, Set):  # An edge view is both.
        return False
    lists = (near for near in edges.values() if isinstance(near, list | Set | Mapping))
    return any(not isinstance(key, tuple | frozenset) for key in edges) or any(
        isinstance(other, tuple) and other in edges for near in lists for other in near
    )


def _both_ways(parts: Parts) -> Parts:
    """An edge has no first end, so it becomes two arcs."""
    back = np.flatnonzero(parts.ends[:, 0] != parts.ends[:, 1])
    kinds = parts.edge_labels and [
        *parts.edge_labels,
        *(parts.edge_labels[at] for at in back.tolist()),
    ]
    ends = np.concatenate([parts.ends, parts.ends[back, ::-1]])
    columns = taken(parts.edge_data, np.append(np.arange(len(parts.ends)), back))
    return parts._replace(ends=ends, edge_labels=kinds, edge_data=columns)


def _by_name_or_position(labels: Any) -> Mapping[Any, Hashable] | list[Hashable]:
    if isinstance(labels, Mapping):
        return labels
    is_series = is_of(labels, "pandas", "Series")
    is_sequence = isinstance(labels, list | tuple | range) or hasattr(labels, "ndim")
    if not is_sequence or getattr(labels, "ndim", 1) != 1:
        raise WrongType(
            f"labels must be a mapping or a Series from vertices to labels, or a list or a "
            f"one-dimensional array of labels, not {type(labels).__name__}"
        )
    values = with_gaps_as_none(labels)
    if values and not is_series and all(isinstance(v, tuple) and len(v) == 2 for v in values):
        raise WrongType("these labels are pairs; pass dict(labels), or dict(enumerate(labels))")
    names = labels.index.tolist() if is_series else range(len(values))
    if None in values and values.count(None) < len(values):
        name = names[values.index(None)]
        raise InputError(f"the label of {name!r} is missing; label every vertex or none")
    if not is_series:
        return values
    by_name = dict(zip(names, values, strict=True))
    for name, value in zip(names, values, strict=True):
        if by_name[name] != value:
            raise InputError(f"vertex {name!r} has two labels, {value!r} and {by_name[name]!r}")
    return by_name


def _by_position(
    labels: list[Hashable], order: Sequence[Hashable], parts: Parts
) -> dict[Hashable, Hashable]:
    if len(labels) != len(order):
        raise InputError(f"there are {len(order):,} vertices and {len(labels):,} labels")
    by_name = dict(zip(order, labels, strict=True))
    if strays := [name for name in parts.vertices if name not in by_name]:
        raise InputError(
            f"a list of labels does not say which is that of {strays[0]!r}; name the vertices in "
            "the same order with vertices=, or pass a mapping or a Series"
        )
    return by_name


def _reordered(parts: Parts, first: Sequence[Hashable]) -> Parts:
    """Put these vertices first. Some may be new."""
    if not first or tuple(first) == parts.vertices:
        return parts
    if (names := tuple(dict.fromkeys((*first, *parts.vertices)))) == parts.vertices:
        return parts
    position = {name: at for at, name in enumerate(names)}
    moved = np.array([position[name] for name in parts.vertices], np.int32)
    labels = None
    if parts.labels is not None:
        if len(names) > len(moved):
            new = next(iter(position.keys() - set(parts.vertices)))
            raise InputError(f"vertex {new!r} has no label; label every vertex or none")
        labels = [parts.labels[at] for at in np.argsort(moved)]
    rows = np.full(len(names), -1)
    rows[moved] = np.arange(len(moved))
    columns = taken(parts.vertex_data, rows)
    return parts._replace(
        vertices=names, ends=moved[parts.ends], labels=labels, vertex_data=columns
    )


def _edge_labels(given: Any, parts: Parts) -> list[Hashable]:
    if isinstance(given, Mapping | str) or not isinstance(given, Iterable):
        raise WrongType("edge_labels must list a label for each of the edges, in their order")
    labels = with_gaps_as_none(given)
    if parts.kept is not None and len(labels) == len(parts.kept):
        return list(compress(labels, parts.kept))
    if len(labels) != len(parts.ends):
        sizes = f"{len(parts.ends):,} edges and {len(labels):,} edge labels"
        raise InputError(f"there are {sizes}; give one for each, or None for no label")
    return labels
