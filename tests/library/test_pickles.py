"""Graphs and collections that earlier releases pickled, and what this one puts in a pickle."""

import copy
import pickle
import re
from pathlib import Path

import networkx as nx
import pytest

from culdesac import ANY, Graph, InputWarning, count, read_graph, search

SAMPLES = Path(__file__).parents[1] / "data" / "pickles"
RETURNS = [
    lambda stored: stored,
    lambda stored: pickle.loads(pickle.dumps(stored)),
    lambda stored: {name: copy.copy(each) for name, each in stored.items()},
    copy.deepcopy,
]


def load(version):
    return pickle.loads((SAMPLES / f"graphs-v{version}.pickle").read_bytes())


@pytest.fixture(params=RETURNS, ids=["as stored", "pickled again", "copy", "deep copy"])
def stored(request):
    return request.param(load(1) | load(2) | load(3))


def test_graphs_of_the_first_release(stored):
    plain, numbers = stored["plain"], Graph([(0, 1)], [7, 8])
    assert (plain.vertices, plain.labels, plain.loops) == (("a", "b"), ("7", "8"), [(1, None)])
    assert count(stored["read"], numbers) == 2  # Only a file's labels are compared as text.
    with pytest.warns(InputWarning, match="nowhere"):
        assert count(plain, numbers) == 0


def test_graphs_of_the_second_release(stored, tmp_path):
    arcs = stored["arcs"]
    assert (arcs.vertices, arcs.labels, arcs.directed) == (("a", "b", "c"), (1, ANY, 1), True)
    assert (arcs.edges.tolist(), arcs.edge_labels) == ([[0, 1], [1, 2]], ("up", "down"))
    assert arcs.loops == [(2, "up")]
    assert count(Graph([(0, 1), (1, 2)]), stored["sif"]) == 2
    (tmp_path / "q.sif").write_text("x pd y\n")
    with pytest.warns(InputWarning, match="nowhere"):  # It is known to be of the same format.
        assert count(stored["sif"], read_graph(tmp_path / "q.sif")) == 0


def test_collections_of_the_second_release(stored):
    molecules, named = stored["molecules"], stored["named"]
    assert (molecules.names, named.names) == (("water", "oxygen"), ("edge", "sif"))
    assert molecules[0].labels == ("O", "H", "H")
    assert search(molecules, Graph([(0, 1)], ["O", "O"])) == [1]
    assert search(molecules, stored["sif"]) == [0]
    assert search(named, named[1]) == [1]


def test_graphs_with_columns_and_several_labels(stored):
    data, query = stored["columns"], stored["choices"]
    assert (data.labels, data.vertex_data["mass"].tolist()) == (({"x", "y"}, "x", "z"), [1.5, 2, 3])
    assert count(data, query, where_edges={(0, 1): data.edge_data["weight"] > 5}) == 1
    assert count(data, query, where_edges={(0, 1): data.edge_data["weight"] < 5}) == 0


def test_a_column_that_cannot_be_pickled_is_left_out():
    graph = Graph(nx.Graph([(0, 1, {"weight": 2, "cost": lambda: 3})]))
    with pytest.warns(InputWarning, match="without its column 'cost'"):
        assert list(pickle.loads(pickle.dumps(graph)).edge_data) == ["weight"]


def test_a_pickle_names_only_the_modules_that_stay():
    named = set(re.findall(rb"culdesac[\w.]*", pickle.dumps(load(2) | load(3))))
    staying = b"_graph", b"_labels", b"_choices", b"_collection.collection"
    assert named == {b"culdesac." + name for name in staying}
