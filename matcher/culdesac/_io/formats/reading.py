"""Read a file, or a folder of them, in whatever format."""

import os
import re
import warnings
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

from culdesac._columns import Given
from culdesac._errors import InputError, InputWarning, WrongType
from culdesac._graph import Graph, without_labels
from culdesac._io.formats import tu
from culdesac._io.formats.label_tables import with_label_table
from culdesac._io.formats.options import FilePath, ReadOptions
from culdesac._io.formats.recognition import FORMATS, format_of
from culdesac._io.formats.source import Source, open_source
from culdesac._io.progress import watching
from culdesac._labels import ANY
from culdesac._pack import Pack, packed

_NO_GRAPH = re.compile(
    r"(readme|licen[cs]e|notes)(\.\w+)?|thumbs\.db|desktop\.ini|~\$.*|.*(~|\.(md|bak|png|pdf))",
    re.IGNORECASE,
)
_NO_NAMES = (None, "G")  # Most writers of GraphML call every graph G.


def read_one(path: FilePath, options: ReadOptions) -> tuple[Source, Graph]:
    """The only graph at `path`, with its source."""
    hint = f"; {'culdesac search' if options._from_flags else 'read_collection'} takes many graphs"
    if _is_folder(path):
        raise InputError(f"{os.fspath(path)}: expected a graph file, but this is a folder{hint}")
    found = read_all(path, options)
    if found[1:] and found[0][0].format in ("smiles", "sdf"):
        return found[0][0], _side_by_side([graph for _, graph in found])
    if len(found) != 1:
        raise InputError(f"{os.fspath(path)}: expected one graph, but found {len(found):,}{hint}")
    return found[0]


def _side_by_side(graphs: list[Graph]) -> Graph:
    """One graph with these as its components, as a mixture is of its molecules."""
    pack = packed(graphs)
    labels, edges = (pack.label_names, pack.label_codes), pack.all_edges()
    return Graph._from_arrays(range(len(pack.label_codes)), *labels, edges, graphs[0]._origin)


def read_all(path: FilePath, options: ReadOptions) -> list[tuple[Source, Graph]]:
    """Every graph at `path`, each with its source."""
    found: list[tuple[Source, Graph]] = []
    for source, part in _contents(path, options):
        graphs = [part] if isinstance(part, Graph) else part.graphs(options._keeps_columns)
        found += ((source, graph) for graph in graphs)
    if options.labels is not None:
        found = with_label_table(found, options.labels, options)
        if options.label_field == "":
            found = [(source, without_labels(graph)) for source, graph in found]
    if options.wildcard is not None:
        found = [(source, _with_wildcard(graph, options.wildcard)) for source, graph in found]
    if not options._keeps_columns:
        again = cache(partial(_read_columns, path, options))
        for at, (_, graph) in enumerate(found):
            graph._given = partial(_item, again, at)
    return found


def _read_columns(path: FilePath, options: ReadOptions) -> list[Given]:
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        graphs = [graph for _, graph in read_all(path, replace(options, _keeps_columns=True))]
    return [g._given() if g._given else Given(*g._edges.with_loops()) for g in graphs]


def _item(again: Callable[[], list[Given]], at: int) -> Given:
    return again()[at]


def read_pack(path: FilePath, options: ReadOptions) -> tuple[list[Source], Pack]:
    """Every graph at `path` in one pack, and the sources. No more than one is held as a `Graph`."""
    options, sources = replace(options, _is_collection=True), {}
    is_plain = options.labels is None and options.wildcard is None

    def parts() -> Iterator[Graph | Pack]:
        for source, part in _contents(path, options) if is_plain else read_all(path, options):
            sources[source.name] = source
            if isinstance(part, Graph) and part._origin.name in _NO_NAMES and _is_folder(path):
                part._origin = part._origin._replace(name=Path(source.name).name)
            yield part

    pack = packed(parts())
    return list(sources.values()), pack


def _contents(path: FilePath, options: ReadOptions) -> Iterator[tuple[Source, Graph | Pack]]:
    for given in (path, options.labels or ""):
        if not isinstance(given, str | os.PathLike):
            raise WrongType(
                f"expected the path of a file or a folder, not a {type(given).__name__}"
            )
    if options.directed and options.undirected:
        raise InputError(
            f"pass {options.spell('directed')} or {options.spell('undirected')}, not both"
        )
    options._snapshot.listing = options._snapshot.listing or _listing(path, options)
    paths, format = options._snapshot.listing
    options = replace(options, format=format)
    source, at = Source("", options), 0

    def progress() -> tuple[int, int | None]:
        return (at, len(paths)) if paths[1:] else (source.position(), size or None)

    size = 0
    with watching(f"reading {os.fspath(path)}", "files" if paths[1:] else "B", progress):
        for at, file in enumerate(paths):  # noqa: B007
            source = open_source(file, options)
            size = len(source.text)
            yield from ((source, part) for part in _read(source))


def _listing(path: FilePath, options: ReadOptions) -> tuple[list[FilePath], str | None]:
    """The files that `path` stands for, and their format if that is known."""
    if dataset := tu.edge_file(path, options):
        return [dataset], "tu"
    return _files_in(Path(path), options) if _is_folder(path) else [path], options.format


def _read(source: Source) -> Iterator[Graph | Pack]:
    source.format = format_of(source)
    graphs = FORMATS[source.format].read(source)
    if isinstance(graphs, Pack):
        yield graphs
    else:
        is_bare = source.options.label_field == ""
        yield from map(without_labels, graphs) if is_bare else graphs
    source.replace_text(b"")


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
