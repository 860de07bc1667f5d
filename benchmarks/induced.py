"""All induced matches, beside three specialists. Each of our runs starts without an index."""

import pickle
import random
import re
import time
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import networkx as nx

import culdesac
from benchmarks import peers
from benchmarks.attributes import SEED
from benchmarks.timing import Measured, Run, data_file
from culdesac import Graph

Instance = tuple[str, Graph, Graph]  # its family, the data and the query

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


def runs(instances: Callable[[], Iterable[Instance]], cap: float) -> Iterator[Run]:
    """A run that meets the `cap` has no answer."""
    for number, (family, data, query) in enumerate(instances()):
        programs: dict[str, Callable[[Graph, Graph, float], Measured]] = {
            "culdesac": partial(_ours, _listed),
            "culdesac, count": partial(_ours, culdesac.count),
            "McSplit-SI": peers.mcsplit,
            "RI": peers.ri,
            "Glasgow": peers.glasgow,
        }
        for name, program in programs.items():
            yield Run(f"{family}: {number}", name, partial(program, data, query, cap), 1)


def _listed(data: Graph, query: Graph, induced: bool, timeout: float) -> int:
    return sum(map(len, culdesac.match_arrays(data, query, induced=induced, timeout=timeout)))


def _ours(call: Callable[..., int], data: Graph, query: Graph, cap: float) -> Measured:
    data, query = pickle.loads(pickle.dumps((data, query)))
    started = time.process_time()
    try:
        answer = call(data, query, induced=True, timeout=cap)
    except culdesac.SearchTimeout:
        return Measured(cap, None, None)
    seconds = time.process_time() - started
    return Measured(seconds, None, answer) if seconds < cap else Measured(cap, None, None)


def _induced(shape: Any, vertices: list[int]) -> Graph:
    return Graph(list(shape.subgraph(vertices).edges), None, shape.is_directed(), vertices=vertices)


def _read(file: Path) -> Graph:
    return culdesac.read_graph(file, format="gfu", undirected=True)
