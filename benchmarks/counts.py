"""Counts by vertex, orbits and the census. Each of our runs starts without an index."""

import random
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

import networkx as nx
import numpy as np

import culdesac
from benchmarks import peers
from benchmarks.attributes import SEED, near_edges
from benchmarks.timing import Run, data_file
from culdesac import Graph

_FILES = {
    "yeast": "yeast.graph",
    "Enron": "email-Enron.edges",
    "web-spam": "web-spam.txt",
    "cnr-2000": "cnr-2000.txt.xz",
    "the fly": "fly/unmatched_full_edgelist.csv",
    "WN18RR": "wn18rr.txt",
}
Orbits = Sequence[tuple[Graph, int]]


def structure(name: str, directed: bool = False) -> Graph:
    """A real graph without labels or loops."""
    graph = culdesac.read_graph(data_file(_FILES[name]), directed=directed)
    return Graph(graph.edges, directed=directed, vertices=range(len(graph)))


def random_orbits(size: int, count: int) -> Orbits:
    """Connected patterns, each with the lowest vertex of an orbit, which is what SCOPE takes."""
    rng = random.Random(SEED)
    shapes = [one for one in nx.graph_atlas_g() if len(one) == size and nx.is_connected(one)]
    chosen = [(Graph(shape), rng.randrange(size)) for shape in rng.sample(shapes, count)]
    return [
        (one, min(row[at] for row in np.concatenate([*culdesac.match_arrays(one, one)])))
        for one, at in chosen
    ]


def by_vertex() -> Iterator[Run]:
    """Beside SCOPE, and beside our own totals of the same patterns."""

    def checksums(data: Graph, orbits: Orbits) -> list[int]:
        counts = (culdesac.count_by_vertex(data, one, at=at, unique=True) for one, at in orbits)
        return list(map(peers.unordered, counts))

    def ours(data: Graph, orbits: Orbits) -> int:
        return peers.checksum(checksums(data, orbits))

    def totals(data: Graph, orbits: Orbits) -> None:
        for query, _ in orbits:
            culdesac.count(data, query)

    sets = ("yeast", 5, 21), ("Enron", 5, 21), ("yeast", 6, 40), ("web-spam", 6, 12)
    for name, size, count in sets:
        data, orbits = structure(name), random_orbits(size, count)
        work = f"{count} orbits of {size} vertices in {name}"
        yield Run(work, "culdesac", partial(ours, data, orbits), 1, forks=True)
        yield Run(work, "culdesac, the totals alone", partial(totals, data, orbits), 1, forks=True)
        yield Run(work, "SCOPE", partial(peers.scope, data, orbits, checksums(data, orbits)), 1)


def orbits() -> Iterator[Run]:
    """All 73, beside ORCA and beside the code that SCOPE's authors tuned for them."""
    for name in ("yeast", "Enron"):
        data, work = structure(name), f"all 73 orbits in {name}"
        yield Run(work, "ORCA", partial(peers.orca, data), 1)
        yield Run(work, "SCOPE's 5voc", partial(peers.scope_by_hand, data), 1)
        yield Run(work, "culdesac", partial(_orbits, data), 1, forks=True)


def _orbits(data: Graph) -> int:
    return peers.checksum(culdesac.orbits(data, 5))


def census() -> Iterator[Run]:
    """Beside igraph's `motifs_randesu`."""
    import igraph

    def theirs(data: Graph, size: int) -> int:
        counts = igraph.Graph(len(data), data.edges, data.directed).motifs_randesu(size)
        return peers.checksum(sorted(count for count in counts if not np.isnan(count)))

    def ours(data: Graph, size: int) -> int:
        return peers.checksum(sorted(culdesac.census(data, size).values()))

    sets = ("the fly", True, 3), ("the fly", True, 4), ("WN18RR", True, 4), ("yeast", False, 4)
    for name, directed, size in sets:
        data = structure(name, directed)
        work = f"the {'directed ' * directed}census of size {size} in {name}"
        yield Run(work, "igraph", partial(theirs, data, size), 1)
        yield Run(work, "culdesac", partial(ours, data, size), forks=True)


def memory() -> Iterator[Run]:
    """In synthetic graphs of ten edges for each vertex."""
    paw = Graph([(0, 1), (1, 2), (2, 0), (2, 3)])
    ring = Graph(nx.cycle_graph(12))
    calls: dict[str, Callable[[Graph], Any]] = {
        "`count_by_vertex`, a triangle with a tail": partial(
            culdesac.count_by_vertex, query=paw, at=3
        ),
        "`orbits`, size 4": partial(culdesac.orbits, size=4),
        "`census`, size 4": partial(culdesac.census, size=4),
        "`approximate_count`, a ring of 12": partial(
            culdesac.approximate_count, query=ring, timeout=8
        ),
        "`sample`, 1,000 of those triangles": partial(culdesac.sample, query=paw, k=1000),
    }

    def run(call: Callable[[Graph], Any], data: Graph) -> None:
        call(data)

    for power in (6, 7):
        size = 10 ** (power - 1)
        data = Graph(near_edges(size, np.random.default_rng(SEED)), vertices=range(size))
        for work, call in calls.items():
            yield Run(work, f"1e{power} edges", partial(run, call, data), 1, forks=True)
