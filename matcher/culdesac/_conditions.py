"""Check `where`, `where_edges` and `forbid`, and turn their names into positions."""

import operator
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from culdesac._algorithm import Where
from culdesac._edges import Ints
from culdesac._errors import InputError, listed, near
from culdesac._graph import Conditions, Graph
from culdesac._io.objects.parts import is_of
from culdesac._labels import Flags

Allowed = Mapping[Any, Iterable[Any] | Callable[[Any], object]]
EdgeMasks = Mapping[Any, Iterable[Any]]
Pairs = Iterable[tuple[Hashable, Hashable]]
Images = list[Hashable] | Callable[[Any], object] | Flags

_BOOLEANS = frozenset([bool, np.bool_])


def checked_where(query: Graph, where: Allowed, data: Graph | None) -> dict[int, Images]:
    """`where` by position in the query. Without `data`, it is for many graphs."""
    if not isinstance(where, Mapping):
        raise InputError(f"where must map query vertices to their images, not be {where!r}")
    checked: dict[int, Images] = {}
    for vertex, allowed in where.items():
        position = vertex_of(query, "where: the query", vertex)
        is_one = isinstance(allowed, str | bytes) or (
            isinstance(allowed, tuple) and data and _position_of(data, allowed) is not None
        )
        if isinstance(allowed, Iterable) and not is_one:
            checked[position] = _names_or_mask(allowed, data, f"where: the mask of {vertex!r}")
        elif callable(allowed):
            checked[position] = allowed
        else:
            raise InputError(
                f"where: give {vertex!r} a list or a set of data vertices, such as [{allowed!r}], "
                "a Boolean mask, or a function of a vertex's name"
            )
    return checked


def by_position(data: Graph, query: Graph, where: Allowed | None) -> Where | None:
    """`where` as a `Request` has it."""
    if where is None:
        return None
    checked = checked_where(query, where, data)
    return {position: _images(data, allowed) for position, allowed in checked.items()} or None


def with_conditions(
    data: Graph, query: Graph, where_edges: EdgeMasks | None, forbid: Pairs | None, induced: bool
) -> Graph:
    """The query with those that rule anything out."""
    if where_edges is None and forbid is None:
        return query
    if not isinstance(where_edges, Mapping | None):
        raise InputError("where_edges must map query edges to masks, as in {('a', 'b'): mask}")
    if isinstance(forbid, str) or not isinstance(forbid, Iterable | None):
        raise InputError("forbid must list pairs of query vertices, as in [('a', 'b')]")
    masks: dict[tuple[int, int], Flags] = {}
    for edge, given in (where_edges or {}).items():
        pair = edge_of(query, "where_edges", edge)
        mask = _edge_mask(data, given, f"where_edges: the mask of {edge!r}")
        masks[pair] = masks[pair] & mask if pair in masks else mask
    forbidden = set()
    for edge in () if forbid is None else forbid:
        if (pair := _pair(query, "forbid", edge)) in query._derived(_joined):
            raise InputError(f"forbid: the query itself has the {_edge(query, edge)}")
        if not induced or pair[0] == pair[1]:
            forbidden.add(pair)
    packed = {pair: np.packbits(mask).tobytes() for pair, mask in masks.items() if not mask.all()}
    conditions = Conditions(packed, frozenset(forbidden))
    return query._with(conditions=conditions) if packed or forbidden else query


def edge_of(query: Graph, keyword: str, edge: Any) -> tuple[int, int]:
    """The positions of the ends of an edge that the query must have."""
    pair, joined = _pair(query, keyword, edge), query._derived(_joined)
    if pair not in joined:
        nearest = sorted(joined, key=lambda own: (-len({*own} & {*pair}), own))
        named = [(query.vertices[tail], query.vertices[head]) for tail, head in nearest]
        hint = f"; the nearest are {listed(named)}" if named else ""
        raise InputError(f"{keyword}: the query has no {_edge(query, edge)}{hint}")
    return pair


def _joined(query: Graph) -> set[tuple[int, int]]:
    return {(tail, head) for tail, head in query._edges.with_loops()[0].tolist()}


def _position_of(graph: Graph, name: object) -> int | None:
    """Where the vertex `name` stands in `graph.vertices`."""
    names = graph.vertices
    if isinstance(names, range):
        number = operator.index(name) if hasattr(name, "__index__") else None
        return names.index(number) if number is not None and number in names else None
    return graph._derived(_positions).get(name) if isinstance(name, Hashable) else None


