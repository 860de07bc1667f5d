"""TU datasets: one edge list for all graphs, with files beside it that have a line per item."""

import re
from itertools import pairwise
from pathlib import Path

import numpy as np

from culdesac._edges import Ints
from culdesac._io.formats.cutter import Column, RowPattern
from culdesac._io.formats.options import FilePath, ReadOptions
from culdesac._io.formats.source import Source, open_source
from culdesac._io.formats.table import Table
from culdesac._labels import Coded, no_labels
from culdesac._pack import Pack

_EDGES = "_A.txt"


def edge_file(path: FilePath, options: ReadOptions) -> Path | None:
    """The edge list of the dataset that `path` stands for, if any.

    That file alone is also one graph with many components, unless a collection is asked for.
    """
    if options.format not in (None, "tu"):
        return None
    given = Path(path)
    files = list(given.glob(f"*{_EDGES}")) if given.is_dir() else [given] * options._is_collection
    files = [file for file in files if _beside(file, "graph_indicator").is_file()]
    return files[0] if len(files) == 1 else None


def _beside(edges: Path, part: str) -> Path:
    return edges.with_name(f"{edges.name.removesuffix(_EDGES)}_{part}.txt")


def read(source: Source) -> Pack:
    """Vertices keep their numbers, which run on from graph to graph, as do the graphs' names."""
    path, options = Path(source.name), source.options
    indicator = open_source(_beside(path, "graph_indicator"), options)
    owners = _numbers(indicator, 1)
    steps = np.diff(owners, prepend=0)
    if not np.isin(steps, (0, 1)).all() or not steps[:1].all():
        raise indicator.error(None, "expected the graphs' numbers to run from 1, without gaps")
    starts = np.append(np.flatnonzero(steps), len(owners))
    ends = _numbers(source, 2).reshape(-1, 2) - np.int32(1)
    if ((ends < 0) | (ends >= len(owners))).any() or np.diff(owners[ends], axis=1).any():
        raise source.error(None, f"an edge lies in no one graph of {indicator.name}")
    graph_of = owners[ends[:, 0]] - 1
    order = np.argsort(graph_of, kind="stable")
    kinds, codes = _labels(source, "edge_labels", len(ends), source.keeps_edge_labels)
    bounds = starts.tolist()
    return Pack(
        starts,
        *_labels(source, "node_labels", len(owners), options.label_field != ""),
        np.searchsorted(graph_of[order], np.arange(len(starts))),
        (ends - starts[graph_of, None].astype(np.int32))[order],
        kinds,
        codes[order],
        source.is_directed,
        [range(start + 1, end + 1) for start, end in pairwise(bounds)],
        source.origins(map(str, range(1, len(starts)))),
    )


def _column(source: Source, width: int) -> Column:
    table, column = Table(source, ","), Column()
    regular = RowPattern(table.splitter, width, range(width), column)
    for line, cells in table.irregular_rows(source.lines(), 1, regular):
        if len(cells) != width > 1 or not all(cells):
            raise source.error(line, f"expected {width} cells, not {', '.join(cells)[:60]!r}")
        for cell in cells if width > 1 else [",".join(cells)]:
            column.add(cell, line)
    return column


def _numbers(source: Source, width: int) -> Ints:
    column = _column(source, width)
    words = column.words()
    for word, line in zip(words, column.lines, strict=True):
        if not re.fullmatch("[0-9]{1,9}", word):
            raise source.error(line, f"expected a whole number, not {word[:60]!r}")
    return np.array(list(map(int, words)), np.int32)[column.codes()]


def _labels(source: Source, part: str, count: int, wanted: bool) -> Coded:
    path = _beside(Path(source.name), part)
    if not wanted or not path.is_file():
        return no_labels(count)
    file = open_source(path, source.options)
    column = _column(file, 1)
    if len(column) != count:
        raise file.error(None, f"expected {count:,} labels, but found {len(column):,}")
    return tuple(column.words()), column.codes()
