"""`vertex_data` and `edge_data`, from every kind of source."""

import pickle
import random

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io

import culdesac
from culdesac import Graph, InputError, InputWarning, read_graph
from culdesac._io.formats import snapshot

ARC = Graph([("x", "y")], directed=True)


def network():
    rng, graph = random.Random(1), nx.DiGraph()
    names = rng.sample("abcdefghijkl", 12)
    graph.add_nodes_from((name, {"mass": ord(name) / 2}) for name in names)
    pairs = [(tail, head) for tail in names for head in names if rng.random() < 0.3]
    graph.add_weighted_edges_from(
        (*pair, rng.randint(1, 9)) for pair in rng.sample(pairs, len(pairs))
    )
    return graph


def edge_frame(graph):
    return nx.to_pandas_edgelist(graph).sample(frac=1, random_state=1)


def saved(write, suffix, **keywords):
    def make(graph, folder):
        write(graph, path := folder / f"graph.{suffix}")
        return read_graph(path, **keywords)

    return make


def as_igraph(graph, _):
    copy = igraph.Graph.from_networkx(graph, vertex_attr_hashable="name")
    return Graph(copy, vertices=sorted(graph))


SOURCES = {
    "networkx": lambda graph, _: culdesac.from_networkx(graph),
    "igraph": as_igraph,
    "frames": lambda g, _: Graph(edge_frame(g), pd.DataFrame(dict(g.nodes.items())).T, True),
    "matrix frame": lambda graph, _: Graph(nx.to_pandas_adjacency(graph)),
    "csv": saved(lambda g, path: edge_frame(g).to_csv(path, index=False), "csv.gz", directed=True),
    "no header": saved(nx.write_weighted_edgelist, "txt", directed=True),
    "mappings": saved(nx.write_edgelist, "txt", directed=True),
    "matrix": saved(lambda graph, path: nx.to_pandas_adjacency(graph).to_csv(path), "csv"),
    "pajek": saved(lambda g, path: nx.write_pajek(nx.DiGraph(g.edges(data=True)), path), "net"),
    "graphml": saved(nx.write_graphml, "graphml"),
    "gexf": saved(nx.write_gexf, "gexf"),
    "gml": saved(nx.write_gml, "gml", label_field=""),
}
WITH_VERTEX_DATA = "networkx", "igraph", "frames", "graphml", "gexf", "gml"


@pytest.mark.parametrize("is_pickled", [False, True])
@pytest.mark.parametrize("source", SOURCES)
def test_masks_over_columns_choose_the_right_arcs(source, is_pickled, tmp_path):
    graph = SOURCES[source](original := network(), tmp_path)
    for path in tmp_path.iterdir():
        path.unlink()
    graph = pickle.loads(pickle.dumps(graph)) if is_pickled else graph
    expected = {(a, b) for a, b, weight in original.edges(data="weight") if weight >= 5 and a != b}
    keywords = {"where_edges": {("x", "y"): graph.edge_data["weight"] >= 5}}
    if source in WITH_VERTEX_DATA:
        keywords["where"] = {"x": graph.vertex_data["mass"] < 52}
        expected = {arc for arc in expected if arc[0] < "h"}
    assert {tuple(one.values()) for one in culdesac.match(graph, ARC, **keywords)} == expected
    assert not graph.edge_data["weight"].flags.writeable


def test_a_matrix_has_the_weight_of_each_entry(tmp_path):
    matrix = nx.to_scipy_sparse_array(network())
    scipy.io.mmwrite(tmp_path / "graph.mtx", matrix)
    np.save(tmp_path / "graph.npy", matrix.toarray())
    for graph in (Graph(matrix), *map(read_graph, tmp_path.iterdir())):
        rows = next(
            culdesac.match_arrays(
                graph, ARC, where_edges={("x", "y"): graph.edge_data["weight"] == 7}
            )
        )
        assert sorted(rows.tolist()) == [
            [a, b] for a, b in np.argwhere(matrix.toarray() == 7).tolist() if a != b
        ]


