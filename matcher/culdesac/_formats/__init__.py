"""Read and write graph files."""

from collections.abc import Iterable
from typing import TextIO

from culdesac._formats import records
from culdesac._formats.options import FilePath, ReadOptions
from culdesac._formats.source import open_source
from culdesac._formats.target import write_files
from culdesac._graph import Graph


def read_graphs(path: FilePath) -> list[Graph]:
    """Read every graph in a file."""
    return records.read(open_source(path, ReadOptions()))


def read_graph(path: FilePath) -> Graph:
    """Read a file that holds one graph."""
    source = open_source(path, ReadOptions())
    graphs = records.read(source)
    if len(graphs) != 1:
        raise source.error(None, f"expected one graph, but found {len(graphs):,}")
    return graphs[0]


def write_graph(graph: Graph, path: FilePath) -> None:
    """Write a graph to a file."""
    write_files((path, records.write(graph)))


def write_graphs(graphs: Iterable[Graph], stream: TextIO) -> None:
    """Write graphs to a stream as `.graph` text."""
    for graph in graphs:
        stream.writelines(records.write(graph))
