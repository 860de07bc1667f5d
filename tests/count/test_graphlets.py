"""`orbits` and `census`."""

import math
import random
from collections import Counter
from itertools import combinations, permutations

import networkx as nx
import numpy as np
import pytest

import culdesac
from culdesac import Graph, census, orbits
from culdesac._counting import tuning
from culdesac._counting.graphlets import census as censuses

# ORCA's columns for the graph below, summed with the weight 1 + the vertex. No two are equal.
BY_ORCA = """
2112 6990 3264 4348 17638 16331 6518 2059 2718 6654 12994 5913 6033 5596 3664 42413 37374 18406
10052 17670 9044 9020 2417 584 14811 5726 11116 18128 17479 34898 16928 5501 6058 2561 3006
5642 4791 8645 4626 4937 9792 4064 4746 9396 1799 7507 9685 6937 15997 881 555 3404 1738 3553
3292 2034 3193 8559 2591 5249 6019 2227 1365 1887 2315 2651 5803 5406 1588 286 3062 4041 1140
"""


@pytest.mark.parametrize(("size", "columns"), [(2, 1), (3, 4), (4, 15), (5, 73)])
def test_orbits_are_numbered_and_counted_as_by_orca(size, columns):
    edges = [(a, b) for a in range(23) for b in range(a) if (a * a * b + 3 * b * b + a) % 7 < 3]
    found = orbits(Graph(edges, vertices=range(23)), size)
    assert found.shape == (23, columns)
    assert (np.arange(1, 24) @ found).tolist() == list(map(int, BY_ORCA.split()))[:columns]


def test_orbits_ignore_labels_directions_and_loops():
    shape = nx.gnp_random_graph(15, 0.3, 2, directed=True)
    edges = [*shape.edges, (3, 3)]
    rich = Graph(edges, {v: v % 3 for v in shape}, True, range(len(edges)), vertices=range(15))
    assert (orbits(rich, 5, threads=2) == orbits(shape.to_undirected(), 5)).all()
    assert orbits(Graph(), 4).shape == (0, 15)


def test_orbits_beyond_64_bits_are_exact():
    found = orbits(Graph(np.column_stack([np.zeros(150_000, int), np.arange(1, 150_001)])), 5)
    assert found[0, 23] == math.comb(150_000, 4) > 2**64
    assert found[1, 22] == math.comb(149_999, 3)


def canonical(edges, vertices, directed):
    def under(names):
        name = dict(zip(vertices, names, strict=True))
        pairs = ((name[a], name[b]) for a, b in edges)
        return sorted(pairs if directed else map(tuple, map(sorted, pairs)))

    return tuple(min(map(under, permutations(range(len(vertices))))))


def by_brute_force(shape, size):
    found = Counter()
    for vertices in combinations(shape, size):
        if nx.is_connected((part := shape.subgraph(vertices)).to_undirected(as_view=True)):
            found[canonical(list(part.edges), vertices, shape.is_directed())] += 1
    return found


@pytest.mark.parametrize(
    ("directed", "size", "shapes", "extra"),
    [
        *[(False, 3, 2, 9), (False, 4, 6, 8), (False, 5, 21, 5), (False, 6, 112, 3)],
        *[(False, 7, 853, 1), (True, 3, 13, 9), (True, 4, 199, 8), (True, 5, 9364, 4)],
    ],
)
def test_a_census_equals_brute_force(directed, size, shapes, extra, monkeypatch):
    monkeypatch.setattr(tuning, "WORTH_THREADS", 0)
    for seed, density in enumerate([0.3, 0.6]):
        shape = nx.gnp_random_graph(size + extra, density, seed, directed)
        found = census(shape, size, threads=1 + seed)
        assert len(found) == shapes
        assert {edges: n for edges, n in found.items() if n} == by_brute_force(shape, size)


@pytest.mark.parametrize(("directed", "size"), [(False, 3), (False, 5), (True, 3), (True, 4)])
def test_the_sums_give_the_same_census(directed, size, monkeypatch):
    rng, shape = random.Random(0), nx.gnp_random_graph(30, 0.3, 1, directed)
    edges = [*shape.edges, *rng.sample(list(shape.edges), 20), (1, 1)]
    data = Graph(edges, {v: v % 2 for v in shape}, directed, rng.choices("xy", k=len(edges)))
    expected = census(shape, size)
    assert census(data, size) == expected
    monkeypatch.setattr(censuses, "_steps_of_visiting", lambda *_: math.inf)
    assert census(data, size) == expected


def test_a_key_is_a_pattern_that_count_takes_and_stays_the_same():
    data = nx.gnp_random_graph(12, 0.4, 3, directed=True)
    found = census(data, 3)
    assert list(found)[:3] == [((0, 1), (0, 2)), ((0, 1), (1, 2)), ((0, 1), (2, 1))]
    for edges, copies in found.items():
        assert (
            culdesac.count(data, Graph(edges, directed=True), induced=True, unique=True) == copies
        )


@pytest.mark.parametrize(
    ("function", "directed", "size", "message"),
    [
        (orbits, False, 6, "sizes 2 to 5, not 6"),
        (orbits, False, 4.0, "whole number"),
        (census, False, 8, "sizes 3 to 7, not 8"),
        (census, True, 6, "a directed graph has sizes 3 to 5, not 6"),
        (census, False, 7, "out of reach in this graph"),
    ],
)
def test_a_size_that_is_out_of_reach_is_refused(function, directed, size, message):
    with pytest.raises(culdesac.InputError, match=message):
        function(Graph([(0, leaf) for leaf in range(1, 20_000)], directed=directed), size)
