"""Estimates against the calls that the algorithms really make."""

import math
import random
import statistics
from functools import cache
from pathlib import Path

import pytest

import culdesac
from culdesac import Graph, InputError
from culdesac._stages.fixed_order import TreeShape
from culdesac_baselines import estimation
from culdesac_baselines.estimation import ESTIMABLE, Estimator, path
from culdesac_baselines.estimation.tree import Tree
from culdesac_bench.queries import generate_queries
from oracle import random_graph

YEAST = Path(__file__).parents[3] / "shared/data/yeast.graph"
EXACT = [
    ("quicksi", {}),
    ("graphql", {}),
    ("cfl", {"leaf_check": False}),
    ("no-pruning", {}),
    ("no-pruning", {"filter": "label", "order": "input"}),
    ("no-pruning", {"filter": "daf", "order": "graphql"}),
]


named = cache(culdesac.algorithms().get)  # Each look-up reads the installed packages.


def calls_of(name, data, query, limit, options=None):
    return named(name).prepare(data, options).run(query, limit=limit).calls


def small_cases():
    for seed in range(6):
        data = random_graph(random.Random(seed), 18, 0.25, 3)
        for kind in ("walk", "induced", "perturbed"):
            for query in generate_queries(data, 4 + seed % 4, 4, seed, kind):
                yield from ((data, query, limit) for limit in (1, 7, 100, None))


@pytest.fixture(params=["backtracking", "counting"])
def way_to_the_path(request, monkeypatch):
    monkeypatch.setattr(estimation, "_NARROWEST", 1 << 11)  # so that no level is thinned
    if request.param == "counting":
        monkeypatch.setattr(path, "_EASY_NODES", 1)


@pytest.mark.usefixtures("way_to_the_path")
@pytest.mark.parametrize(("name", "options"), EXACT)
def test_a_sample_that_holds_the_whole_tree_is_exact(name, options):
    estimator = cache(lambda data: Estimator(data, name, options))
    for data, query, limit in small_cases():
        truth = calls_of(name, data, query, limit, options)
        assert estimator(data).estimate(query, limit) == (truth,) * 3


@pytest.mark.usefixtures("way_to_the_path")
def test_the_interval_covers_the_calls_for_checked_leaves():
    estimator = cache(lambda data: Estimator(data, "cfl"))
    for data, query, limit in small_cases():
        found = estimator(data).estimate(query, limit)
        assert found.low <= calls_of("cfl", data, query, limit) <= found.high < math.inf


@pytest.mark.parametrize("name", ESTIMABLE)
def test_long_searches_are_close_and_inside_their_intervals(name):
    data = random_graph(random.Random(2), 150, 0.06, 2)
    estimator, ratios, inside = Estimator(data, name), [], []
    for seed, query in enumerate(generate_queries(data, 9, 30, 3, "induced")):
        truth, found = (
            calls_of(name, data, query, 50_000),
            estimator.estimate(query, 50_000, 1, seed),
        )
        if truth > 50_000:
            ratios.append(found.calls / truth)
            inside.append(found.low <= truth <= found.high)
    assert len(ratios) >= 15
    assert statistics.fmean(1 / 3 < ratio < 3 for ratio in ratios) >= 0.85
    assert statistics.fmean(inside) >= 0.85


def test_a_tiny_sample_is_unbiased():
    data = random_graph(random.Random(4), 40, 0.2, 1)
    query = next(iter(generate_queries(data, 6, 1, 1, "induced")))
    tree = Tree(data, TreeShape("cfl", "cfl", looks_ahead=True))
    tree.open(query)
    draws = [tree.sample(None, 3, seed)[0] for seed in range(20_000)]
    error = statistics.stdev(draws) / math.sqrt(len(draws))
    truth = calls_of("no-pruning", data, query, None)
    assert 0 < 4 * error < 0.05 * truth
    assert abs(statistics.fmean(draws) - truth) < 4 * error


def test_draws_that_agree_do_not_end_the_sampling_early():
    """Narrow samples of this query all miss the branch that holds nearly the whole search."""
    if not YEAST.exists():
        pytest.skip("needs the yeast graph")
    data = culdesac.read_graph(YEAST)
    *_, query = generate_queries(data, 24, 15, 77)
    estimator = Estimator(data, "quicksi")
    assert min(estimator.estimate(query, 1000, 0, seed).high for seed in range(10)) < 1e6
    for seed in range(10):
        found = estimator.estimate(query, 1000, estimation.HIGHEST_EFFORT, seed)
        assert found.low < 26_193_995 < found.high


def test_a_search_of_ages_takes_no_time_to_estimate():
    clique = Graph([(a, b) for a in range(40) for b in range(a)])
    query = Graph([(a, a + 1) for a in range(14)])
    truth = sum(math.perm(40, depth) for depth in range(16))
    assert Estimator(clique, "quicksi").estimate(query, None).calls == pytest.approx(truth)


def test_without_the_path_there_is_no_upper_end(monkeypatch):
    monkeypatch.setattr(estimation, "_PATH_SECONDS", 0)
    data, query, _ = next(small_cases())
    found = Estimator(data, "graphql").estimate(query, 5)
    assert found.low <= calls_of("graphql", data, query, 5) < found.high == math.inf


@pytest.mark.parametrize("name", ESTIMABLE)
@pytest.mark.parametrize(
    ("query", "limit"),
    [
        (Graph(), 5),
        (Graph(labels={0: "a"}), 5),
        (Graph([(0, 1)], {0: "a", 1: "absent"}), 5),
        (Graph([(0, 1), (2, 3)], dict.fromkeys(range(4), "a")), 5),
        (Graph([(0, 1)], {0: "a", 1: "a"}), 0),
    ],
)
def test_odd_queries_on_a_directed_graph(name, query, limit):
    data = Graph([(a, (a + 1) % 6) for a in range(6)], dict.fromkeys(range(6), "a"), directed=True)
    found = Estimator(data, name).estimate(query, limit)
    assert found.low <= calls_of(name, data, query, limit) <= found.high


def test_an_algorithm_that_learns_is_refused():
    with pytest.raises(InputError, match="deadend cannot be estimated; those of quicksi, "):
        Estimator(Graph(), "deadend")
