"""Generate query sets that depend on the data graph, the size, the seed and the kind alone."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from culdesac import Graph, InputError
from culdesac._algorithm import MAX_QUERY_SIZE
from culdesac._graph import warn_of_loops
from culdesac_bench.queries.walk import Walker, component_sizes

KINDS = ("walk", "induced", "perturbed")
_PERTURBING_EDGES = 2


class _Terrain(NamedTuple):
    """A data graph renumbered by vertex name, so that the order of a file's lines is lost."""

    offset: NDArray[np.longlong]
    neighbours: NDArray[np.int32]
    label_codes: NDArray[np.int32]
    component_sizes: NDArray[np.int32]


def generate_queries(
    data: Graph, size: int, count: int, seed: int, kind: str = "walk"
) -> Iterator[Graph]:
    """Cut `count` connected queries of `size` vertices from `data`, by random walks.

    A "walk" query keeps the edges walked, an "induced" one all edges among the visited vertices,
    and a "perturbed" one the edges walked plus two new ones. Bad arguments raise at once, before
    the first query is asked for.
    """
    return (_query(data, *cut) for cut in cut_queries(data, size, count, seed, kind))


def cut_queries(
    data: Graph, size: int, count: int, seed: int, kind: str
) -> Iterator[tuple[NDArray[np.int32], NDArray[np.int32]]]:
    """The queries of `generate_queries`, each as (the data graph's label codes, edges)."""
    _check_request(size, count, seed, kind)
    terrain = data._derived(_survey)
    # Starting again whenever a component is too small comes to never starting in one.
    starts = np.flatnonzero(terrain.component_sizes >= size).astype(np.int32)
    if not len(starts):
        raise InputError(
            f"no query of {size:,} vertices can be cut from the data graph: its largest "
            f"connected component has {terrain.component_sizes.max(initial=0):,}"
        )
    walker = Walker(terrain.offset, terrain.neighbours, starts, size, seed)
    added_edges = _PERTURBING_EDGES if kind == "perturbed" else 0
    cuts = (walker.cut(index, kind == "induced", added_edges) for index in range(count))
    return ((terrain.label_codes[visited], edges) for visited, edges in cuts)


def _check_request(size: int, count: int, seed: int, kind: str) -> None:
    if kind not in KINDS:
        raise InputError(f"unknown query kind {kind!r}; valid kinds: {', '.join(KINDS)}")
    if not 1 <= size <= MAX_QUERY_SIZE:
        raise InputError(f"a query must have 1 to {MAX_QUERY_SIZE:,} vertices, not {size:,}")
    if kind == "perturbed" and size < _PERTURBING_EDGES + 2:
        raise InputError(
            f"a perturbed query needs at least {_PERTURBING_EDGES + 2} vertices to have room "
            f"for its new edges, not {size}"
        )
    if count < 0:
        raise InputError(f"the number of queries cannot be negative: {count:,}")
    if not 0 <= seed < 2**64:
        raise InputError(f"the seed must be from 0 to 2**64 - 1, not {seed}")


def _survey(data: Graph) -> _Terrain:
    warn_of_loops(data)
    order = _order_by_name(data)
    number = np.empty(len(data), np.int64)
    number[order] = np.arange(len(data))
    ends = number[data.edges]
    arcs = (ends << 32 | ends[:, ::-1]).ravel()
    arcs.sort()
    offset = np.searchsorted(arcs, np.arange(len(data) + 1, dtype=np.int64) << 32)
    adjacency = offset.astype(np.longlong), (arcs & 0xFFFFFFFF).astype(np.int32)
    return _Terrain(*adjacency, data._label_codes[order], component_sizes(*adjacency))


def _order_by_name(data: Graph) -> NDArray[np.intp]:
    """Positions by length of name, then by name: numbers sort alike as text and as integers."""
    if data.vertices == range(len(data)):
        return np.arange(len(data))
    keys = [(len(name), name) for name in map(str, data.vertices)]
    return np.array(sorted(range(len(data)), key=keys.__getitem__), np.intp)


def _query(data: Graph, data_codes: NDArray[np.int32], edges: NDArray[np.int32]) -> Graph:
    own_code: dict[int, int] = {}
    codes = [own_code.setdefault(code, len(own_code)) for code in data_codes.tolist()]
    return Graph._from_arrays(
        range(len(codes)),
        [data._label_names[code] for code in own_code],
        np.array(codes, np.int32),
        edges,
        from_text=data._from_text,
        simple=True,
    )
