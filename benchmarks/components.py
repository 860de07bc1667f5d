"""Queries of many like components, which just fit or just do not."""

from collections.abc import Iterator
from functools import partial

import networkx as nx

import culdesac
from benchmarks.timing import Run
from culdesac import Graph

_CAP = 5


def runs() -> Iterator[Run]:
    """The answer is 1 if `match` finds an embedding."""
    edge, hexagon, naphthalene = (
        nx.path_graph(2),
        nx.cycle_graph(6),
        nx.hexagonal_lattice_graph(1, 2),
    )
    grid, honeycomb = nx.grid_2d_graph(20, 20), nx.hexagonal_lattice_graph(13, 14)
    heavy_hex = nx.Graph([(end, edge) for edge in honeycomb.edges for end in edge])
    lattice, most = f"a heavy-hex lattice of {len(heavy_hex):,}", len(honeycomb)
    cases = [
        (5, "hexagons", hexagon, "4 naphthalenes", nx.disjoint_union_all([naphthalene] * 4)),
        (41, "hexagons", hexagon, "40 naphthalenes", nx.disjoint_union_all([naphthalene] * 40)),
        (200, "edges", edge, "a 20 by 20 grid", grid),
        (100, "squares", nx.cycle_graph(4), "a 20 by 20 grid", grid),
        (133, "paths of three", nx.path_graph(3), "a 20 by 20 grid", grid),
        (most, "edges", edge, lattice, heavy_hex),
        (most + 1, "edges", edge, lattice, heavy_hex),
    ]
    for count, parts, part, place, data in cases:
        query = Graph(nx.disjoint_union_all([part] * count))
        for program, options in {"culdesac": {}, "without packing": {"packing": False}}.items():
            call = partial(_finds, Graph(list(data.edges)), query, options)
            yield Run(f"{count} {parts} in {place}", program, call, 1)


def _finds(data: Graph, query: Graph, options: dict[str, bool]) -> int | None:
    try:
        return len(list(culdesac.match(data, query, limit=1, timeout=_CAP, options=options)))
    except culdesac.SearchTimeout:
        return None
