"""Write graphs in whatever format, and say what that format leaves out."""

import os
import warnings
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain

from culdesac._errors import InputError, InputWarning
from culdesac._formats import labels as label_tables
from culdesac._formats.catalogue import DELIMITERS, FORMATS, format_by_name, format_by_suffix
from culdesac._formats.options import FilePath
from culdesac._formats.target import isolated_vertices, write_files
from culdesac._graph import Graph


def write_all(
    graphs: Sequence[Graph],
    path: FilePath,
    format: str | None,
    labels: FilePath | None,
    spellings: tuple[str, str],
) -> None:
    """Write graphs to one file. `spellings` is how the user would pass `format` and `labels`."""
    name = format_by_name(format) if format else format_by_suffix(path)
    if name is None:
        raise InputError(
            f"{os.fspath(path)}: the name does not tell the format; "
            f"give {spellings[0]} one of {', '.join(FORMATS)}"
        )
    if len(graphs) != 1 and (labels is not None or not FORMATS[name].holds_many):
        holder = "a label table" if FORMATS[name].holds_many else name
        raise InputError(f"{holder} holds one graph, not {len(graphs):,}; .graph holds many")
    for graph in graphs:
        _check_distinct(graph)
    files: list[tuple[FilePath, Iterable[str]]] = [
        (path, chain.from_iterable(map(FORMATS[name].write, graphs)))
    ]
    if labels is not None:
        if os.path.realpath(labels) == os.path.realpath(path):
            raise InputError(f"{os.fspath(path)}: the label table needs a file of its own")
        delimiter = DELIMITERS.get(format_by_suffix(labels) or "", "\t")
        files.append((labels, label_tables.write(_as_stored(graphs[0], name), delimiter)))
    write_files(*files)
    for loss in dict.fromkeys(_loss(graph, name, labels, spellings[1]) for graph in graphs):
        if loss:
            warnings.warn(f"{os.fspath(path)}: {loss}", InputWarning, 3)


def renumbered(graph: Graph) -> Graph:
    """The same graph with its vertices named 0, 1, 2 and so on."""
    return Graph._from_arrays(
        range(len(graph)), graph._label_names, graph._label_codes, graph.edges, simple=True
    )


def _as_stored(graph: Graph, name: str) -> Graph:
    return graph if FORMATS[name].holds_names else renumbered(graph)


def _check_distinct(graph: Graph) -> None:
    for what, values in (("vertices", graph.vertices), ("labels", graph._label_names)):
        if not isinstance(values, range):
            for text, uses in Counter(map(str, values)).most_common(1):
                if uses > 1:
                    raise InputError(f"two {what} would both be written as {text!r}")


def _loss(graph: Graph, name: str, labels: FilePath | None, spelling: str) -> str | None:
    format = FORMATS[name]
    if not format.holds_names:
        numbered = all(str(vertex) == str(i) for i, vertex in enumerate(graph.vertices))
        return None if numbered else f"{name} holds no names, so vertices were numbered from 0"
    lost = []
    if graph._is_labelled and not format.holds_labels:
        lost.append("labels")
    if not format.holds_isolated and isolated_vertices(graph):
        lost.append("vertices without edges")
    if labels is not None or not lost:
        return None
    return f"{' and '.join(lost)} were left out; to keep them in a table, give {spelling} a path"
