"""`approximate_count` and `sample`. tests/instances.py checks their kernel under every feature."""

import math
import signal
import threading
import time
from collections import Counter
from functools import partial
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from scipy.stats import chisquare

import culdesac
from culdesac import Graph, approximate_count, sample
from culdesac._counting import tuning
from culdesac._counting.sampling import drawing, estimating
from culdesac._counting.sampling.preparing import Samplers
from culdesac._request import Request
from leftovers import assert_searches_end

SKEWED = Graph(nx.powerlaw_cluster_graph(300, 3, 0.6, 1))
DENSE = Graph(nx.gnp_random_graph(200, 0.5, 0))


def beams(query, seed, widths, induced=False):
    samplers = Samplers(SKEWED, Graph(query), Request(induced))
    samplers.prepare(np.random.default_rng(seed))
    return [(width, samplers.all[0].beam(width)[0]) for width in widths]


@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.parametrize(
    "query", [nx.house_graph(), nx.cycle_graph(5), nx.disjoint_union(*[nx.path_graph(2)] * 2)]
)
def test_a_narrow_beam_is_unbiased(query, induced):
    values = np.exp([found for _, found in beams(query, 0, [16] * 3000, induced)])
    error = values.std() / math.sqrt(len(values))
    assert 0 < error < 0.05 * values.mean()
    assert abs(values.mean() - culdesac.count(SKEWED, query, induced=induced)) < 4 * error


def test_most_intervals_hold_the_count_and_are_narrow():
    query = nx.house_graph()
    truth = math.log(culdesac.count(SKEWED, query))
    ends = [estimating._interval(beams(query, seed, [256] * 12)) for seed in range(100)]
    assert sum(low <= truth <= high for low, _, high in ends) >= 90
    assert np.median([high - low for low, _, high in ends]) < math.log(1.5)


def test_a_quick_count_is_exact():
    for query in (nx.cycle_graph(3), nx.complete_graph(9), Graph()):
        found, count = approximate_count(SKEWED, query, timeout=60), culdesac.count(SKEWED, query)
        assert (found.embeddings, found.low, found.high, found.exact) == (*[count] * 3, True)


@pytest.mark.parametrize(("threads", "unique"), [(1, False), (2, True)])
def test_a_count_that_is_out_of_reach_is_estimated_at_any_size(threads, unique):
    """Every path of the complete graph without one edge is known."""
    data, size = nx.complete_graph(400), 140
    data.remove_edge(0, 1)
    truth = (math.perm(400, size) - 2 * (size - 1) * math.perm(398, size - 2)) // (1 + unique)
    keywords = {"threads": threads, "unique": unique, "seed": 1, "timeout": 2}
    found = approximate_count(Graph(data), nx.path_graph(size), **keywords)
    assert truth > 1e308
    assert not found.exact
    assert found.low <= found.embeddings <= found.high
    assert 1 / 3 < found.embeddings / truth < 3


def test_without_a_successful_sample_there_is_no_count():
    data, query = nx.gnp_random_graph(400, 0.3, 0), nx.gnp_random_graph(30, 0.5, 1)
    found = approximate_count(data, query, timeout=0.2, seed=0)
    assert (found.embeddings, found.low, found.exact) == (None, 0, False)
    assert 0 < found.high <= math.perm(400, 30)


@pytest.fixture(params=["rejection", "listing", "splitting"])
def way(request, monkeypatch):
    """Leave `sample` only one of its ways, but for the last pins."""
    if request.param != "rejection":
        monkeypatch.setattr(drawing.Drawing, "_reject", lambda *_: 0)
    if request.param == "splitting":
        monkeypatch.setattr(drawing.Drawing, "_is_worth_listing", lambda _, count, __: count < 4)


@pytest.mark.usefixtures("way")
@pytest.mark.parametrize(("induced", "threads"), [(False, 1), (True, 2)])
def test_a_sample_is_uniform_and_independent(induced, threads):
    data = nx.lollipop_graph(4, 2)
    data.add_edges_from((0, leaf) for leaf in range(6, 10))
    data, query = Graph(data), Graph([("a", "b"), ("b", "c"), ("c", "d")])
    keywords = {"induced": induced, "where": {"b": range(5)}}
    every = [tuple(one.values()) for one in culdesac.match(data, query, **keywords)]
    drawn = sample(data, query, 40 * len(every), seed=1, threads=threads, **keywords)
    rows = [tuple(one.values()) for one in drawn]
    assert (len(rows), set(rows)) == (40 * len(every), set(every))
    assert chisquare(list(Counter(rows).values())).pvalue > 0.001
    assert sum(a == b for a, b in pairwise(rows)) < 70  # About 40 are due.


@pytest.mark.usefixtures("way")
def test_a_seed_repeats_and_no_embedding_gives_no_rows():
    draw = partial(sample, SKEWED, nx.cycle_graph(4), 5)
    assert draw(seed=3) == draw(seed=3) != draw(seed=4)
    assert sample(SKEWED, nx.complete_graph(9), 5) == sample(SKEWED, nx.path_graph(2), 0) == []
    assert sample(SKEWED, Graph(), 2) == [{}, {}]


def test_a_sample_needs_no_count_and_reaches_every_corner():
    rows = sample(DENSE, nx.cycle_graph(30), 1000, seed=0)
    assert len({row[0] for row in rows}) > 190


def test_many_embeddings_among_far_more_matches_of_the_forest_are_split():
    """Nearly every path of the forest goes to and fro at the hub."""
    data = nx.disjoint_union(nx.star_graph(300), nx.complete_graph(13))
    data.add_edges_from((leaf, leaf + 1) for leaf in range(1, 300, 2))
    rows = sample(Graph(data), nx.path_graph(9), 20, seed=0, timeout=60)
    assert len(rows) == 20
    assert min(min(row.values()) for row in rows) > 300


LONG = {
    "by vertex": partial(culdesac.count_by_vertex, DENSE, nx.cycle_graph(14), at=0),
    "orbits": partial(culdesac.orbits, Graph(nx.gnp_random_graph(500, 0.6, 0)), 5),
    "census": partial(culdesac.census, DENSE, 7),
    "sample": partial(sample, DENSE, nx.gnp_random_graph(30, 0.5, 1), 1),
    "estimate": partial(approximate_count, DENSE, nx.gnp_random_graph(30, 0.5, 1)),
}


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("name", LONG)
def test_ctrl_c_ends_each_and_its_threads(name, threads, monkeypatch):
    monkeypatch.setattr(tuning, "EXACT_PERCENT", 0)
    started = time.thread_time()
    threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        LONG[name](timeout=600, threads=threads)
    assert time.thread_time() - started < 2
    assert_searches_end(2)


@pytest.mark.parametrize("name", list(LONG)[:-1])
def test_each_exact_one_raises_at_its_timeout(name):
    with pytest.raises(culdesac.SearchTimeout, match="ran out of time"):
        LONG[name](timeout=0.1, threads=2)
