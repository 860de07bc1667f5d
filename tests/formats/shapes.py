"""Write a graph in each shape that people publish, with the usual writers where there are any.

Each writer takes a NetworkX graph on the vertices 0, 1, 2 and so on, and gives text or bytes.
"""

import csv
import io
import json
import tempfile
from pathlib import Path
from typing import NamedTuple

import igraph
import networkx as nx
import numpy as np
import pandas as pd
from scipy.io import mmwrite


class Shape(NamedTuple):
    write: object
    suffix: str
    isolated: bool = True  # whether it holds vertices without edges
    marks_arcs: bool = False


def saved(write):
    def run(graph):
        with tempfile.TemporaryDirectory() as folder:
            write(graph, path := str(Path(folder, "g.xlsx")))
            return Path(path).read_bytes()

    return run


def lines(rows, gap=" "):
    return "".join(gap.join(map(str, row)) + "\n" for row in rows)


def named(graph):
    return nx.relabel_nodes(graph, {v: f"GENE{v}" for v in graph})


def edge_rows(row, head=(), gap=" ", rename=lambda graph: graph):
    """`row` makes the cells from an edge's number and its ends."""
    return lambda g: lines([*head, *(row(i, *e) for i, e in enumerate(rename(g).edges))], gap)


def from_one(graph):
    return nx.relabel_nodes(graph, {v: v + 1 for v in graph})


def frame(graph):
    return pd.DataFrame(list(named(graph).edges), columns=["source", "target"])


def matrix(graph, weight=1):
    return (nx.to_numpy_array(graph, sorted(graph), weight=None) * weight).astype(type(weight))


def table(graph):
    names = [f"v{v}" for v in sorted(graph)]
    return pd.DataFrame(matrix(graph), names, names)


def quoted(graph):
    return frame(graph).to_csv(quoting=csv.QUOTE_ALL)


def market(graph):
    mmwrite(buffer := io.BytesIO(), nx.to_scipy_sparse_array(graph, sorted(graph)))
    return buffer.getvalue()


def with_igraph(format):
    def write(graph, path):
        igraph.Graph(len(graph), list(graph.edges), graph.is_directed()).write(path, format)

    return saved(write)


def sizes(graph):
    return len(graph), graph.number_of_edges()


def snap(graph):
    kind = "Directed" if graph.is_directed() else "Undirected"
    head = "# {} graph: g.txt\n# Nodes: {} Edges: {}\n# FromNodeId\tToNodeId\n"
    return head.format(kind, *sizes(graph)) + lines(graph.edges, "\t")


def konect(graph):
    head = f"% {'asym' if graph.is_directed() else 'sym'} positive\n"
    return head + edge_rows(lambda i, a, b: (a, b, i % 3 + 1, 1000 + i), rename=from_one)(graph)


def glasgow(graph):
    mark = ">" if graph.is_directed() else ","
    return lines(named(graph).edges, mark) + "".join(f"{v},\n" for v in named(graph))


def dimacs(graph):
    kind, letter = ("sp", "a") if graph.is_directed() else ("edge", "e")
    rows = [(letter, *edge) for edge in from_one(graph).edges]
    return lines([("c", "a graph"), ("p", kind, *sizes(graph)), *rows])


def metis(graph):
    return lines([sizes(graph), *([w + 1 for w in graph[v]] for v in sorted(graph))])


def lad(graph):
    return lines([[len(graph)], *([len(graph[v]), *graph[v]] for v in sorted(graph))])


BIOGRID = [
    "#BioGRID Interaction ID",
    *(f"{what} Interactor {s}" for what in ("Entrez Gene", "BioGRID ID") for s in "AB"),
    "Experimental System",
]
MITAB = ["#ID(s) interactor A", "ID(s) interactor B", "Interaction detection method(s)"]


def edge_list(*arguments, suffix="txt", **keywords):
    return Shape(edge_rows(*arguments, **keywords), suffix, isolated=False)


