"""Directions, edge labels and loops, in every format that can hold them."""

import warnings

import pytest

from culdesac import ANY, Graph, InputWarning, count, read_graph, write_graph

EDGES = [(0, 1), (1, 0), (0, 2), (0, 2), (2, 2)]
KINDS = ["up", "down", "up", "binds", "up"]


def rows(graph):
    names = list(map(str, graph.vertices))
    kinds = graph.edge_labels or [None] * len(graph.edges)
    edges = {(names[a], names[b], kind) for (a, b), kind in zip(graph.edges, kinds, strict=True)}
    return graph.directed, edges, count(graph, Graph([(0, 0)]))


@pytest.mark.parametrize("kinds", [None, KINDS], ids=["plain", "labelled"])
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("suffix", ["graph", "gfu", "csv", "tsv", "edges", "sif", "graphml", "gml"])
def test_a_graph_survives_each_format(tmp_path, suffix, directed, kinds):
    graph = Graph(EDGES, None, directed, kinds)
    path = tmp_path / f"g.{'gfd' if directed and suffix == 'gfu' else suffix}"
    if directed and suffix == "sif":
        with pytest.warns(InputWarning, match="--directed"):
            write_graph(graph, path)
    else:
        with warnings.catch_warnings(action="error"):
            write_graph(graph, path)
    keywords = {"directed": directed, "ignore_edge_labels": not kinds} if suffix == "sif" else {}
    assert rows(read_graph(path, **keywords)) == rows(graph)
    plain = read_graph(path, undirected=True, ignore_edge_labels=True)
    assert rows(plain) == (False, {("0", "1", None), ("0", "2", None)}, 1)


@pytest.mark.parametrize(
    ("text", "keywords", "directed", "kinds"),
    [
        ("a,b,up\nb,c,down\n", {}, False, ("up", "down")),
        ("a,b\nb,c\n", {"directed": True}, True, None),
        ("Source,Target,Type\na,b,Directed\nb,c,Directed\n", {}, True, None),
        ("source,target,w\na,b,1\nb,c,2\n", {}, False, None),
        ("source,target,w\na,b,1\nb,c,2\n", {"edge_label_field": "w"}, False, ("1", "2")),
    ],
)
def test_what_a_table_says_of_its_edges(saved, text, keywords, directed, kinds):
    graph = read_graph(saved("g.csv", text), **keywords)
    assert (graph.directed, graph.edge_labels) == (directed, kinds)


FILLED = {
    "bare.csv": "0,1\n1,2\n",
    "zero.graph": "t 3 2\nv 0\nv 1\nv 2\ne 0 1 0\ne 1 2 0\n",
    "pp.sif": "0 pp 1\n1 pp 2\n",
}


@pytest.mark.parametrize("data", FILLED)
@pytest.mark.parametrize("query", FILLED)
def test_a_filler_label_asks_for_nothing(saved, data, query):
    with warnings.catch_warnings(action="error"):
        assert count(*(read_graph(saved(name, FILLED[name])) for name in (data, query))) == 2


def test_a_wildcard_stands_for_vertex_and_edge_labels(saved):
    query = read_graph(
        saved("q.graph", "t 3 2\nv 0 *\nv 1 a\nv 2 a\ne 0 1 *\ne 1 2 x\n"), wildcard="*"
    )
    assert (query.labels, query.edge_labels) == ((ANY, "a", "a"), (ANY, "x"))


def test_a_label_table_may_keep_its_vertices_under_no_heading(saved):
    labels = saved("l.csv", ",name,group\n29,first,x\n31,second,y\n")
    graph = read_graph(saved("g.csv", "29,31\n"), labels=labels, label_field="group")
    assert (len(graph), graph.labels) == (2, ("x", "y"))