def _positions(graph: Graph) -> dict[Hashable, int]:
    return dict(zip(graph.vertices, range(len(graph)), strict=True))


def vertex_of(graph: Graph, role: str, name: object) -> int:
    if (position := _position_of(graph, name)) is None:
        raise InputError(f"{role} has no vertex {name!r}{near(name, graph.vertices)}")
    return position


def _pair(query: Graph, keyword: str, edge: Any) -> tuple[int, int]:
    if not (isinstance(edge, tuple | list) and len(edge) == 2):
        raise InputError(f"{keyword}: expected a pair of query vertices, not {edge!r}")
    tail, head = (vertex_of(query, f"{keyword}: the query", name) for name in edge)
    return (tail, head) if query.directed or tail < head else (head, tail)


def _edge(query: Graph, edge: Any) -> str:
    return f"{'arc' if query.directed else 'edge'} {tuple(edge)!r}"


def _images(data: Graph, allowed: Images) -> Ints:
    if isinstance(allowed, np.ndarray):
        return np.flatnonzero(allowed).astype(np.int32)
    if callable(allowed):
        return np.array([at for at, name in enumerate(data.vertices) if allowed(name)], np.int32)
    return np.array([vertex_of(data, "where: the data graph", name) for name in allowed], np.int32)


def _as_mask(values: Any) -> Flags | None:
    """None unless they are all Booleans. A missing one is false."""
    if is_of(values, "pandas", "Series", "Index") and values.dtype.kind == "b":
        return np.asarray(values.to_numpy(np.bool_, na_value=False))
    if hasattr(values, "__array__") and (array := np.asarray(values)).dtype.kind != "O":
        return array if array.dtype.kind == "b" else None
    kinds = set(map(type, values := list(values)))
    if kinds & _BOOLEANS and not kinds <= _BOOLEANS and all(map(_is_flag_or_gap, values)):
        values, kinds = [type(value) in _BOOLEANS and value for value in values], {bool}
    return np.array(values, np.bool_) if kinds and kinds <= _BOOLEANS else None


def _is_flag_or_gap(value: object) -> bool:
    return (
        type(value) in _BOOLEANS or value is None or (isinstance(value, float) and value != value)
    )


def _names_or_mask(
    given: Iterable[Any], data: Graph | None, subject: str
) -> list[Hashable] | Flags:
    values = given if hasattr(given, "__array__") else list(given)
    if (mask := _as_mask(values)) is None or (data and _has_boolean_names(data)):
        return list(values)
    if data is None:
        raise InputError(f"{subject} can fit only one graph; give names, or a function of the name")
    if mask.shape != (len(data),):
        raise InputError(f"{subject} {_size(mask)}, and the data graph {len(data):,} vertices")
    return mask[_rows_of(given, data, subject)] if is_of(given, "pandas", "Series") else mask


def _has_boolean_names(graph: Graph) -> bool:
    at = [_position_of(graph, name) for name in (False, True)]
    return any(place is not None and type(graph.vertices[place]) in _BOOLEANS for place in at)


def _rows_of(series: Any, data: Graph, subject: str) -> Any:
    """The row of each vertex: by name, or by position if the index only counts the rows."""
    index, names = series.index, list(data.vertices)
    is_counting = is_of(index, "pandas", "RangeIndex") and index.equals(type(index)(len(index)))
    rows = index.get_indexer(names) if index.is_unique else np.full(1, -1)
    if (rows >= 0).all() and not (is_counting and (np.diff(rows) < 0).any()):
        return rows
    if is_counting and (rows < 0).any():
        return slice(None)
    raise InputError(
        f"{subject} has an index that {'may be' if is_counting else 'is not'} the data graph's "
        "vertices; pass mask.to_numpy() if it is in the order of graph.vertices, and otherwise "
        "index it by vertex and pass mask.loc[list(graph.vertices)].to_numpy()"
    )


def _edge_mask(data: Graph, given: Any, subject: str) -> Flags:
    count = len(data._given().ends if data._given else data._edges.with_loops()[0])
    mask = _as_mask(given) if isinstance(given, Iterable) else None
    if mask is None and count == 0:
        return np.empty(0, np.bool_)
    if mask is None:
        raise InputError(f"{subject} must hold Booleans, as graph.edge_data['weight'] >= 5 does")
    if mask.shape != (count,):
        raise InputError(f"{subject} {_size(mask)}, and the data graph was given {count:,} edges")
    return mask


def _size(mask: Flags) -> str:
    return f"has {len(mask):,} entries" if mask.ndim == 1 else f"has the shape {mask.shape}"
