"""The counts that the engine, the counter and the sums share, against their definitions."""

import numpy as np
import pytest

from culdesac._problem.common import Apexes, count_squares, count_triangles, opposite_arcs


@pytest.mark.parametrize("by_degree", [False, True])
@pytest.mark.parametrize("seed", range(20))
def test_triangles_and_squares_by_arc(seed, by_degree):
    rng = np.random.default_rng(seed)
    matrix = np.triu(rng.random((seed + 1,) * 2) < rng.random(), 1).astype(int)
    matrix += matrix.T
    if by_degree:
        order = np.argsort(matrix.sum(0))
        matrix = matrix[order][:, order]
    degrees = matrix.sum(0)
    tails, heads = np.nonzero(matrix)
    offset, heads = np.append(0, np.cumsum(degrees)).astype(np.int32), heads.astype(np.int32)
    lists = offset, heads, opposite_arcs(offset, heads)
    triangles = count_triangles(*lists)
    assert triangles.tolist() == (matrix @ matrix)[tails, heads].tolist()
    walks = (matrix @ matrix @ matrix)[tails, heads]
    assert count_squares(*lists).tolist() == (walks - degrees[tails] - degrees[heads] + 1).tolist()
    arcs, shared = np.nonzero(matrix[tails] & matrix[heads])
    apexes, from_tail, from_head = Apexes(*lists, triangles, lambda _: None).lists
    assert apexes.tolist() == heads[from_tail].tolist() == heads[from_head].tolist()
    assert apexes.tolist() == shared.tolist()
    assert (tails[from_tail] == tails[arcs]).all()
    assert (tails[from_head] == heads[arcs]).all()
