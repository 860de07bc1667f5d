"""Every compiled algorithm finds exactly the right embeddings."""

from functools import cache
from itertools import combinations

import networkx as nx
import pytest

from culdesac import InputError
from oracle import (
    brute_force,
    embeddings_of,
    found_by,
    graph_of,
    published,
    side_by_side,
    small_cases,
    solved,
    sparse_instance,
)


def ring(size, period):
    return graph_of([v % period for v in range(size)], [(v, (v + 1) % size) for v in range(size)])


def test_random_instances_agree_with_brute_force(algorithm, effort):
    for seed in range(150 * effort):
        data, query, expected = solved(seed)
        assert found_by(algorithm.prepare(data), query) == expected, seed


def test_deeper_queries_agree_with_networkx(algorithm):
    for seed in range(60):
        data, query, expected = sparse_instance(seed)
        assert found_by(algorithm.prepare(data), query) == expected, seed


@pytest.mark.parametrize("case", small_cases(), ids=lambda case: case["name"])
def test_small_cases(algorithm, case):
    assert algorithm.prepare(case["data"]).run(case["query"]).embeddings == case["embeddings"]


@cache
def large_instance():
    """Many small instances in a graph too large for an adjacency matrix or a table by label."""
    graphs, cases, offset = [], [], 0
    for seed in range(150):
        *pair, expected = solved(seed)
        data, query = (graph_of([(seed, x) for x in g.labels], g.edges.tolist()) for g in pair)
        graphs.append(data)
        cases.append((query, [tuple(v + offset for v in row) for row in expected]))
        offset += len(data)
    return side_by_side(*graphs, ring(17_000, 100)), cases


def test_a_large_data_graph_gives_the_same_answers(algorithm):
    data, cases = large_instance()
    matcher = algorithm.prepare(data)
    for query, expected in cases:
        assert found_by(matcher, query) == expected


@pytest.mark.parametrize("padding", [61, 126])
def test_masks_that_straddle_words(algorithm, padding):
    path = graph_of([-1 - v for v in range(padding)], [(v, v + 1) for v in range(padding - 1)])
    for seed in range(40):
        data, query, rows = sparse_instance(seed)
        expected = [(*range(padding), *(v + padding for v in row)) for row in rows]
        matcher = algorithm.prepare(side_by_side(path, data))
        assert found_by(matcher, side_by_side(path, query)) == expected, seed


@pytest.mark.parametrize(("size", "period"), [(64, 4), (65, 5), (200, 10), (1024, 64)])
def test_a_large_ring_finds_its_rotations(algorithm, size, period):
    graph = ring(size, period)
    expected = [tuple((v + turn) % size for v in range(size)) for turn in range(0, size, period)]
    assert found_by(algorithm.prepare(graph), graph) == expected


@pytest.mark.parametrize(
    "shape",
    [nx.star_graph(1023), nx.complete_graph(200), nx.empty_graph(1024), nx.balanced_tree(2, 9)],
    ids=["star", "clique", "no edges", "tree"],
)
def test_large_symmetric_queries_give_distinct_valid_embeddings(algorithm, shape):
    graph = graph_of([(v + 1).bit_length() for v in shape], shape.edges)
    outcome, found = embeddings_of(algorithm.prepare(graph), graph, limit=5, timeout=60)
    assert (outcome.status, len(set(found))) == ("limit", 5)
    for images in found:
        assert sorted(images) == list(shape)
        assert [graph.labels[v] for v in images] == list(graph.labels)
        assert all(shape.has_edge(images[a], images[b]) for a, b in shape.edges)


def test_too_large_a_query_is_refused(algorithm):
    most = 4096 if algorithm.name.startswith("culdesac") else 1024
    graph = ring(most + 1, 5)
    with pytest.raises(InputError, match=f"{most:,}"):
        algorithm.prepare(graph).run(graph)


@pytest.mark.parametrize(
    ("labels", "edges"),
    [
        ("", []),
        ("a", []),
        ("z", []),
        ("aab", []),
        ("abab", [(0, 1), (2, 3)]),
        ("aaba", [(0, 1), (1, 2), (0, 2)]),
        ("bb", [(0, 1)]),
        ("aaaaaa", []),
    ],
)
def test_degenerate_queries(algorithm, labels, edges):
    data = graph_of("aaabb", [pair for pair in combinations(range(5), 2) if pair != (3, 4)])
    query = graph_of(labels, edges)
    assert found_by(algorithm.prepare(data), query) == brute_force(data, query)


def test_published_yeast_counts(algorithm, real_data, effort):
    data, cases = published(real_data)
    cases = cases[:: 4 // effort]
    if algorithm.name == "naive":  # it finishes few of the larger queries
        cases = [case for case in cases if len(case[1]) <= 8]
    matcher, limit = algorithm.prepare(data), 20_000
    for name, query, count in cases:
        outcome = matcher.run(query, limit=limit, timeout=None if len(query) == 4 else 0.005)
        if outcome.status == "timeout":
            assert outcome.embeddings <= count, name
        else:
            assert outcome.embeddings == min(count, limit), name