def test_the_cells_of_a_file_get_types(tmp_path):
    (edges := tmp_path / "edges.csv").write_text("source,target\na,b\n")
    (nodes := tmp_path / "nodes.csv").write_text(
        "id,whole,real,flag,zip,word,gaps\nc,3,NA,false,02139,NA,\nb,2,1e3,TRUE,7,x,true\na,-1,.5,true,8,,false\n"
    )
    with pytest.warns(InputWarning, match="several columns could hold the labels"):
        columns = read_graph(edges, labels=nodes).vertex_data
    assert {name: str(column.tolist()) for name, column in columns.items()} == {
        "whole": "[-1, 2, 3]",
        "real": "[0.5, 1000.0, nan]",
        "flag": "[True, True, False]",
        "zip": "['8', '7', '02139']",
        "word": "[None, 'x', 'NA']",
        "gaps": "[False, True, None]",
    }
    assert "hole" not in columns
    with pytest.raises(InputError, match="no column 'hole'; the nearest are 'whole'"):
        columns["hole"]


def test_rows_that_are_no_edges_are_in_no_column(tmp_path):
    (path := tmp_path / "edges.csv").write_text(
        "source,target,weight\na,b,1\n-,b,2\nb,c,3\nc,c,4\n"
    )
    with pytest.warns(InputWarning, match="skipped 1 rows"):
        graphs = read_graph(path), Graph(pd.read_csv(path))
    assert [graph.edge_data["weight"].tolist() for graph in graphs] == [[1, 3, 4]] * 2


def test_several_rows_of_a_label_table_make_a_set(tmp_path):
    (edges := tmp_path / "edges.csv").write_text("source,target\na,b\n")
    (terms := tmp_path / "go.csv").write_text("gene,term\na,GO:1\nb,GO:2\na,GO:2\na,GO:1\n")
    graph = read_graph(edges, labels=terms)
    assert graph.labels == ({"GO:1", "GO:2"}, "GO:2")
    with pytest.raises(InputError, match="cannot be written"):
        culdesac.write_graph(graph, tmp_path / "out.graph")


def test_each_graph_of_a_file_keeps_the_order_of_its_own_edges(tmp_path):
    one = "t 3 2\nv 0 A\nv 1 A\nv 2 A\n"
    (path := tmp_path / "two.graph").write_text(f"{one}e 0 1\ne 1 2\n{one}e 1 2\ne 0 1\n")
    first = {(0, 1): [True, False]}
    found = (
        next(culdesac.match(g, Graph([(0, 1)]), where_edges=first))
        for g in culdesac.read_graphs(path)
    )
    assert [{*one.values()} for one in found] == [{0, 1}, {1, 2}]


def test_a_large_file_must_stay_until_its_columns_are_used(tmp_path, monkeypatch):
    monkeypatch.setattr(snapshot, "_MOST_BYTES", 10)
    monkeypatch.chdir(tmp_path)
    (path := tmp_path / "edges.csv").write_text("source,target,weight\na,b,1\nb,c,2\n")
    early, late = read_graph("edges.csv"), read_graph("edges.csv")
    monkeypatch.chdir("/")
    assert list(early.edge_data) == ["weight"]
    path.write_text("source,target,weight\nb,c,20\na,b,10\n")
    assert early.edge_data["weight"].tolist() == [1, 2]
    with pytest.warns(InputWarning, match="pickled without its columns"):
        copy = pickle.loads(pickle.dumps(late))
    for graph in (late, copy):
        assert culdesac.count(graph, Graph([(0, 1)])) == 4
        with pytest.raises(InputError, match=r"edges\.csv: .*has changed"):
            culdesac.count(graph, Graph([(0, 1)]), where_edges={(0, 1): [True, False]})


def test_later_changes_to_the_source_do_not_show():
    frame, array = (
        pd.DataFrame({"source": [1], "target": [2], "weight": [3]}),
        np.array([[0, 1], [1, 2]], np.int32),
    )
    original = nx.Graph([(1, 2, {"weight": 3})])
    graphs, plain = [Graph(frame), Graph(original)], Graph(array, vertices=range(3))
    frame.loc[0, "weight"] = original[1][2]["weight"] = array[0, 1] = 99
    assert [graph.edge_data["weight"].tolist() for graph in graphs] == [[3], [3]]
    assert culdesac.count(plain, Graph([(0, 1)]), where_edges={(0, 1): [True, False]}) == 2
