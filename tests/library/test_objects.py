"""Graphs in the objects of other libraries."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx
from scipy import sparse

from culdesac import (
    Collection,
    Graph,
    InputError,
    InputWarning,
    count,
    from_networkx,
    match,
    search,
)

pytestmark = pytest.mark.filterwarnings("error")

TRIANGLE, ARCS = nx.cycle_graph(3), nx.cycle_graph(3, nx.DiGraph)
KINDS = {
    "networkx": lambda g: g,
    "igraph": lambda g: igraph.Graph(len(g), list(g.edges), g.is_directed()),
    "rustworkx": rustworkx.networkx_converter,
    "sparse array": nx.to_scipy_sparse_array,
    "sparse matrix": lambda g: sparse.lil_matrix(nx.to_numpy_array(g)),
    "dense": nx.to_numpy_array,
    "named matrix": lambda g: nx.to_pandas_adjacency(nx.relabel_nodes(g, str)).iloc[:, ::-1],
}
EDGE_LISTS = {
    "array": lambda g: np.array(g.edges),
    "text array": lambda g: np.array(g.edges).astype(str),
    "frame": nx.to_pandas_edgelist,
    "bare frame": lambda g: pd.DataFrame(list(g.edges)),
    "wide frame": lambda g: nx.to_pandas_edgelist(g).assign(id=7)[["id", "target", "source"]],
}


@pytest.mark.parametrize("convert", (KINDS | EDGE_LISTS).values(), ids=KINDS | EDGE_LISTS)
def test_each_object_serves_wherever_a_graph_is_taken(convert):
    club = convert(nx.Graph(nx.karate_club_graph().edges))
    assert count(club, convert(TRIANGLE)) == count(Graph(club), TRIANGLE) == 270
    assert search(Collection([convert(nx.path_graph(4)), club]), convert(TRIANGLE)) == [1]


@pytest.mark.parametrize("name", KINDS | EDGE_LISTS)
def test_arcs_keep_their_direction(name):
    graph = nx.gnp_random_graph(12, 0.3, seed=1, directed=True)
    data = Graph((KINDS | EDGE_LISTS)[name](graph), directed=name in EDGE_LISTS)
    found = {(int(data.vertices[a]), int(data.vertices[b])) for a, b in data.edges}
    assert (data.directed, found) == (True, set(graph.edges))


def test_a_long_array_is_numbered_as_a_list_is():
    pairs = np.random.default_rng(1).integers(-50, 900, (1500, 2))
    ours, listed = Graph(pairs), Graph(pairs.tolist())
    assert (ours.vertices, ours.edges.tolist()) == (listed.vertices, listed.edges.tolist())


def test_vertices_that_are_pairs_are_no_edges():
    assert repr(Graph(nx.grid_2d_graph(3, 3))) == "<Graph: 9 vertices, 12 edges, unlabelled>"
    assert count(Graph(TRIANGLE, directed=True), ARCS) == 6


def test_attributes_hold_the_labels():
    query = Graph([("x", "y")], {"x": "C", "y": "N"}, edge_labels=["double"])
    named = igraph.Graph(3, [(0, 1), (1, 2)], edge_attrs={"label": ["single", "double"]})
    named.vs["name"], named.vs["label"] = list("abc"), list("CNC")
    assert list(match(named, query)) == [{"x": "c", "y": "b"}]
    holed = rustworkx.PyGraph()
    holed.add_nodes_from(["O", "C", "N"])
    holed.add_edge(1, 2, "double")
    holed.remove_node(0)
    assert list(match(holed, query, label="payload", edge_label="payload")) == [{"x": 1, "y": 2}]
    with pytest.warns(InputWarning, match="label='payload'"):
        count(holed, holed)


def test_a_column_holds_the_edge_labels():
    frame = pd.DataFrame({"p": ["a", "b", "a"], "type": ["up", "up", None], "q": ["b", "c", "c"]})
    assert Graph(frame, edge_labels=frame["type"]).edge_labels == ("up", None, "up")
    assert count(frame, Graph([(0, 1)], edge_labels=["up"]), edge_label="type") == 4
    assert (count(frame, frame), count(frame, frame, edge_label=None)) == (2, 6)


@pytest.mark.parametrize(
    ("edges", "labels", "keywords"),
    [
        ([(2, 1)], ["C", "N", "O"], {}),
        (np.array([[2, 1]]), np.array(["C", "N", "O"]), {}),
        ([(2, 1)], pd.Series(["O", "C", "N"], [2, 0, 1], "category"), {}),
        ([(2, 1)], ("N", "O", "C"), {"vertices": [1, 2, 0]}),
        (sparse.coo_array(([1, 1, 0], ([1, 2, 0], [2, 1, 1]))), pd.Series(["C", "N", "O"]), {}),
        (nx.Graph({2: [1], 0: []}), ["O", "C", "N"], {}),
    ],
)
def test_labels_come_by_name_or_in_order(edges, labels, keywords):
    graph = Graph(edges, labels, **keywords)
    assert dict(zip(graph.vertices, graph.labels, strict=True)) == {0: "C", 1: "N", 2: "O"}
    assert [{graph.labels[end] for end in edge} for edge in graph.edges] == [{"N", "O"}]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (np.array([[0, 1], [1, 2]]), "2 by 2.*tolist.*csr_array"),
        (pd.DataFrame([[0, 1], [1, 0]]), "2 by 2"),
        (np.array([[0, 1, 5], [1, 2, 7], [2, 0, 9]]), "3 by 3"),
        (np.arange(10).reshape(2, 5), r"array\.T"),
        (np.arange(12).reshape(4, 3), r"array\[:, :2\]"),
        (np.array([[0, np.nan]]), "NaN"),
        (sparse.eye(2, 3), "bmat"),
        (pd.DataFrame({"source": ["a", "b"], "target": ["b", None]}), "row 1 lacks a vertex"),
        (pd.DataFrame({"at": [7, 8, 9], "p": [1, 2, 3], "q": [2, 3, 1]}), r"frame\[\['p', 'q'\]\]"),
    ],
)
def test_what_is_ambiguous_is_refused_with_the_way_to_say_it(data, message):
    with pytest.raises(InputError, match=message):
        count(data, TRIANGLE)


def test_two_rows_that_are_given_as_edges_are_edges_unless_they_could_be_a_matrix():
    assert len(Graph(np.array([[0, 1], [1, 2]])).edges) == 2
    with pytest.raises(InputError, match="2 by 2"):
        Graph(np.array([[0, 1], [0, 0]]))


@pytest.mark.parametrize(
    ("labels", "message"),
    [
        (["C", "N"], "vertices="),
        (pd.Series(["C", None], ["a", "b"]), "label of 'b' is missing"),
        (pd.Series(["C", "N", "O"], ["a", "b", "a"]), "two labels"),
        (pd.Series(["C", "N"]), "'a' has no label"),
    ],
)
def test_labels_that_do_not_fit_are_refused(labels, message):
    with pytest.raises(InputError, match=message):
        Graph([("a", "b")], labels)


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda: Graph("edges.csv"), "read_graph"),
        (lambda: Graph(7), "pairs of vertices"),
        (lambda: Graph({"ab": ["cd"]}), r"networkx\.Graph\(mapping\)"),
        (lambda: Graph(nx.to_dict_of_lists(nx.grid_2d_graph(2, 2))), "networkx"),
        (lambda: Graph([(0, 1)], "CN"), "labels must be a mapping"),
        (lambda: Graph([(0, 1)], np.ones((2, 2))), "Series"),
        (lambda: count([(0, 1)], TRIANGLE), r"culdesac\.Graph takes pairs"),
        (lambda: from_networkx(igraph.Graph()), r"Graph\(\.\.\.\)"),
    ],
)
def test_a_wrong_type_says_what_to_do(call, advice):
    with pytest.raises(TypeError, match=advice):
        call()


def test_mappings_and_views_of_pairs_are_edges():
    assert len(Graph({(0, 1): "x", (1, 2): "y"}).edges) == len(Graph(nx.path_graph(3).edges).edges)
