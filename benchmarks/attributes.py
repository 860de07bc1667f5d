"""Masks and labels: on a connectome, in large synthetic graphs, and in molecules."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import culdesac
from benchmarks.timing import Run, data_file
from culdesac import ANY, AnyOf, Graph

SEED = 2020
_CLASS = "simple_group"


class _Motif(NamedTuple):
    """Arcs such as "AB" with their least weights, the classes of some neurons, and absent arcs."""

    weights: dict[str, int]
    classes: dict[str, str]
    forbidden: tuple[str, ...] = ()


_MOTIFS = {
    "strong arc between two classes": _Motif({"AB": 5}, {"A": "KCs", "B": "MBONs"}),
    "typed chain": _Motif({"AB": 3, "BC": 5}, {"A": "PNs", "B": "KCs", "C": "MBONs"}),
    "typed chain without a short cut": _Motif(
        {"AB": 5, "BC": 5}, {"A": "KCs", "B": "MBONs"}, ("AC",)
    ),
    "typed feedback loop": _Motif({"AB": 3, "BC": 3, "CA": 3}, {"A": "MBONs", "C": "MBINs"}),
    "strong feed-forward loop": _Motif({"AB": 10, "BC": 10, "AC": 10}, {}),
}


def motifs() -> Iterator[Run]:
    """Each motif's matches in the fly's connectome, once each program has its graph ready."""
    import dotmotif
    import networkx as nx

    files = [data_file(f"fly/unmatched_full_{name}.csv") for name in ("edgelist", "nodes")]
    fly = culdesac.read_graph(files[0], labels=files[1], label_field=_CLASS, directed=True)
    classes, weights = fly.vertex_data[_CLASS], fly.edge_data["weight"]
    network: Any = nx.DiGraph()
    network.add_nodes_from((v, {_CLASS: c}) for v, c in zip(fly.vertices, classes, strict=True))
    arcs = (line.split(",") for line in files[0].read_text().split())
    network.add_weighted_edges_from((tail, head, float(weight)) for tail, head, weight in arcs)

    def ours(motif: _Motif) -> int:
        table = culdesac.match_table(
            fly,
            Graph(list(map(tuple, motif.weights)), directed=True),
            where={name: classes == wanted for name, wanted in motif.classes.items()},
            where_edges={tuple(arc): weights >= least for arc, least in motif.weights.items()},
            forbid=[(arc[0], arc[1]) for arc in motif.forbidden],
        )
        return len(table)

    def theirs(motif: _Motif) -> int:
        lines = [f"{arc[0]} -> {arc[1]} [weight >= {n}]" for arc, n in motif.weights.items()]
        lines += (f"{arc[0]} !> {arc[1]}" for arc in motif.forbidden)
        lines += (f'{name}.{_CLASS} = "{wanted}"' for name, wanted in motif.classes.items())
        return len(
            dotmotif.GrandIsoExecutor(graph=network).find(dotmotif.Motif("\n".join([*lines, ""])))
        )

    for program in (ours, theirs):  # This indexes the graph, and loads the code.
        program(_Motif({"AB": 20}, {"A": "LHNs"}))
    for work, motif in _MOTIFS.items():
        yield Run(work, "dotmotif", partial(theirs, motif), tries=1)
        yield Run(
            work, "culdesac", partial(ours, motif), tries=1
        )  # A second would reuse the masks.


def near_edges(size: int, rng: np.random.Generator) -> Any:
    """Ten random edges for each of `size` vertices on a ring, each to one of the next 59."""
    tails = rng.integers(size, size=10 * size, dtype=np.int32)
    return np.column_stack([tails, (tails + rng.integers(1, 60, len(tails), np.int32)) % size])


def masks() -> Iterator[Run]:
    """Triangles among 1e7 random edges between near vertices, with a mask of 70% on each edge."""
    rng, size = np.random.default_rng(SEED), 10**6
    ends = near_edges(size, rng)
    mask, triangle = rng.random(len(ends)) < 0.7, [(0, 1), (1, 2), (0, 2)]
    for directed in (False, True):
        data, query = (
            Graph(ends, None, directed, vertices=range(size)),
            Graph(triangle, None, directed),
        )
        for name, conditions in (("plain", None), ("masks", dict.fromkeys(triangle, mask))):
            work = f"count {'directed ' * directed}triangles, {name}"
            yield Run(
                work,
                "culdesac",
                partial(culdesac.count, data, query, where_edges=conditions),
                forks=True,
            )


def edge_labels() -> Iterator[Run]:
    """A path of 1,000 distinct edge labels, planted among 1e6 random edges with those labels."""
    rng, size, labels = np.random.default_rng(SEED), 10**5, 1000
    ends, kinds = rng.integers(size, size=(10**6, 2)), rng.integers(labels, size=10**6)
    ends[:labels], kinds[:labels] = np.arange(labels)[:, None] + [0, 1], range(labels)
    data, query = Graph(ends, edge_labels=kinds), Graph(ends[:labels], edge_labels=kinds[:labels])
    yield Run(
        "a query of 1,000 edge labels", "culdesac", partial(culdesac.count, data, query), forks=True
    )


def molecules() -> Iterator[Run]:
    """A match in each hit among the 5,000 NCI molecules that RDKit ships, once both are indexed."""
    from rdkit import Chem, RDConfig, rdBase
    from rdkit.Chem import rdSubstructLibrary as library

    rdBase.DisableLog("rdApp.*")
    lines = Path(RDConfig.RDDataDir, "NCI/first_5K.smi").read_text().splitlines()
    found = [one for line in lines if (one := Chem.MolFromSmiles(line.split()[0]))]
    ours = culdesac.Collection(found)
    theirs = library.SubstructLibrary(library.MolHolder(), library.PatternHolder())
    for one in found:
        theirs.AddMol(one)
    ring, halogen = [(at, (at + 1) % 6) for at in range(6)], AnyOf("F", "Cl", "Br", "I")
    queries = {
        "[#6]=[#8]": Graph([(0, 1)], ["C", "O"], edge_labels=["DOUBLE"]),
        "[#6]-[#9,#17,#35,#53]": Graph([(0, 1)], ["C", halogen], edge_labels=["SINGLE"]),
        "[#6]1:[#6]:[#6]:[#6]:[#6]:[#6]:1": Graph(ring, ["C"] * 6, edge_labels=["AROMATIC"] * 6),
        "[!#6]~*~[!#6]": Graph([(0, 1), (1, 2)], [culdesac.NoneOf("C"), ANY, culdesac.NoneOf("C")]),
    }
    culdesac.search(ours, queries["[#6]=[#8]"])

    def by_rdkit(pattern: Any) -> int:
        hits = theirs.GetMatches(pattern, useChirality=False, numThreads=1, maxResults=-1)
        return len([found[at].GetSubstructMatch(pattern) for at in hits])

    def by_us(query: Graph) -> int:
        return len(culdesac.search(ours, query, matches=True))

    for smarts, query in queries.items():
        yield Run(smarts, "rdkit", partial(by_rdkit, Chem.MolFromSmarts(smarts)))
        yield Run(smarts, "culdesac", partial(by_us, query))
