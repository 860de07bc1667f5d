"""Write graphs in whatever format, and say what that format leaves out."""

import os
import warnings
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import TextIO, cast

from culdesac._errors import InputError, InputWarning
from culdesac._graph import Graph
from culdesac._io.formats import gfu, label_tables
from culdesac._io.formats.options import FilePath
from culdesac._io.formats.recognition import (
    DELIMITERS,
    FORMATS,
    WRITTEN,
    format_by_name,
    format_to_write,
)
from culdesac._io.formats.target import isolated_vertices, write_files
from culdesac._io.notation import without_filler


def write_all(
    graphs: Sequence[Graph],
    target: FilePath | TextIO,
    format: str | None,
    labels: FilePath | None,
    spellings: tuple[str, str],
) -> None:
    """Write graphs to one file. `spellings` is how the user would pass `format` and `labels`."""
    is_path = isinstance(target, str | os.PathLike)
    path = cast(FilePath, target if is_path else "an open file")
    name = format_by_name(format, WRITTEN) if format else format_to_write(path)
    if name is None:
        raise InputError(
            f"{os.fspath(path)}: the name does not tell the format; "
            f"give {spellings[0]} one of {', '.join(sorted(WRITTEN))}"
        )
    if len(graphs) != 1 and (labels is not None or not FORMATS[name].holds_many):
        holder = "a label table" if FORMATS[name].holds_many else name
        raise InputError(f"{holder} holds one graph, not {len(graphs):,}; .graph holds many")
    if len({graph.directed for graph in graphs}) > 1:
        raise InputError("one file cannot hold both directed and undirected graphs")
    for graph in graphs:
        _check_distinct(graph)
    files: list[tuple[FilePath, Iterable[str]]] = [
        (path, chain.from_iterable(map(WRITTEN[name], map(without_filler, graphs))))
    ]
    if labels is not None:
        if os.path.realpath(labels) == os.path.realpath(path):
            raise InputError(f"{os.fspath(path)}: the label table needs a file of its own")
        delimiter = DELIMITERS.get(format_to_write(labels) or "", "\t")
        stored = graphs[0] if FORMATS[name].holds_names else renumbered(graphs[0])
        files.append((labels, label_tables.write(stored, delimiter)))
    if not is_path:
        cast(TextIO, target).writelines(files.pop(0)[1])
    write_files(*files)
    advice = spellings[1] if labels is None else None
    losses = [loss for graph in graphs for loss in _vertex_losses(graph, name, advice)]
    losses += [loss for graph in graphs for loss in _edge_losses(graph, name, path)]
    for loss in dict.fromkeys(losses):
        warnings.warn(f"{os.fspath(path)}: {loss}", InputWarning, 3)


def renumbered(graph: Graph) -> Graph:
    """The same graph with its vertices named 0, 1, 2 and so on."""
    return graph._with(vertices=range(len(graph)))


def _check_distinct(graph: Graph) -> None:
    if graph._has_several:
        raise InputError("a set of labels, AnyOf or NoneOf cannot be written to a file; pickle it")
    edge_labels = [name for name in graph._edges.label_names if name is not None]
    parts = {"vertices": graph.vertices, "labels": graph._label_names, "edge labels": edge_labels}
    for what, values in parts.items():
        if not isinstance(values, range) and len(values) > 1:
            for text, uses in Counter(map(str, values)).most_common(1):
                if uses > 1:
                    raise InputError(f"two {what} would both be written as {text!r}")


def _edge_losses(graph: Graph, name: str, path: FilePath) -> Iterator[str]:
    edges = graph._edges
    is_gfd = name == "gfu" and gfu.is_named_directed(os.fspath(path))
    if edges.directed and (name == "sif" or (name == "gfu" and not is_gfd)):
        yield f"{name} cannot say that edges are arcs; read it with --directed or directed=True"
    if is_gfd and not edges.directed:
        yield "the suffix says that edges are arcs; read it with --undirected"
    if name == "sif" and len(edges.label_names) > 1 and None in edges.label_names:
        yield "edges without a label were given the label 'pp'"
    if without_filler(graph) is not graph and str(label := edges.label_names[0]).isdecimal():
        yield f"the label {label!r} on every edge was taken for a filler, and left out"


def _vertex_losses(graph: Graph, name: str, advice: str | None) -> Iterator[str]:
    """`advice` is how to ask for a label table, or None if there is one."""
    format, lost = FORMATS[name], []
    if not format.holds_names and any(str(v) != str(at) for at, v in enumerate(graph.vertices)):
        yield f"{name} holds no names, so vertices were numbered from 0"
    if graph._is_labelled and not format.holds_labels:
        lost.append("labels")
    if not format.holds_isolated and isolated_vertices(graph):
        lost.append("vertices without edges")
    if lost and advice:
        yield f"{' and '.join(lost)} were left out; to keep them in a table, give {advice} a path"
