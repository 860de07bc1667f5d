"""A graph in any shape, under any name, is read as itself, or is refused, or draws a warning.

In tests/, `python -m formats.test_shapes FIRST LAST` checks the seeds in that range.
"""

import random
import sys
import tempfile
import warnings
from collections import Counter
from pathlib import Path

import networkx as nx
import pytest

from culdesac import InputError, read_graph, read_graphs, to_networkx
from formats.shapes import SHAPES, UNDIRECTED_SHAPES

ALL = SHAPES | UNDIRECTED_SHAPES
NEED_A_FLAG = {"time first", "unknown headings", "two names each"}
SUFFIXES = sorted({shape.suffix for shape in ALL.values()} | {"dat", "gfu", "mat", "metis"})


def random_graph(rng, size, directed):
    while True:
        graph = nx.gnp_random_graph(size, rng.uniform(1.2, 5) / size, rng, directed)
        if graph.number_of_edges() >= 3:
            break
    edges = list(graph.edges)
    if rng.random() < 0.5:
        rng.shuffle(edges)
        graph.clear_edges()
        graph.add_edges_from(edges)
    return graph


def verdict(folder, name, seed, suffix=None, size=None):
    """How the file was read: "right", "warned", "refused" or "wrong"."""
    rng, shape = random.Random(f"{name} {seed}"), ALL[name]
    directed = name in SHAPES and rng.random() < 0.3
    graph = random_graph(rng, size or rng.choice([3, 4, 5, 6, 8, 12, 30]), directed)
    content = shape.write(graph)
    path = Path(folder, f"g.{rng.choice(SUFFIXES) if suffix is None else suffix}".rstrip("."))
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            read = to_networkx(read_graph(path, directed=directed and not shape.marks_arcs))
        except InputError:
            return "refused"
    for each in () if shape.isolated else (graph, read):
        each.remove_nodes_from(list(nx.isolates(each)))
    is_same = read.is_directed() == directed and nx.is_isomorphic(graph, type(graph)(read))
    return "warned" if caught else "right" if is_same else "wrong"


@pytest.mark.parametrize("name", ALL)
def test_no_name_makes_it_another_graph(tmp_path, name, effort):
    assert [seed for seed in range(12 * effort) if verdict(tmp_path, name, seed) == "wrong"] == []


@pytest.mark.parametrize("name", sorted(ALL.keys() - NEED_A_FLAG))
def test_a_plain_name_is_enough(tmp_path, name):
    suffixes = [ALL[name].suffix, "txt", "", "dat"]
    assert {verdict(tmp_path, name, *each, size=40) for each in enumerate(suffixes)} == {"right"}


PIECES = [
    b"\n",
    b" ",
    b'"',
    b",",
    b"\t",
    b"-1",
    b"9" * 20,
    b"99999999",
    b"[",
    b"]",
    b"{",
    b"<",
    b"*",
]


def damage(folder, name, seed):
    rng = random.Random(f"{name} {seed}")
    content = ALL[name].write(random_graph(rng, rng.choice([3, 6]), False))
    content = content if isinstance(content, bytes) else content.encode()
    for _ in range(rng.randint(1, 3)):
        start = rng.randint(0, len(content))
        piece = rng.choice([*PIECES, b"", b"0", rng.randbytes(2)])
        content = content[:start] + piece + content[start + rng.choice([0, 1, 2, 8, 10**6]) :]
    path = Path(folder, f"g.{rng.choice([ALL[name].suffix, 'txt'])}")
    path.write_bytes(content)
    try:
        with warnings.catch_warnings(action="ignore"):
            graphs, message = read_graphs(path), str(path)
    except InputError as error:
        graphs, message = [], str(error)
    assert message.startswith(str(path))
    assert "\n" not in message
    for graph in graphs:
        assert len(graph.vertices) == len(graph)
        assert len(graph) > 10**4 or len(set(graph.vertices)) == len(graph.labels) == len(graph)
        assert ((graph.edges >= 0) & (graph.edges < len(graph))).all()


@pytest.mark.parametrize("name", ALL)
def test_damage_gives_a_graph_or_one_line(tmp_path, name, effort):
    for seed in range(12 * effort):
        damage(tmp_path, name, seed)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for each in ALL:
            seeds = range(*map(int, sys.argv[1:3]))
            found = {seed: verdict(scratch, each, seed) for seed in seeds}
            print(
                each, dict(Counter(found.values())), [s for s in seeds if found[s] == "wrong"][:5]
            )
            for seed in seeds:
                damage(scratch, each, seed)
