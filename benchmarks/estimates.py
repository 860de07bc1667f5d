"""Approximate counts against published exact ones, and uniform samples."""

import time
from collections.abc import Iterator
from contextlib import suppress
from functools import cache, partial

import pandas as pd

import culdesac
from benchmarks import peers
from benchmarks.attributes import SEED
from benchmarks.timing import Measured, Run, data_file
from culdesac import Graph

_SECONDS = 1


def wordnet() -> Iterator[Run]:
    """Each published query that `count` cannot finish in a second, beside FaSTest."""
    data, hard = culdesac.read_graph(data_file("wordnet.graph")), {}
    for name, number, exact in _published("wordnet"):
        query = published_queries("wordnet", name)[number]
        try:
            culdesac.count(data, query, timeout=_SECONDS)
        except culdesac.SearchTimeout:
            hard[f"{name} {number}"] = query, exact

    def ours(query: Graph) -> Measured:
        started = time.process_time()
        found = culdesac.approximate_count(data, query, timeout=_SECONDS, seed=SEED)
        ends = (min(end, 2**63 - 1) for end in (found.low, found.high))
        return Measured(time.process_time() - started, None, found.embeddings, *ends)

    theirs = iter(peers.fastest(data, [query for query, _ in hard.values()]))
    for work, (query, exact) in hard.items():
        yield Run(work, "published", partial(int, exact), 1)
        yield Run(work, "FaSTest", theirs.__next__, 1)
        yield Run(work, "culdesac", partial(ours, query), 1)


def samples() -> Iterator[Run]:
    """A sample of 1,000 for the first 20 queries of a published set, in an indexed graph."""

    def finished(data: Graph, queries: list[Graph]) -> int:
        count = 0
        for query in queries:
            with suppress(culdesac.SearchTimeout):
                count += len(culdesac.sample(data, query, 1000, seed=SEED, timeout=5)) == 1000
        return count

    for graph, names in {
        "yeast": ["dense_8", "dense_32", "sparse_32"],
        "wordnet": ["dense_8", "dense_12"],
    }.items():
        data = culdesac.read_graph(data_file(f"{graph}.graph"))
        culdesac.sample(data, published_queries(graph, "dense_4")[0], 1)
        for name in names:
            work = f"{graph} {name.replace('_', ' ')}"
            yield Run(
                work, "culdesac", partial(finished, data, published_queries(graph, name)[:20]), 1
            )


def _published(graph: str) -> Iterator[tuple[str, int, int]]:
    rows = pd.read_csv(data_file(f"{graph}-published/counts.tsv"), sep="\t")
    return iter(rows[["set", "query", "embeddings"]].itertuples(index=False))


@cache
def published_queries(graph: str, name: str) -> list[Graph]:
    """One of Sun and Luo's sets."""
    return list(culdesac.read_graphs(data_file(f"{graph}-published/{name}.graph")))
