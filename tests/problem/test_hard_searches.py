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
    if rng.random() < 0.4:  # a peer, joined to its model or not
        model = rng.choice(piece)
        around = [*query[model], *[model] * rng.randrange(2)]
        query.add_node("peer", **query.nodes[model])
        query.add_edges_from(("peer", other) for other in around)
    return culdesac.from_networkx(graph), culdesac.from_networkx(query)


def test_the_two_searches_report_each_embedding_once():
    restarted = 0
    for seed in range(300):
        data, query = instance(rng := random.Random(seed))
        outcome, expected = embeddings_of(
            culdesac.algorithms()["daf"].prepare(data), query, limit=400
        )
        if outcome.status == "complete":
            options = {"restart_failures": rng.choice([1, 1, 2]), "sprint": seed % 2 == 0}
            options["promise"] = seed % 3 == 0
            engine = CULDESAC.prepare(data, options | {"layout": rng.choice(["auto", "large"])})
            engine.expect(expected)
            outcome, found = embeddings_of(engine, query)
            assert sorted(found) == sorted(expected), seed
            restarted += bool(found) and outcome.counters["restarts"] > 1
    assert restarted > 20


def calls_to_refute(data, query, **options):
    options = {"restart_failures": 1, "sprint": False} | options
    engine = CULDESAC.prepare(culdesac.from_networkx(data), options)
    outcome = engine.run(culdesac.from_networkx(query))
    assert (outcome.status, outcome.embeddings) == ("complete", 0)
    return outcome.calls


def test_common_neighbours_refute_what_degrees_cannot():
    """Two vertices of a grid have at most two neighbours in common."""
    case = nx.grid_2d_graph(40, 40, periodic=True), nx.complete_bipartite_graph(2, 3)
    nx.add_path(case[1], [2, *range(5, 12), 3])
    assert 100 * calls_to_refute(*case) < calls_to_refute(*case, shared_neighbours=False)


def test_a_clique_is_refuted_in_one_order():
    case = nx.gnp_random_graph(45, 0.5, 1), nx.complete_graph(9)
    alone = {"shared_neighbours": False, "degrees": False, "restart_failures": 100}
    assert 3 * calls_to_refute(*case, **alone) < calls_to_refute(*case, **alone, peers=False)


def test_promise_finds_embeddings_in_dense_graphs_in_fewer_calls():
    def calls(seed, promise):
        data, query = nx.gnp_random_graph(100, 0.7, seed), nx.gnm_random_graph(24, 207, seed)
        engine = CULDESAC.prepare(culdesac.from_networkx(data), {"promise": promise})
        return engine.run(culdesac.from_networkx(query), limit=1).calls

    assert 2 * sum(calls(s, True) for s in range(20)) < sum(calls(s, False) for s in range(20))


def test_an_edge_on_two_triangles_is_not_tried_on_one():
    data = nx.random_regular_graph(6, 2000, 1)
    assert not any(len(set(data[a]) & set(data[b])) > 1 for a, b in data.edges)
    case = data, nx.diamond_graph()
    assert calls_to_refute(*case, layout="large") == 0
    assert calls_to_refute(*case, layout="large", cycles=False) > 100
