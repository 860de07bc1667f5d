"""Read a file, or a folder of them, in whatever format."""

import os
import re
import warnings
from collections.abc import Hashable, Sequence
from pathlib import Path

from culdesac._errors import InputError, InputWarning
from culdesac._formats.catalogue import FORMATS, format_of
from culdesac._formats.labels import with_label_table
from culdesac._formats.options import FilePath, ReadOptions
from culdesac._formats.source import Source, open_source
from culdesac._graph import Graph, without_labels
from culdesac._labels import ANY

_NO_GRAPH = re.compile(
    r"(readme|licen[cs]e|notes)(\.\w+)?|thumbs\.db|desktop\.ini|~\$.*|.*(~|\.(md|bak|png|pdf))",
    re.IGNORECASE,
)


def read_one(path: FilePath, options: ReadOptions) -> tuple[Source, Graph]:
    """The only graph at `path`, with its source."""
    if _is_folder(path):
        raise InputError(f"{os.fspath(path)}: expected a graph file, but this is a folder")
    found = read_all(path, options)
    if len(found) != 1:
        raise InputError(f"{os.fspath(path)}: expected one graph, but found {len(found):,}")
    return found[0]


def read_all(path: FilePath, options: ReadOptions) -> list[tuple[Source, Graph]]:
    """Every graph at `path`, each with its source."""
    if options.directed and options.undirected:
        raise InputError(
            f"pass {options.spell('directed')} or {options.spell('undirected')}, not both"
        )
    paths = _files_in(Path(path), options) if _is_folder(path) else [path]
    found: list[tuple[Source, Graph]] = []
    for file in paths:
        source = open_source(file, options)
        source.format = format_of(source)
        found.extend((source, graph) for graph in FORMATS[source.format].read(source))
        source.text = b""
    if options.labels is not None:
        found = with_label_table(found, options.labels, options)
    if options.label_field == "":
        found = [(source, without_labels(graph)) for source, graph in found]
    if options.wildcard is not None:
        found = [(source, _with_wildcard(graph, options.wildcard)) for source, graph in found]
    return found


def _with_wildcard(graph: Graph, text: str) -> Graph:
    def replaced(names: Sequence[Hashable]) -> tuple[Hashable, ...]:
        return tuple(ANY if name == text else name for name in names)

    edges = graph._edges._replace(label_names=replaced(graph._edges.label_names))
    return graph._with(labels=(replaced(graph._label_names), graph._label_codes), edges=edges)


def _is_folder(path: FilePath) -> bool:
    return os.fspath(path) not in ("", "-") and os.path.isdir(path)  # noqa: PTH112 (never raises)


def _files_in(folder: Path, options: ReadOptions) -> list[FilePath]:
    try:
        entries = sorted(folder.iterdir(), key=_natural)
    except OSError as error:
        raise InputError(f"{folder}: cannot be read: {error.strerror}") from None
    label_table = None if options.labels is None else Path(options.labels).resolve()
    files: list[FilePath] = []
    for entry in entries:
        if entry.name.startswith(".") or (label_table and entry.resolve() == label_table):
            continue
        if entry.is_dir() or _NO_GRAPH.fullmatch(entry.name):
            warnings.warn(f"{entry}: skipped, since it is no graph file", InputWarning, 2)
        else:
            files.append(entry)
    if not files:
        raise InputError(f"{folder}: the folder holds no graph files")
    return files


def _natural(path: Path) -> tuple[list[str | int], str]:
    stem = Path(path.name.lower().removesuffix(".gz")).stem
    parts = re.split(r"([0-9]+)", stem)
    return [int(part) if index % 2 else part for index, part in enumerate(parts)], path.name
