"""`count_by_vertex`. tests/instances.py compares it with brute force under every feature."""

import math

import networkx as nx
import numpy as np
import pytest

import culdesac
from culdesac import Graph, count_by_vertex
from culdesac._counting import tuning

METHODS = ["auto", "enumeration", "counter", "sums"]


def listed(data, query, at, **keywords):
    rows = np.concatenate(list(culdesac.match_arrays(data, query, **keywords)))
    return np.bincount(rows[:, at], minlength=len(data)).tolist()


@pytest.mark.parametrize("threads", [1, 3])
def test_the_sums_agree_with_listing_when_they_order_by_degree(threads, monkeypatch):
    monkeypatch.setattr(tuning, "WORTH_ORDERING", 0)
    monkeypatch.setattr(tuning, "WORTH_THREADS", 0)
    data = Graph(nx.powerlaw_cluster_graph(40, 4, 0.7, 1))
    for shape in nx.graph_atlas_g()[28 + threads : 53 : 2]:
        for at in shape:
            found = count_by_vertex(data, shape, at=at, threads=threads, options={"method": "sums"})
            assert found.tolist() == listed(data, shape, at), (shape.edges, at)


@pytest.mark.parametrize("method", METHODS)
def test_an_entry_is_the_count_with_the_vertex_pinned(method):
    data, query = Graph(nx.karate_club_graph()), Graph([("a", "b"), ("a", "c"), ("a", "d")])
    for unique in (False, True):
        found = count_by_vertex(data, query, at="b", unique=unique, options={"method": method})
        pinned = [culdesac.count(data, query, where={"b": [v]}, unique=unique) for v in range(34)]
        assert (found.dtype, found.tolist()) == (np.int64, pinned)


@pytest.mark.parametrize("method", ["counter", "sums"])
def test_counts_beyond_64_bits_are_exact(method):
    data, query = nx.star_graph(3000), nx.star_graph(7)
    found = count_by_vertex(data, query, at=1, options={"method": method})
    assert found.tolist() == [0] + [math.perm(2999, 6)] * 3000
    assert found[1] > 2**64
    fewer = count_by_vertex(data, query, at=1, unique=True, options={"method": method})
    assert (fewer.dtype, fewer[1]) == (np.int64, math.comb(2999, 6))


@pytest.mark.parametrize("size", [3, 4, 6, 9])
def test_cliques_are_counted_at_each_vertex_without_visiting_them(size):
    shape, expected = nx.gnp_random_graph(26, 0.8, 1), np.zeros(26, int)
    for clique in nx.enumerate_all_cliques(shape):
        expected[clique] += len(clique) == size
    keywords = {"at": 1, "unique": True, "options": {"method": "sums"}}
    assert expected.any()
    assert (count_by_vertex(shape, nx.complete_graph(size), **keywords) == expected).all()
    found = count_by_vertex(nx.complete_graph(120), nx.complete_graph(4 * size), **keywords)
    assert set(found) == {math.comb(119, 4 * size - 1)}


def test_a_timeout_raises_and_an_unknown_vertex_is_named():
    data = nx.gnp_random_graph(200, 0.5, 0)
    with pytest.raises(culdesac.SearchTimeout, match="ran out of time"):
        count_by_vertex(data, nx.cycle_graph(14), at=0, timeout=0.05)
    with pytest.raises(culdesac.InputError, match=r"at: the query has no vertex 'hub'.*'hubs'"):
        count_by_vertex(data, Graph([("hubs", "x")]), at="hub")
