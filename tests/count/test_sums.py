"""The sums, forced, and how `count` turns to them. tests/instances.py adds every feature."""

import csv
import math
import random
import signal
import subprocess
import sys
import threading
import time
from collections import Counter as Tally
from pathlib import Path

import networkx as nx
import pytest

import culdesac
from culdesac import Graph
from culdesac._counting import tuning
from culdesac._counting.counter import Counter
from culdesac._counting.policy import AutoCounter
from culdesac._counting.sums.ranked import RankedGraph
from culdesac._counting.sums.summing import Sum
from culdesac._request import Request
from instances import summed
from leftovers import assert_searches_end


def by_sums(data, query, induced=False, threads=1):
    return (
        AutoCounter(data, {"method": "sums"})
        .run(query, Request(induced, threads=threads))
        .embeddings
    )


def skewed(size, seed=0):
    return Graph(nx.powerlaw_cluster_graph(size, 4, 0.6, seed))


def shapes(size):
    return [Graph(shape) for shape in nx.graph_atlas_g() if len(shape) == size]


@pytest.mark.parametrize("induced", [False, True])
def test_every_pattern_of_five_vertices_under_any_plan(induced):
    data, rng = skewed(25), random.Random(0)
    for number, query in enumerate(shapes(5)):
        expected = Counter(data, induced).run(query).embeddings
        assert by_sums(data, query, induced) == expected, number
        assert summed(data, query, induced, {}, 2, rng) in (None, expected), number


def test_larger_patterns():
    data, rng = skewed(20, 1), random.Random(1)
    for query in [*rng.sample(shapes(6), 12), Graph(nx.cycle_graph(7))]:
        assert by_sums(data, query) == Counter(data).run(query).embeddings, query.edges


@pytest.mark.parametrize("threads", [1, 3])
def test_cliques_of_every_size(threads, monkeypatch):
    monkeypatch.setattr(tuning, "WORTH_THREADS", 0)
    for shape in (nx.gnp_random_graph(28, 0.75, 1), nx.gnp_random_graph(160, 0.2, 2)):
        expected, data = Tally(map(len, nx.enumerate_all_cliques(shape))), Graph(shape)
        for size in range(3, max(expected) + 2):
            found = by_sums(data, Graph(nx.complete_graph(size)), threads=threads)
            assert found == expected[size] * math.factorial(size), size


def test_a_clique_may_be_larger_than_any_other_pattern():
    data = nx.complete_graph(150)
    data.remove_edge(0, 1)
    found = culdesac.count(data, nx.complete_graph(40), unique=True)
    assert found == math.comb(150, 40) - math.comb(148, 38)


def test_counts_beyond_64_bits_are_exact():
    data = Graph(nx.star_graph(2000))
    assert by_sums(data, Graph(nx.star_graph(6))) == math.perm(2000, 6) > 2**64


def test_count_takes_the_sums_at_once_for_a_small_pattern_without_labels():
    data, house = skewed(3000), Graph(nx.house_graph())
    outcome = AutoCounter(data).run(house, Request(unique=True))
    assert outcome.method == "sums"
    assert (outcome.status, 2 * outcome.embeddings) == ("complete", by_sums(skewed(3000), house))


def test_a_search_gives_way_to_the_sums_and_the_limit_still_holds():
    shape, path = nx.gnp_random_graph(400, 0.2, 0), Graph(nx.path_graph(6))
    expected, where = by_sums(Graph(shape), path), {0: range(200)}
    assert culdesac.count(shape, path, limit=expected - 1, timeout=60) == expected - 1
    halves = [
        culdesac.count(shape, path, where=w, timeout=60) for w in (where, {0: range(200, 400)})
    ]
    assert sum(halves) == expected


def test_queries_share_their_terms_within_the_bound(monkeypatch):
    data, queries = skewed(300), shapes(4)
    expected = [by_sums(data, query) for query in queries]
    assert Sum(data, Graph(nx.cycle_graph(4)), True, {}).plan(lambda _: None) == 0
    monkeypatch.setattr(tuning, "MEMO_BYTES", 60_000)
    cramped = skewed(300)
    assert [by_sums(cramped, query) for query in queries] == expected
    memos = [graph._derived(RankedGraph).memo for graph in (cramped, data)]
    assert 0 < memos[0].held <= 60_000 < memos[1].held


@pytest.fixture(scope="module")
def dense():
    return Graph(nx.gnp_random_graph(250, 0.9, 0))


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize(
    "shape", [nx.complete_graph(20), nx.octahedral_graph()], ids=["clique", "walk"]
)
def test_ctrl_c_ends_a_sum_and_its_threads(dense, shape, threads):
    whole = Sum(dense, Graph(shape), False, {}, frozenset(["reuse"]))
    whole.plan(lambda _: None)
    started = time.thread_time()
    threading.Timer(0.1, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        whole.total(threads)
    assert time.thread_time() - started < 1
    assert_searches_end(2)


def test_a_timeout_within_the_sums_leaves_a_true_lower_bound(dense):
    counter = AutoCounter(dense)
    outcome = counter.run(Graph(nx.complete_graph(20)), Request(timeout=0.3, unique=True))
    assert outcome.status == "timeout"
    assert 0 <= outcome.embeddings < math.comb(250, 20)
    assert counter.run(Graph(nx.path_graph(2)), Request()).embeddings == 2 * len(dense.edges)


def test_a_cpu_without_avx2_counts_with_the_portable_kernels():
    code = (
        "import sys, culdesac, networkx as nx; from culdesac._core import machine;"
        "machine.RUNS_AVX2 = False;"
        "print(culdesac.count(nx.complete_graph(60), nx.complete_graph(5), unique=True));"
        "print(sys.modules['culdesac._counting.sums.cliques'].__file__)"
    )
    count, kernel = subprocess.check_output([sys.executable, "-c", code], text=True).splitlines()
    assert int(count) == math.comb(60, 5)
    assert Path(kernel).parent.name == "sums"


def test_the_published_counts_of_up_to_four_vertices_in_enron(real_data):
    data = culdesac.read_graph(real_data / "email-Enron.edges")
    with (real_data / "enron-copies.tsv").open() as file:
        rows = [row for row in csv.DictReader(file, delimiter="\t") if "4" not in row["edges"]]
    assert len(rows) == 8
    for row in rows:
        query = Graph([tuple(edge.split("-")) for edge in row["edges"].split()])
        assert culdesac.count(data, query, unique=True) == int(row["copies"])
