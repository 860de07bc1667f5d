"""Read and write graph files.

`source` turns bytes into clean text, `recognition` lists the formats and tells which one a file is
in, and a module reads each. `reading` and `writing` join them, and `target` makes the file appear.
They load on first use, which keeps `import culdesac` quick.
"""

from typing import TextIO, Unpack

from culdesac._graph import Graph
from culdesac._io.formats.options import FilePath, ReadKeywords, ReadOptions


def read_graph(path: FilePath, **keywords: Unpack[ReadKeywords]) -> Graph:
    """Read one graph from a file, which may be compressed; `-` is standard input.

    The content tells the format, which may be any of those in docs/formats.md. Names and labels
    stay text, except that vertices are ints in formats that number them. Bad input raises
    `InputError`. Where a file is ambiguous, the message names the keyword that settles it:

    format: "edges", "csv", "tsv", "entries", "sif", "adjlist", "matrix", "mtx", "edge_index",
        "npy", "graph", "gfu", "lad", "dimacs", "metis", "graph6", "glasgow", "vf3", "peregrine",
        "tu", "pajek", "graphml", "gexf", "gml", "json", "dot", "ntriples", "smiles" or "sdf".
    labels: the path of a table with a vertex and its label in each row.
    label_field: the node attribute or the column that holds the labels; "" for no labels.
    header: whether an edge table has a header row.
    columns: the two columns of an edge table that hold names, by heading or by number from 1.
    delimiter: the character between cells.
    encoding: the code page of a file that is not Unicode.
    directed: read the edges as arcs, if the file does not say which they are.
    undirected: ignore the directions of a file that has them.
    edge_label_field: the edge attribute or the column that holds the edge labels.
    ignore_edge_labels: read no edge labels.
    wildcard: the label, of a vertex or an edge, to read as `ANY`.
    any_size: lift the limits on a file's unpacked size and on the vertices that it declares.
    """
    from culdesac._io.formats.reading import read_one

    return read_one(path, ReadOptions(**keywords))[1]


def read_graphs(path: FilePath, **keywords: Unpack[ReadKeywords]) -> list[Graph]:
    """Read every graph in a file, or in a folder's files in natural order: q2 before q10.

    The keywords are those of `read_graph`.
    """
    from culdesac._io.formats.reading import read_all

    return [graph for _, graph in read_all(path, ReadOptions(**keywords))]


def write_graph(
    graph: Graph,
    path: FilePath | TextIO,
    *,
    format: str | None = None,
    labels: FilePath | None = None,
) -> None:
    """Write a graph in the format of the path's suffix, gzipped if that ends in .gz.

    `path` may also be an open text file, which needs a `format`, and can take graph after graph.
    `format` overrides the suffix. Edge tables and SIF hold no labels: `labels` is the path of a
    label table to write beside them. Names and labels are written as text. On an error no file
    is left behind, and an older one is untouched.
    """
    from culdesac._io.formats.writing import write_all

    write_all([graph], path, format, labels, ("format=", "labels="))
