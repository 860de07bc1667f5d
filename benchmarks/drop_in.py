"""`culdesac.nx` beside NetworkX."""

import random
import signal
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from typing import Any

import networkx as nx
from networkx.algorithms import isomorphism

import culdesac
import culdesac.nx
from benchmarks.timing import Run, data_file
from culdesac_bench.queries import generate_queries

SEED, QUERIES, LIMIT = 2020, 40, 1000
CAP, EASY = 5, 1  # seconds for a query, and those within which NetworkX ends an easy one
PAIRS = 1000
_SAME_LABEL = isomorphism.categorical_node_match("label", None)
_MODULES = {"networkx": isomorphism, "culdesac": culdesac.nx}


def yeast() -> Iterator[Run]:
    """Walk queries of 8 vertices, in one graph or each in a graph that was never searched."""
    graph = culdesac.read_graph(data_file("yeast.graph"))
    data = culdesac.to_networkx(graph)
    queries = list(map(culdesac.to_networkx, generate_queries(graph, 8, QUERIES, SEED)))
    easy = [one for one in queries if _matches(isomorphism, data, [one], cap=EASY) is not None]
    works = {f"{QUERIES} queries on yeast": queries, f"the {len(easy)} easy ones": easy}
    for work, own in works.items():
        yield Run(work, "networkx", partial(_matches, isomorphism, data, own), tries=1)
        ours = partial(_matches, culdesac.nx, data, own)
        yield Run(work, "culdesac", ours)
        yield Run(work, "culdesac, each in a new graph", partial(ours, forgets=True))


def _matches(
    module: Any, data: Any, queries: list[Any], forgets: bool = False, cap: int = CAP
) -> int | None:
    def stop(*_: object) -> None:
        raise TimeoutError

    signal.signal(signal.SIGALRM, stop)
    counts = []
    data.__networkx_cache__.clear()
    for query in queries:
        if forgets:
            data.__networkx_cache__.clear()
        signal.alarm(cap)
        try:
            found = module.GraphMatcher(data, query, _SAME_LABEL).subgraph_monomorphisms_iter()
            counts.append(sum(1 for _ in islice(found, LIMIT)))
        except TimeoutError:
            continue
        finally:
            signal.alarm(0)
    return sum(counts) if len(counts) == len(queries) else None


def small() -> Iterator[Run]:
    """Random graphs of ten vertices, each with a shuffled copy or a pattern of four vertices."""
    rng = random.Random(SEED)
    graphs = [nx.gnp_random_graph(10, 0.35, rng) for _ in range(PAIRS)]
    copies = [nx.relabel_nodes(g, dict(enumerate(rng.sample(range(10), 10)))) for g in graphs]
    patterns = [nx.gnp_random_graph(4, 0.6, rng) for _ in graphs]
    works: dict[str, tuple[list[Any], Callable[[Any], int]]] = {
        "is_isomorphic": (copies, lambda matcher: matcher.is_isomorphic()),
        "subgraph_is_isomorphic": (patterns, lambda matcher: matcher.subgraph_is_isomorphic()),
        "subgraph_isomorphisms_iter": (patterns, lambda m: len([*m.subgraph_isomorphisms_iter()])),
    }
    for name, (queries, ask) in works.items():
        for program, module in _MODULES.items():
            call = partial(_sum, ask, module.GraphMatcher, graphs, queries)
            yield Run(f"{PAIRS:,} times {name}", program, call)


def _sum(ask: Callable[[Any], int], matcher: Any, graphs: list[Any], queries: list[Any]) -> int:
    return sum(map(ask, map(matcher, graphs, queries)))
