"""Every method and every switch of `count` gives exact counts, and each switch does something."""

import math
import random
import warnings
from collections import Counter as Tally
from unittest.mock import patch

import networkx as nx
import pytest

import culdesac
from culdesac import Graph, InputError
from culdesac._counting import tuning
from culdesac._counting.options import COUNTER_SWITCHES, METHODS, SUMS_SWITCHES
from culdesac._counting.policy import AutoCounter
from culdesac._request import Request
from instances import MOST_TERMS, eager_threads, random_instance
from oracle import graph_of, random_graph

SETTINGS = [
    *({"method": method} for method in ("auto", *METHODS)),
    *({"method": "counter", name: False} for name in COUNTER_SWITCHES),
    *({"method": "sums", name: False} for name in SUMS_SWITCHES),
    {"method": "counter"} | dict.fromkeys(COUNTER_SWITCHES, False),
    {"method": "sums"} | dict.fromkeys(SUMS_SWITCHES, False),
]


@pytest.fixture(scope="module")
def solved(effort):
    """Instances with every feature, and their numbers of copies by brute force."""
    found = []
    for instance in map(random_instance, range(50 * effort)):
        if (embeddings := instance.embeddings()) is not None:
            each = len(instance.automorphisms()) if instance.unique else 1
            found.append((instance, len(embeddings) // each))
    return found


@pytest.mark.parametrize("options", SETTINGS, ids=lambda one: "-".join([one["method"], *one][:3:2]))
def test_counts_agree_with_brute_force(options, solved, effort):
    rng, checked = random.Random(0), Tally()
    with (
        warnings.catch_warnings(action="ignore", category=culdesac.InputWarning),
        eager_threads(),
        patch.multiple(tuning, MOST_TERMS=MOST_TERMS, WORTH_ORDERING=0, WORTH_THREADS=0),
    ):
        for number, (instance, copies) in enumerate(solved):
            limit = rng.choice([None, None, rng.randint(0, copies + 1)])
            try:
                found = culdesac.count(
                    instance.data.graph,
                    instance.query.graph,
                    induced=instance.induced,
                    where=instance.where,
                    unique=instance.unique,
                    limit=limit,
                    threads=rng.choice([1, 1, 1, 2]),
                    options=options,
                )
            except InputError as error:
                assert "terms" in str(error), number  # noqa: PT017
                assert options["method"] == "sums", number
                continue
            assert found == (copies if limit is None else min(copies, limit)), number
            checked[copies > 1] += 1
    assert min(checked[False], checked[True]) > 10 * effort


def sparse_with_cycles():
    """Too large for an adjacency matrix: a tree, with a few dense spots."""
    shape = nx.balanced_tree(8, 5)
    for start in range(0, 2000, 10):
        shape.add_edges_from(
            nx.complete_bipartite_graph(*[range(start + at, start + at + 3) for at in (0, 3)]).edges
        )
    return shape


def tree_among_labels():
    tree = graph_of([v % 6 for v in range(12)], [((v - 1) // 2, v) for v in range(1, 12)])
    return random_graph(random.Random(0), 200, 0.06, 6), tree


def hubs(size=300):
    return nx.powerlaw_cluster_graph(size, 4, 0.6, 0)


# An instance on which each technique saves work.
SUITED = {
    "parts": tree_among_labels,
    "cache": tree_among_labels,
    "peeling": lambda: (hubs(25), nx.star_graph(8)),
    "formulas": lambda: (hubs(60), nx.complete_graph(3)),
    "twins": lambda: (nx.complete_graph(12), nx.path_graph(7)),
    "symmetry": lambda: (nx.gnp_random_graph(25, 0.6, 0), nx.complete_graph(6)),
    "propagation": tree_among_labels,
    "pigeonhole": lambda: (nx.turan_graph(16, 8), nx.complete_graph(9)),
    "cycles": lambda: (sparse_with_cycles(), nx.cycle_graph(4)),
    "shared_neighbours": lambda: (sparse_with_cycles(), nx.complete_bipartite_graph(2, 3)),
    "folding": lambda: (hubs(), nx.bull_graph()),
    "tables": lambda: (nx.gnp_random_graph(200, 0.3, 0), nx.cycle_graph(4)),
    "degree_order": lambda: (hubs(20_000), nx.cycle_graph(4)),
    "narrow_rows": lambda: (nx.gnp_random_graph(200, 0.1, 0, True), nx.cycle_graph(4, nx.DiGraph)),
    "pivoting": lambda: (nx.gnp_random_graph(40, 0.7, 0), nx.complete_graph(6)),
    "reuse": lambda: (hubs(), nx.cycle_graph(4)),
}


@pytest.mark.parametrize("name", [*COUNTER_SWITCHES, *SUMS_SWITCHES])
def test_each_switch_turns_off_something_that_saves_work(name):
    data, query = (one if isinstance(one, Graph) else Graph(one) for one in SUITED[name]())
    method = "counter" if name in COUNTER_SWITCHES else "sums"
    with_it, without = (
        AutoCounter(data, {"method": method, name: is_on}) for is_on in (True, False)
    )
    if name == "reuse":
        with_it.run(query, Request()), without.run(query, Request())
    on, off = with_it.run(query, Request()), without.run(query, Request())
    assert (on.embeddings, on.status, on.method) == (off.embeddings, "complete", method)
    assert on.counters["steps"] < off.counters["steps"]


@pytest.mark.parametrize("method", METHODS)
def test_a_forced_method_takes_empty_graphs_and_a_limit_of_zero(method):
    edge, options = Graph([(0, 1)]), {"method": method}
    for data, query, limit, expected in [
        (edge, Graph(), None, (1, "complete")),
        (Graph(), Graph(), None, (1, "complete")),
        (Graph(), edge, None, (0, "complete")),
        (edge, edge, 0, (0, "limit")),
        (edge, edge, 2, (2, "limit")),
        (edge, edge, 10**400, (2, "complete")),
    ]:
        outcome = AutoCounter(data, options).run(query, Request(limit=limit))
        assert (outcome.embeddings, outcome.status, outcome.method) == (*expected, method)


@pytest.mark.parametrize("method", METHODS)
def test_a_forced_method_times_out(method):
    data = Graph(nx.gnp_random_graph(250, 0.9, 0))
    counter = AutoCounter(data, {"method": method})
    outcome = counter.run(Graph(nx.complete_graph(20)), Request(timeout=0.05))
    assert (outcome.status, outcome.method) == ("timeout", method)


@pytest.mark.parametrize(
    ("query", "options", "reason"),
    [
        (nx.path_graph(33), {}, "over 32 vertices"),
        (nx.complete_graph(33), {"pivoting": False}, "over 32 vertices"),
        (nx.path_graph(16), {}, "over 1,000,000 terms"),
    ],
)
def test_the_sums_refuse_what_they_cannot_take_and_auto_does_not(query, options, reason):
    data = nx.complete_graph(40)
    with pytest.raises(InputError, match=f"sums cannot count this query: .*{reason}"):
        culdesac.count(data, query, options={"method": "sums", **options})
    assert culdesac.count(data, query, options=options) == math.perm(40, len(query))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "magic"}, "auto, enumeration, counter, sums"),
        ({"cache": 2}, "true or false"),
        ({"caches": False}, "valid options: method, parts"),
    ],
)
def test_wrong_options_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        AutoCounter(Graph(), options)
