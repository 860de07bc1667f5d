"""`count` as it chooses its method, beside each method by force, and beside SCOPE."""

import random
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import networkx as nx
import numpy as np

import culdesac
from benchmarks import induced, peers
from benchmarks.attributes import SEED
from benchmarks.counts import random_orbits, structure
from benchmarks.estimates import published_queries
from benchmarks.timing import Run, data_file
from culdesac import Graph
from culdesac_bench.queries import generate_queries

Pairs = Sequence[tuple[Graph, Graph]]
SEARCHES, ALL = ("auto", "enumeration", "counter"), ("auto", "counter", "sums")


def directed_families() -> Iterator[tuple[str, Pairs]]:
    """A sample of the connected directed patterns of four vertices, in two graphs."""
    shapes = random.Random(SEED).sample(list(culdesac.census(Graph(directed=True), 4)), 30)
    for graph in ("the fly", "WN18RR"):
        data = structure(graph, directed=True)
        pairs = [(data, Graph(one, directed=True)) for one in shapes]
        yield f"{len(shapes)} directed patterns of 4 vertices in {graph}", pairs


def families() -> Iterator[tuple[str, Pairs, Sequence[str], dict[str, Any]]]:
    """Each with the methods that could be the best, and the keywords of its counts."""
    for graph, name in (("yeast", "dense_16"), ("yeast", "sparse_24"), ("wordnet", "dense_8")):
        data = culdesac.read_graph(data_file(f"{graph}.graph"))
        pairs = [(data, query) for query in published_queries(graph, name)[:30]]
        yield f"{graph} {name.replace('_', ' ')}", pairs, SEARCHES, {"timeout": 0.5}
    for graph, size, count in (("Enron", 5, 21), ("web-spam", 6, 6), ("yeast", 7, 10)):
        data = structure(graph)
        pairs = [(data, query) for query, _ in random_orbits(size, count)]
        yield f"{count} patterns of {size} vertices in {graph}", pairs, ALL, {"timeout": 3}
    for work, directed in directed_families():
        yield work, directed, ALL, {"timeout": 3}
    web = structure("cnr-2000")
    web = Graph(
        web.edges, np.random.default_rng(SEED).integers(20, size=len(web)), vertices=web.vertices
    )
    pairs = [(web, one) for size in (8, 16, 32) for one in generate_queries(web, size, 30, SEED)]
    yield (
        "cnr-2000 with 20 labels, up to 100,000",
        pairs,
        SEARCHES,
        {"timeout": 0.5, "limit": 10**5},
    )
    pairs = [(data, query) for _, data, query in induced.contact_instances()]
    yield "contact maps, induced", pairs, SEARCHES, {"timeout": 0.5, "induced": True}


def forced() -> Iterator[Run]:
    """A count that meets the cap takes all of it.

    The graphs are indexed for the searches. The sums of a run find nothing from an earlier one.
    """

    def count_all(pairs: Pairs, **keywords: Any) -> None:
        for data, query in pairs:
            with suppress(culdesac.SearchTimeout):
                culdesac.count(data, query, **keywords)

    for work, pairs, methods, keywords in families():
        for method in methods:
            count_all(pairs[:1], options={"method": method, "reuse": False}, **keywords)
        for method in methods:
            call = partial(count_all, pairs, options={"method": method}, **keywords)
            yield Run(work, method, call, 1, forks=True)


def narrow_rows() -> Iterator[Run]:
    """The sums with and without that technique. Each run starts without an index."""

    def totals(pairs: Pairs, is_on: bool) -> int:
        options = {"method": "sums", "narrow_rows": is_on}
        return peers.checksum([culdesac.count(*pair, options=options) for pair in pairs])

    for work, pairs in directed_families():
        yield Run(work, "culdesac", partial(totals, pairs, True), forks=True)
        yield Run(work, "without narrow rows", partial(totals, pairs, False), forks=True)


def beside_scope() -> Iterator[Run]:
    """SCOPE always counts by vertex. Our runs start without an index."""

    def totals(data: Graph, queries: list[Graph]) -> None:
        for query in queries:
            culdesac.count(data, query)

    sets = {
        "diamonds in cnr-2000": ("cnr-2000", [(Graph(nx.diamond_graph()), 0)]),
        "10 patterns of 7 vertices in yeast": ("yeast", random_orbits(7, 10)),
    }
    for work, (name, orbits) in sets.items():
        data = structure(name)
        yield Run(work, "SCOPE", partial(peers.scope, data, orbits, None), 1)
        yield Run(work, "culdesac", partial(totals, data, [one for one, _ in orbits]), forks=True)
