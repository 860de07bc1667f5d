"""Large synthetic graphs with a power-law degree distribution, for measuring how things scale."""

from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from culdesac import Graph, InputError


def power_law_graph(vertices: int, edges: int, labels: int, seed: int) -> Graph:
    """A Chung-Lu graph with exactly these sizes, degree exponent 2.5 and equally common labels."""
    if not 1 <= labels <= vertices:
        raise InputError(f"{vertices:,} vertices cannot carry {labels:,} labels")
    # Beyond this, nearly every draw would repeat an edge between hubs.
    if not 0 <= edges <= vertices * (vertices - 1) // 4:
        raise InputError(f"a sparse graph of {vertices:,} vertices cannot have {edges:,} edges")
    rng = np.random.RandomState(seed)  # NumPy keeps its stream the same in every version.
    by_rank = rng.permutation(vertices).astype(np.int32)
    codes = (rng.permutation(vertices) % labels).astype(np.int32)
    keys = _draw_edges(rng, by_rank, edges)
    while len(keys) < edges:
        drawn = _draw_edges(rng, by_rank, edges - len(keys))
        places = np.searchsorted(keys, drawn)
        new = places == np.searchsorted(keys, drawn, side="right")
        keys = np.insert(keys, places[new], drawn[new])
    ends = np.empty((edges, 2), np.int32)
    ends[:, 0], ends[:, 1] = keys >> 32, keys & 0xFFFFFFFF
    return Graph(cast(Any, ends), dict(enumerate(codes.tolist())), vertices=range(vertices))


def _draw_edges(
    rng: np.random.RandomState, by_rank: NDArray[np.int32], count: int
) -> NDArray[np.int64]:
    """At most `count` distinct edges, sorted, each as `lower end << 32 | upper end`."""
    first, second = _draw_ends(rng, by_rank, count), _draw_ends(rng, by_rank, count)
    keys = np.minimum(first, second).astype(np.int64)
    keys <<= 32
    keys |= np.maximum(first, second)
    keys = keys[first != second]
    keys.sort()
    distinct: NDArray[np.int64] = keys[np.diff(keys, prepend=-1) != 0]
    return distinct


def _draw_ends(
    rng: np.random.RandomState, by_rank: NDArray[np.int32], count: int
) -> NDArray[np.int32]:
    """Cubing a uniform number weights rank r by r ** (-2/3), which gives the exponent 2.5."""
    share = rng.random_sample(count)
    share *= share * share
    share *= len(by_rank)
    return by_rank[share.astype(np.int32)]
