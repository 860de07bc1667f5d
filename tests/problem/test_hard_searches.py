"""Searches that restart often enough for the steady search and the structural filters to act."""

import random

import networkx as nx
import pytest

import culdesac
from culdesac._engine import CULDESAC
from oracle import embeddings_of

pytestmark = pytest.mark.filterwarnings("ignore::culdesac.InputWarning")


def instance(rng):
    """A sparse graph with some twins, and a piece of it that may have gained an edge."""
    size = rng.randint(12, 100)
    graph = nx.gnm_random_graph(size, int(size * rng.uniform(1.2, 2.6)), rng)
    for twin in range(size, size + rng.choice([0, 3])):
        graph.add_node(twin)
        graph.add_edges_from((twin, other) for other in list(graph[rng.randrange(size)]))
    labels = rng.choice([1, 1, 2])
    nx.set_node_attributes(graph, {v: rng.randrange(labels) for v in graph}, "label")
    piece = list(nx.bfs_tree(graph, rng.randrange(size)))[: rng.randint(5, 11)]
    query = nx.Graph(graph.subgraph(piece))
    if len(piece) > 2 and rng.random() < 0.5:
        query.add_edge(*rng.sample(piece, 2))
    return culdesac.from_networkx(graph), culdesac.from_networkx(query)


def test_the_two_searches_report_each_embedding_once():
    restarted = 0
    for seed in range(150):
        data, query = instance(rng := random.Random(seed))
        outcome, expected = embeddings_of(
            culdesac.algorithms()["daf"].prepare(data), query, limit=400
        )
        if outcome.status == "complete":
            options = {"restart_failures": rng.choice([1, 2, 5]), "sprint": seed % 2 == 0}
            engine = CULDESAC.prepare(data, options | {"layout": rng.choice(["auto", "large"])})
            engine.expect(expected)
            outcome, found = embeddings_of(engine, query)
            assert sorted(found) == sorted(expected), seed
            restarted += bool(found) and outcome.counters["restarts"] > 1
    assert restarted > 20


def test_common_neighbours_refute_what_degrees_cannot():
    """Two vertices of a grid have at most two neighbours in common."""
    grid = culdesac.from_networkx(nx.grid_2d_graph(40, 40, periodic=True))
    query = nx.complete_bipartite_graph(2, 3)
    nx.add_path(query, [2, *range(5, 12), 3])

    def calls(**options):
        engine = CULDESAC.prepare(grid, {"restart_failures": 1, "sprint": False} | options)
        outcome = engine.run(culdesac.from_networkx(query))
        assert (outcome.status, outcome.embeddings) == ("complete", 0)
        return outcome.calls

    assert 100 * calls() < calls(shared_neighbours=False)
