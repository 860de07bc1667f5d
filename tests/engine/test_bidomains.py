"""Induced searches that are too large for brute force, with and without bidomains."""

import random

import networkx as nx
import pytest

from culdesac import Graph
from culdesac._engine import CULDESAC
from oracle import embeddings_of


def instance(rng, size):
    """A sparse or a dense graph, and a piece of it that may have lost an edge."""
    directed, labels = rng.random() < 0.3, rng.choice([1, 1, 3])
    if rng.random() < 0.5:
        shape = nx.gnp_random_graph(size + 40, rng.choice([0.15, 0.5, 0.8]), rng, directed)
    else:
        shape = nx.random_geometric_graph(size + 120, (size + 120) ** -0.5 * 1.6, seed=rng)
    piece = list(nx.bfs_tree(shape, max(shape, key=shape.degree)))[:size]
    edges = list(shape.subgraph(piece).edges)[rng.random() < 0.3 :]
    labels = {vertex: rng.randrange(labels) for vertex in shape}
    data = Graph(list(shape.edges), labels, directed, vertices=list(shape))
    return data, Graph(edges, {v: labels[v] for v in piece}, directed, vertices=piece)


@pytest.mark.parametrize("size", [12, 40, 70, 140])  # Depths share the bits of a mask from 65 on.
def test_the_same_embeddings_are_found(size, effort):
    compared = 0
    for seed in range(6 * effort):
        data, query = instance(rng := random.Random(seed), size)
        options = {"restart_failures": rng.choice([1, 100])}
        outcomes = [
            embeddings_of(CULDESAC.prepare(data, own, induced=True), query, limit=3000, timeout=5)
            for own in (options, {"bidomains": False})
        ]
        if all(outcome.status == "complete" for outcome, _ in outcomes):
            assert sorted(outcomes[0][1]) == sorted(outcomes[1][1]), seed
            compared += 1
    assert compared >= 2 * effort


def test_a_dense_graph_takes_about_the_calls_of_its_complement():
    shapes = nx.gnp_random_graph(70, 0.25, 1), nx.gnp_random_graph(20, 0.25, 2)
    outcomes = [
        CULDESAC.prepare(Graph(data), induced=True).run(Graph(query))
        for data, query in (shapes, map(nx.complement, shapes))
    ]
    assert outcomes[0].embeddings == outcomes[1].embeddings
    assert outcomes[1].calls < 2.5 * outcomes[0].calls
