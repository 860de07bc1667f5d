"""The counter against answers that owe nothing to it, on instances shaped for each technique."""

import random
from itertools import combinations

import networkx as nx
import pytest

import culdesac
from culdesac._counting.counter import Counter
from oracle import as_networkx, brute_force, graph_of, random_graph, random_instance, small_cases

both_modes = pytest.mark.parametrize("induced", [False, True], ids=["plain", "induced"])


def random_forest(rng, size, labels):
    """Bushy, so with many leaves, and now and then disconnected."""
    edges = [(rng.randrange(1 + v // 2), v) for v in range(1, size) if rng.random() < 0.85]
    return graph_of([rng.randrange(labels) for _ in range(size)], edges)


def leafy_instance(seed):
    rng = random.Random(seed)
    labels = rng.randint(1, 3)
    data = random_graph(rng, 4 + 4 * labels, rng.uniform(0.2, 0.6), labels)
    return data, random_forest(rng, rng.randint(3, 4 + labels), labels)


def twin_instance(seed):
    """Data vertices blown up into cliques or independent sets, with a flaw or two."""
    rng = random.Random(seed)
    origin = [rng.randrange(4) for _ in range(9)]
    label = [rng.randrange(2) for _ in range(4)]
    linked = {(a, b) for a in range(4) for b in range(a, 4) if rng.random() < 0.6}
    edges = [
        (u, v)
        for u, v in combinations(range(9), 2)
        if (tuple(sorted((origin[u], origin[v]))) in linked) != (rng.random() < 0.04)
    ]
    return graph_of([label[o] for o in origin], edges), random_graph(rng, rng.randint(3, 6), 0.4, 2)


def hub_instance(seed):
    """Hubs with labels of their own, whose leaves compete for one pool of data vertices."""
    rng = random.Random(seed)
    hubs, pool, leaves = rng.randint(2, 5), 8, rng.randint(4, 7)
    edges = [(h, hubs + v) for h in range(hubs) for v in range(pool) if rng.random() < 0.55]
    labels = list(range(1, hubs + 1))
    query_edges = [(rng.randrange(hubs), hubs + v) for v in range(leaves)]
    return graph_of(labels + [0] * pool, edges), graph_of(labels + [0] * leaves, query_edges)


def symmetric_instance(seed):
    """Copies of one pattern, apart or hanging from one vertex."""
    rng = random.Random(seed)
    labels, size = rng.randint(1, 2), rng.randint(1, 3)
    pattern = random_graph(rng, size, 0.7, labels)
    starts = range(1, 1 + size * rng.randint(2, 5 - size), size)
    edges = [(a + start, b + start) for a, b in pattern.edges.tolist() for start in starts]
    if rng.random() < 0.6:
        edges += [(0, start) for start in starts]
    query = graph_of([0, *pattern.labels * len(starts)], edges)
    return random_graph(rng, 5 + 3 * labels, rng.uniform(0.25, 0.45), labels), query


@both_modes
def test_small_cases(induced):
    for case in small_cases():
        outcome = Counter(case["data"], induced).run(case["query"])
        expected = case["induced" if induced else "embeddings"]
        assert (outcome.embeddings, outcome.status) == (expected, "complete"), case["name"]


@both_modes
@pytest.mark.parametrize(
    "make", [random_instance, leafy_instance, twin_instance, hub_instance, symmetric_instance]
)
def test_counts_and_limits_agree_with_brute_force(make, induced, effort):
    for seed in range(30 * effort):
        data, query = make(seed)
        expected = len(brute_force(data, query, induced))
        counter = Counter(data, induced)
        assert counter.run(query).embeddings == expected, seed
        for limit in (0, 1, expected // 3, expected, expected + 1):
            outcome = counter.run(query, limit=limit)
            assert outcome.embeddings == min(limit, expected), (seed, limit)
            assert outcome.status == ("limit" if limit <= expected else "complete"), (seed, limit)


def count_with_networkx(data, query, induced):
    matcher = nx.isomorphism.GraphMatcher(
        as_networkx(data), as_networkx(query), node_match=lambda a, b: a == b
    )
    search = matcher.subgraph_isomorphisms_iter if induced else matcher.subgraph_monomorphisms_iter
    return sum(1 for _ in search())


@both_modes
def test_counts_agree_with_networkx(induced):
    for seed in range(1000, 1060):
        data, query = random_instance(seed)
        expected = count_with_networkx(data, query, induced)
        assert Counter(data, induced).run(query).embeddings == expected, seed


@both_modes
def test_many_copies_of_a_graph_multiply_a_connected_count(induced):
    """Thousands of candidates a vertex make the domains wide."""
    copies = 900
    for seed in range(25):
        rng = random.Random(seed)
        labels = rng.randint(1, 2)
        data = random_graph(rng, 8, 0.45, labels)
        size = rng.randint(2, 5)
        edges = [(rng.randrange(v), v) for v in range(1, size) for _ in range(rng.randint(1, 2))]
        query = graph_of([rng.randrange(labels) for _ in range(size)], edges)
        spread = [
            (a * copies + copy, b * copies + copy)
            for a, b in data.edges.tolist()
            for copy in range(copies)
        ]
        many = graph_of([label for label in data.labels for _ in range(copies)], spread)
        expected = copies * len(brute_force(data, query, induced))
        assert Counter(many, induced).run(query).embeddings == expected, seed


def woven_instance(seed):
    """A few hubs, and many vertices that are each joined to two or three of them."""
    rng = random.Random(seed)

    def woven(hubs, others):
        pairs = [(v, h) for v in range(hubs, hubs + others) for h in rng.sample(range(hubs), 2)]
        pairs += [rng.sample(range(hubs + others), 2) for _ in range(others // 4)]
        return graph_of([0] * (hubs + others), pairs)

    return woven(rng.randint(4, 8), rng.randint(15, 30)), woven(
        rng.randint(2, 3), rng.randint(3, 6)
    )


@both_modes
def test_grades_and_hints_change_no_count_and_save_calls(induced):
    calls = [0, 0]
    for seed in range(60):
        data, query = woven_instance(seed)
        outcomes = [Counter(data, induced, as_large=large).run(query) for large in (False, True)]
        assert outcomes[0].embeddings == outcomes[1].embeddings, seed
        calls = [sum_ + outcome.calls for sum_, outcome in zip(calls, outcomes, strict=True)]
    assert calls[1] < calls[0]


def spider_instance(seed):
    """Legs that meet at a hub and compete for its neighbours, in a graph with two hubs."""
    rng = random.Random(seed)
    edges = [(hub, v) for hub in (0, 1) for v in range(2, 22) if rng.random() < 0.7]
    edges += [rng.sample(range(2, 26), 2) for _ in range(18)]
    legs = [(0, 1), (1, 2), (0, 3), (3, 4), (rng.randrange(5), 5), (rng.randrange(6), 6)]
    legs += [rng.sample(range(7), 2) for _ in range(rng.randrange(3))]
    return graph_of([0] * 26, edges), graph_of([0] * 7, {tuple(sorted(leg)) for leg in legs})


def test_lazy_domains_are_narrowed_from_afar_without_changing_a_count(effort):
    for seed in range(8 * effort):
        data, query = spider_instance(seed)
        expected = 100 * sum(map(len, culdesac.match_arrays(data, query)))
        edges = [edge + 26 * copy for copy in range(100) for edge in data.edges]
        counter = Counter(graph_of([0] * 2600, edges))
        assert counter.run(query, threads=1 + seed % 2).embeddings == expected, seed


def test_a_cache_that_keeps_overflowing_changes_no_count():
    for seed in range(20):
        rng = random.Random(seed)
        data, query = random_graph(rng, 30, 0.25, 3), random_forest(rng, 9, 3)
        cramped = Counter(data, cache_bytes=2000).run(query)
        assert cramped.embeddings == Counter(data).run(query).embeddings, seed
