"""Induced matching, beside three specialists. Each of our runs starts without an index."""

import pickle
import random
import re
import time
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import networkx as nx
import yaml

import culdesac
from benchmarks import peers
from benchmarks.attributes import SEED
from benchmarks.timing import Measured, Run, data_file
from culdesac import Graph
from culdesac_bench.study.pairs import pair_list

Instance = tuple[str, Graph, Graph]  # its family, the data and the query

_PLAIN = {"bidomains": False}
# The queries of InfOmics/RI-Datasets. The groups in a pattern make up the path of their target.
_PUBLISHED = {
    "PDBSv1": r"(PDBSv1/singles/.*)_queries/.*",
    "backbones": r"(PDBSv2v3/.*/)queries/backbones/query_\d+_(.*gff)",
    "contact maps": r"(PDBSv2v3/.*/)queries/cmap/query_\d+_(.*gff).*",
    "Graemlin": r"(Graemlin/32/)q.*/(.*net)\..*",
    "PPI": r"(PPI/udistr/32/)q.*/(.*gfd)\..*",
}


def dense_instances(seed: int = SEED) -> Iterator[Instance]:
    """100 random vertices of a random digraph of 500."""
    rng = random.Random(seed)
    for density in (0.1, 0.2, 0.3, 0.4):
        for _ in range(3):
            shape = nx.gnp_random_graph(500, density, rng, directed=True)
            query = _induced(shape, rng.sample(range(500), 100))
            yield f"random digraphs of density {density}", Graph(shape), query


def contact_instances(seed: int = SEED) -> Iterator[Instance]:
    """32 connected vertices of a protein's contact map, without labels."""
    rng = random.Random(seed)
    for file in rng.sample(sorted(data_file("RI-Datasets").glob("PDBSv2v3/*/*.cm.*")), 20):
        shape: Any = nx.Graph(_read(file).edges.tolist())
        largest = max(nx.connected_components(shape), key=len)
        chosen = [rng.choice(sorted(largest))]
        while len(chosen) < 32 and (around := sorted(nx.node_boundary(shape, chosen))):
            chosen.append(rng.choice(around))
        yield "contact maps without labels", Graph(shape), _induced(shape, chosen)


def published_instances(seed: int = SEED) -> Iterator[Instance]:
    """A sample of each family."""
    rng, top = random.Random(seed), data_file("RI-Datasets")
    names = sorted(file.relative_to(top).as_posix() for file in top.rglob("*.*"))
    for family, pattern in _PUBLISHED.items():
        for found in rng.sample([*filter(None, map(re.compile(pattern).fullmatch, names))], 30):
            yield family, _read(top / "".join(found.groups())), _read(top / found[0])


def suite_instances() -> Iterator[Instance]:
    """A sample of each family, without loops, on which the programs' rules differ."""
    suite = pair_list("standard-suite", yaml.safe_load(Path("config.yaml").read_text("utf-8")))
    assert suite is not None
    for family, pairs in suite.families.items():
        for pair in pairs[:30]:
            read = (culdesac.read_graph(file, format="lad") for file in pair)
            query, data = (Graph(one.edges, vertices=range(len(one))) for one in read)
            yield family, data, query


def runs(
    instances: Callable[[], Iterable[Instance]], cap: float, first: bool = False
) -> Iterator[Run]:
    """Find all matches, or only the `first`. A run that meets the `cap` has no answer."""
    for number, (family, data, query) in enumerate(instances()):
        programs: dict[str, Callable[[Graph, Graph, float, bool], Measured]] = {
            "culdesac": partial(_ours, _listed),
            "culdesac, count": partial(_ours, culdesac.count),
            "culdesac, without bidomains": partial(_ours, partial(_listed, options=_PLAIN)),
            "McSplit-SI": peers.mcsplit,
            "RI": peers.ri,
            "Glasgow": peers.glasgow,
        }
        for name, program in programs.items():
            yield Run(f"{family}: {number}", name, partial(program, data, query, cap, first), 1)


def _listed(data: Graph, query: Graph, **keywords: Any) -> int:
    return sum(map(len, culdesac.match_arrays(data, query, **keywords)))


def _ours(call: Callable[..., int], data: Graph, query: Graph, cap: float, first: bool) -> Measured:
    data, query = pickle.loads(pickle.dumps((data, query)))
    started = time.process_time()
    try:
        answer = call(data, query, induced=True, timeout=cap, limit=1 if first else None)
    except culdesac.SearchTimeout:
        return Measured(cap, None, None)
    seconds = time.process_time() - started
    return Measured(seconds, None, answer) if seconds < cap else Measured(cap, None, None)


def _induced(shape: Any, vertices: list[int]) -> Graph:
    return Graph(list(shape.subgraph(vertices).edges), None, shape.is_directed(), vertices=vertices)


def _read(file: Path) -> Graph:
    return culdesac.read_graph(file, format="gfu", undirected=True)
