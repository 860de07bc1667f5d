"""Conditions in graphs that are large enough for lazy domains and for every layout of a relation.

The answer is what is left of the plain query's embeddings once NumPy has filtered them.
"""

import tracemalloc

import numpy as np
import pytest

import culdesac
from culdesac import AnyOf, Graph, NoneOf
from culdesac._problem import compiling

SHAPES = (
    [(0, 1), (1, 2)],
    [(0, 1), (1, 2), (2, 3)],
    [(1, 0), (1, 2), (1, 3)],
    [(0, 1), (2, 1), (2, 3), (3, 4)],
)


def rows_of(data, query, **keywords):
    batches = culdesac.match_arrays(data, query, **keywords)
    rows = np.concatenate([np.empty((0, len(query)), np.int32), *batches])
    return rows[np.lexsort(rows.T)]


@pytest.mark.parametrize("many", [compiling.MANY_RELATIONS, 0])
def test_conditions_agree_with_filtering(monkeypatch, many, effort):
    monkeypatch.setattr(compiling, "MANY_RELATIONS", many)
    kept = dropped = 0
    for seed in range(10 * effort):
        rng = np.random.default_rng(seed)
        size, directed, shape = rng.choice([4000, 17_000]), seed % 2 == 0, SHAPES[seed // 2 % 4]
        tails = rng.integers(size, size=size * 3 // 2)
        ends = np.column_stack([tails, (tails + rng.integers(-4, 5, len(tails))) % size])
        labels, kinds = rng.integers(4, size=size), rng.integers(3, size=len(ends))
        weights = rng.random(len(ends))
        data = Graph(ends, labels, directed, kinds, vertices=range(size))

        def joined(rows, pair, passes, ends=ends, directed=directed, size=size):
            arcs = ends[passes] if directed else np.concatenate([ends[passes], ends[passes, ::-1]])
            return np.isin(rows[:, pair] @ [size, 1], arcs @ [size, 1])

        count = 1 + max(map(max, shape))
        rows = rows_of(data, Graph(shape, None, directed, vertices=range(count)))
        gaps = [(a, b) for a in range(count) for b in range(count) if a != b]
        gaps = [gap for gap in gaps if gap not in shape and (directed or gap[::-1] not in shape)]
        forbid = [gaps[at] for at in rng.choice(len(gaps), 2)]
        passes = (labels[rows[:, 0]] != 3) & joined(rows, shape[0], weights > 0.5)
        passes &= joined(rows, shape[1], kinds != 1)
        for pair in forbid:
            passes &= ~joined(rows, pair, slice(None))
        wanted = [NoneOf(3)] + [culdesac.ANY] * (count - 1)
        edge_labels = [None, AnyOf(0, 2)] + [None] * (len(shape) - 2)
        query = Graph(shape, wanted, directed, edge_labels, vertices=range(count))
        keywords = {"where_edges": {shape[0]: weights > 0.5}, "forbid": forbid}
        assert np.array_equal(rows_of(data, query, threads=1 + seed % 2, **keywords), rows[passes])
        for method in ("counter", "sums"):
            found = culdesac.count(data, query, options={"method": method}, **keywords)
            assert found == passes.sum(), (seed, method)
        kept, dropped = kept + passes.sum(), dropped + (~passes).sum()
    assert min(kept, dropped) > 10_000


def test_a_query_with_many_edge_labels_keeps_little_for_each():
    size, labels = 50_000, 300
    ring = np.column_stack([np.arange(size), np.arange(1, size + 1) % size])
    data = Graph(ring, None, True, np.arange(size) % labels)
    query = Graph(ring[:labels], None, True, range(labels))
    assert culdesac.contains(data, Graph([(0, 1)], None, True))  # This indexes the graph.
    tracemalloc.start()
    found = culdesac.count(data, query, options={"method": "enumeration"})
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert found == size // labels
    assert held < 2 * labels * size // 4  # A table by vertex has four bytes for each.
