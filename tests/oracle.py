"""Small instances, and answers to them that owe nothing to the kernels."""

import csv
import json
import random
from itertools import combinations
from pathlib import Path

import networkx as nx

import culdesac


def graph_of(labels, edges):
    return culdesac.Graph(edges, dict(enumerate(labels)))


def as_networkx(graph):
    result = nx.Graph()
    result.add_nodes_from((v, {"label": label}) for v, label in enumerate(graph.labels))
    result.add_edges_from(graph.edges.tolist())
    return result


def small_cases():
    """Dicts with `name`, `data`, `query`, and the counts `embeddings` and `induced`."""
    lines = (Path(__file__).parent / "data" / "small-cases.jsonl").read_text().splitlines()
    cases = map(json.loads, lines)
    return [c | {"data": graph_of(**c["data"]), "query": graph_of(**c["query"])} for c in cases]


def random_graph(rng, size, density, labels):
    edges = [pair for pair in combinations(range(size), 2) if rng.random() < density]
    return graph_of([rng.randrange(labels) for _ in range(size)], edges)


def random_instance(seed):
    """(data, query). The query may be disconnected; half are cut from the data graph."""
    rng = random.Random(seed)
    labels = rng.randint(1, 3)
    data = random_graph(rng, rng.randint(4, 7 + 3 * labels), rng.uniform(0.2, 0.6), labels)
    size = rng.randint(1, min(len(data), 3 + 2 * labels))
    if rng.random() < 0.5:
        return data, random_graph(rng, size, rng.uniform(0.2, 0.6), labels)
    number = {v: u for u, v in enumerate(rng.sample(range(len(data)), size))}
    inside = [(number[a], number[b]) for a, b in data.edges.tolist() if {a, b} <= number.keys()]
    return data, graph_of(
        [data.labels[v] for v in number], [e for e in inside if rng.random() < 0.9]
    )


def brute_force(data, query, induced=False):
    """Every embedding as a tuple of data positions, sorted."""
    data_edges = set(map(frozenset, data.edges.tolist()))
    query_edges = set(map(frozenset, query.edges.tolist()))

    def fits(partial, vertex):
        for earlier, image in enumerate(partial):
            wanted = frozenset((earlier, len(partial))) in query_edges
            present = frozenset((image, vertex)) in data_edges
            if image == vertex or (wanted and not present) or (induced and present and not wanted):
                return False
        return True

    partials = [()]
    for label in query.labels:
        candidates = [v for v, other in enumerate(data.labels) if other == label]
        partials = [(*p, v) for p in partials for v in candidates if fits(p, v)]
    return partials


def embeddings_of(matcher, query, **caps):
    """(outcome, embeddings as tuples in the order found)."""
    found = []
    outcome = matcher.run(query, sink=lambda rows: found.extend(map(tuple, rows.tolist())), **caps)
    return outcome, found


def published_counts(real_data):
    """{set name: {query number: embeddings}}."""
    counts = {}
    with (real_data / "yeast-published" / "counts.tsv").open() as file:
        for row in csv.DictReader(file, delimiter="\t"):
            counts.setdefault(row["set"], {})[int(row["query"])] = int(row["embeddings"])
    return counts


def given_time(attempt):
    """The first true result of `attempt(timeout)` as the timeout grows, whatever the load."""
    return next(filter(None, (attempt(0.1 * 2**step) for step in range(10))), None)
