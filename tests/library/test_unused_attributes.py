"""What a query holds and the match ignores is named, and the advice gives the right count."""

import json
import re

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from rdkit import Chem

from culdesac import Graph, InputWarning, count, from_networkx, read_graph

pytestmark = pytest.mark.filterwarnings("error")


def path_with(nodes=None, **edges):
    graph = nx.path_graph(3)
    for name, values in edges.items():
        nx.set_edge_attributes(graph, dict(zip(graph.edges, values, strict=False)), name)
    nx.set_node_attributes(graph, nodes or {})
    return graph


def through_file(write):
    def convert(graph, folder, **keywords):
        write(graph, path := folder / "g")
        return read_graph(path, **keywords)

    return convert


FILES = {
    "graphml": through_file(nx.write_graphml),
    "gml": through_file(nx.write_gml),
    "gexf": through_file(nx.write_gexf),
    "json": through_file(lambda g, path: path.write_text(json.dumps(nx.node_link_data(g)))),
    "dot": through_file(nx.nx_pydot.write_dot),
    "edgelist": through_file(nx.write_edgelist),
    "csv": through_file(lambda g, path: nx.to_pandas_edgelist(g).to_csv(path)),
}
OBJECTS = {
    "networkx": nx.Graph,
    "igraph": igraph.Graph.from_networkx,
    "frame": nx.to_pandas_edgelist,
}
ATTRIBUTES = [{"sign": "+-"}, {"order": [1.5, 2.0]}, {"weight": [1, 3]}]


@pytest.mark.parametrize("edges", ATTRIBUTES, ids=str)
@pytest.mark.parametrize("format", FILES)
def test_a_files_edge_attribute_is_named_and_can_be_matched(tmp_path, format, edges):
    (name,), graph = edges, FILES[format](path_with(**edges), tmp_path)
    with pytest.warns(InputWarning, match=f"edge_label_field='{name}'"):
        assert count(graph, graph) == 2
    for field, expected in ((name, 1), ("", 2)):
        graph = FILES[format](path_with(**edges), tmp_path, edge_label_field=field)
        assert count(graph, graph) == expected


@pytest.mark.parametrize("edges", ATTRIBUTES, ids=str)
@pytest.mark.parametrize("kind", OBJECTS)
def test_an_objects_edge_attribute_is_named_and_can_be_matched(kind, edges):
    (name,), graph = edges, OBJECTS[kind](path_with(**edges))
    with pytest.warns(InputWarning, match=f"pass edge_label='{name}'"):
        assert count(graph, graph) == 2
    assert [count(graph, graph, edge_label=each) for each in (name, None)] == [1, 2]


@pytest.mark.parametrize("labels", [{}, {"label": "C"}], ids=["unlabelled", "labelled"])
@pytest.mark.parametrize("format", ["graphml", "json", "dot", None])
def test_an_attribute_of_one_vertex_is_named_without_advice(tmp_path, format, labels):
    graph = path_with({0: labels | {"charge": 0.5}, 1: labels, 2: labels})
    graph = FILES[format](graph, tmp_path) if format else graph
    with pytest.warns(
        InputWarning, match="nodes have the attribute 'charge', which is not matched$"
    ):
        count(graph, graph)


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("a b -1\nb c 1\n", "column 3.*--edge-label-field 3"),
        (",a,b\na,0,-1\nb,0,0\n", "'weight', which is not matched$"),
        ("*Vertices 2\n*Edges\n1 2 -1\n", "'weight', which is not matched$"),
        ("source,target,type,sign\na,b,binds,+\n", "'sign', which is not matched$"),
        ("smiles\nC[O-]\n", "'charge', which is not matched$"),
    ],
)
def test_what_other_files_leave_out_is_named(tmp_path, text, named):
    (tmp_path / "g").write_text(text)
    graph = read_graph(tmp_path / "g")
    with pytest.warns(InputWarning, match=named):
        count(graph, graph)


@pytest.mark.parametrize(
    ("query", "named"),
    [
        (np.eye(5, k=1) * -1, "'weight'"),
        (Chem.MolFromSmarts("[C,N]C"), "'SMARTS'"),
        (from_networkx(path_with(sign="+-")), "convert the graphs with edge_label='sign'"),
        (pd.DataFrame({"from": [0], "to": [1], "type": "a", "kind": "b"}), "'type'.*'kind'"),
    ],
)
def test_what_other_objects_leave_out_is_named(query, named):
    with pytest.warns(InputWarning) as caught:
        count(query, query)
    assert re.search(named, str(caught[0].message))


@pytest.mark.parametrize("format", sorted(FILES.keys() - {"dot"}))
def test_names_positions_and_weights_of_one_ask_for_nothing(tmp_path, format):
    graph = path_with({at: {"x": at / 3, "name": f"v{at}"} for at in range(3)}, weight=[1, 1.0])
    assert count(graph, graph) == count(graph, FILES[format](graph, tmp_path)) == 2


def test_the_attributes_of_the_data_graph_draw_no_warning():
    assert count(path_with({0: {"charge": 1}}, sign="+-"), Graph([(0, 1)])) == 4