SHAPES = {
    "pairs": edge_list(lambda i, a, b: (a, b)),
    "named pairs": edge_list(lambda i, a, b: (a, b), gap=",", rename=named, suffix="csv"),
    "whole weights": edge_list(lambda i, a, b: (a, b, i * 7 % 5 + 1)),
    "scores": edge_list(lambda i, a, b: (a, b, (i + 1) / 64), gap="\t", suffix="tsv"),
    "time first": edge_list(lambda i, a, b: (1000 + 20 * (i // 2), a, b)),
    "row numbers": edge_list(lambda i, a, b: (i, a, b), gap=",", rename=named),
    "unknown headings": edge_list(lambda i, a, b: (900 + i, a, b), [("nr", "one", "other")], ","),
    "two names each": edge_list(lambda i, a, b: (f"P{a}", a, f"P{b}", b, 0.5), gap="\t"),
    "twin headings": edge_list(
        lambda i, a, b: (a, f"P{a}", b, f"P{b}"), [("id_a", "name_a", "id_b", "name_b")], ","
    ),
    "float ends": edge_list(lambda i, a, b: (a, float(b)), [("source", "target")], ","),
    "triples": edge_list(lambda i, a, b: (a, ("is_a", "has")[i % 2], b), gap="\t", rename=named),
    "numeric triples": edge_list(lambda i, a, b: (f"{a:04}", "_hypernym", f"{b:04}"), gap="\t"),
    "string": edge_list(
        lambda i, a, b: (f"9606.P{a}", f"9606.P{b}", 0, 150 + i),
        [("protein1", "protein2", "fusion", "combined_score")],
    ),
    "biogrid": edge_list(
        lambda i, a, b: (i + 1, a or "-", b or "-", 100 + a, 100 + b, "Two-hybrid"), [BIOGRID], "\t"
    ),
    "mitab": edge_list(
        lambda i, a, b: (f"uniprotkb:P{a}", f"uniprotkb:P{b}", 'psi-mi:"MI:0018"(two hybrid)'),
        [MITAB],
        "\t",
    ),
    "tuples": Shape(lambda g: "".join(f"{edge}\n" for edge in g.edges), "txt", False),
    "python list": Shape(lambda g: str(list(named(g).edges)), "txt", False),
    "pandas": Shape(lambda g: frame(g).to_csv(), "csv", False),
    "quoted": Shape(quoted, "csv", False),
    "xlsx": Shape(saved(lambda g, path: frame(g).to_excel(path, index=False)), "xlsx", False),
    "edgelist": Shape(saved(nx.write_edgelist), "edgelist", False),
    "sif": Shape(lambda g: lines([v, *["pp"] * bool(g[v]), *g[v]] for v in g), "sif"),
    "count line": Shape(lambda g: lines([sizes(g), *g.edges]), "edges", False),
    "snap": Shape(snap, "txt", False, True),
    "konect": Shape(konect, "", False, True),
    "adjlist": Shape(saved(nx.write_adjlist), "adjlist"),
    "bare adjlist": Shape(lambda g: lines([v, *g[v]] for v in g), "txt"),
    "colon adjlist": Shape(
        lambda g: lines([f"{v}:", *near] for v, near in named(g).adj.items()), "txt"
    ),
    "matrix": Shape(lambda g: lines(matrix(g)), "txt"),
    "weighted matrix": Shape(lambda g: lines(matrix(g, 0.25), ","), "csv"),
    "savetxt": Shape(saved(lambda g, path: np.savetxt(path, matrix(g))), "txt"),
    "named matrix": Shape(lambda g: table(g).to_csv(), "csv"),
    "numbered matrix": Shape(lambda g: pd.DataFrame(matrix(g)).to_csv(), "csv"),
    "headed matrix": Shape(lambda g: table(g).to_csv(index=False), "csv"),
    "matrix of R": Shape(lambda g: table(g).to_csv(sep=" ", index_label=False), "txt"),
    "mtx": Shape(market, "mtx"),
    "lad": Shape(lad, "lad"),
    "dimacs": Shape(dimacs, "clq", marks_arcs=True),
    "glasgow": Shape(glasgow, "csv", marks_arcs=True),
    "pajek": Shape(saved(nx.write_pajek), "net", marks_arcs=True),
    "igraph's pajek": Shape(with_igraph("pajek"), "net", marks_arcs=True),
    "graphml": Shape(saved(nx.write_graphml), "graphml", marks_arcs=True),
    "igraph's graphml": Shape(with_igraph("graphml"), "graphml", marks_arcs=True),
    "gml": Shape(saved(nx.write_gml), "gml", marks_arcs=True),
    "igraph's gml": Shape(with_igraph("gml"), "gml", marks_arcs=True),
    "gexf": Shape(saved(nx.write_gexf), "gexf", marks_arcs=True),
    "node-link": Shape(lambda g: json.dumps(nx.node_link_data(g)), "json", marks_arcs=True),
    "adjacency data": Shape(lambda g: json.dumps(nx.adjacency_data(g)), "json", marks_arcs=True),
    "cyjs": Shape(lambda g: json.dumps(nx.cytoscape_data(g)), "cyjs", marks_arcs=True),
    "json lists": Shape(lambda g: json.dumps(nx.to_dict_of_lists(g)), "json"),
}
UNDIRECTED_SHAPES = {
    "metis": Shape(metis, "graph"),
    "graph6": Shape(lambda g: nx.to_graph6_bytes(g, header=False), "g6"),
    "sparse6": Shape(nx.to_sparse6_bytes, "s6"),
}
