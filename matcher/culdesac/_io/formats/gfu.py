"""The `.gfu` format: `#NAME`, the vertex count, the labels, the edge count, then the edges."""

import re
from collections.abc import Iterator
from functools import cache
from itertools import islice
from pathlib import PurePath

import numpy as np

from culdesac._edges import Ints
from culdesac._graph import Graph
from culdesac._io.dialects import GFU
from culdesac._io.formats.cutter import Column, RowPattern, Splitter
from culdesac._io.formats.source import Source
from culdesac._io.formats.target import checked_text
from culdesac._labels import in_order_of_use
from culdesac._pack import Pack

# The format has no way to leave labels out, so a graph of this name is read without them.
_UNLABELLED = "#unlabelled"
_COUNT = re.compile(r"([0-9]{1,30})[\s,;]*(?:#.*)?")
_EDGE = re.compile(r"([0-9]{1,9})[\s,;]+([0-9]{1,9})(?:[\s,;]+([^\s,;#]+))?[\s,;]*(?:#.*)?")
_UNFIT = re.compile(r"\A(\s|#|```|\Z)|[\s,;]\Z|[\x00-\x08\x0a-\x1f]")
_UNFIT_ON_EDGES = re.compile(r"\A\Z|[\s,;#\x00-\x1f]")


class _GfuReader:
    """The graphs of a file, end to end. `name` is the last `#` line passed."""

    def __init__(self, source: Source) -> None:
        self.source, self.lines, self.name = source, source.lines(), ""
        self.labels, self.numbers, self.kinds = Column(), Column(), Column()
        self._label = RowPattern(Splitter(","), 1, [0], self.labels, marks=b'";#')
        self._edge = RowPattern(
            Splitter(" "), 3, [0, 1], self.numbers, [2], self.kinds, marks=b'",;#'
        )
        self.graphs: list[tuple[str, int, int, int]] = []  # name, sizes, line of the edge count

    def next(self) -> str | None:
        """The next line that is neither blank nor a comment."""
        for _, raw in self.lines:
            text = raw.strip().rstrip(",; \t")  # A spreadsheet pads short rows.
            if text.startswith("#"):
                self.name = text
            elif text:
                return text
        return None

    def read_graph(self, first_line: str) -> None:
        lines = self.lines
        size, name, start = self._count(first_line, "a vertex count"), self.name, lines.number
        if lines.cut(self._label, size) < size:
            for text in self._irregular(self._label, size, start, "labels"):
                self.labels.add(text, lines.number)
        edges = self._count(self._expect("edge count of this graph", start), "an edge count")
        self.graphs.append((name, size, edges, start := lines.number))
        if lines.cut(self._edge, edges) < edges:
            for text in self._irregular(self._edge, edges, start, "edges"):
                first, second, kind = self._parse(_EDGE, text, "an edge 'A B'").groups("")
                self.numbers.add(first, lines.number)
                self.numbers.add(second, lines.number)
                self.kinds.add(kind, lines.number)
        self.name = ""

    def _count(self, text: str, what: str) -> int:
        is_plain = len(text) < 10 and text.isascii() and text.isdecimal()
        return int(text) if is_plain else min(int(self._parse(_COUNT, text, what)[1]), 2**60)

    def _irregular(self, row: RowPattern, count: int, start: int, what: str) -> Iterator[str]:
        """Of the `count` lines declared on line `start`, the rest that `row` does not take."""
        left = count - (self.lines.number - start)
        while left := left - self.lines.cut(row, left):
            yield self._expect(f"{count:,} {what} declared here", start)
            left -= 1

    def _expect(self, what: str, declared_on: int) -> str:
        text = self.next()
        if text is None:
            raise self.source.error(
                declared_on, f"the file ends before the {what}; it may be truncated"
            )
        return text

    def _parse(self, pattern: re.Pattern[str], text: str, what: str) -> re.Match[str]:
        if found := pattern.fullmatch(text):
            return found
        raise _unexpected(self.source, self.lines.number, what, text)


def _unexpected(source: Source, line: int, what: str, text: str) -> Exception:
    return source.error(line, f"expected {what}, not {text[:60]!r}; are the counts above it right?")


def is_named_directed(path: str) -> bool:
    """Only the name tells arcs from edges. RI's queries have numbers after it: `net.gfd.8.0`."""
    return re.findall(r"\.g[fe]([ud])(?![a-z])", PurePath(path).name.lower())[-1:] == ["d"]


def read(source: Source) -> Pack:
    """Every graph in the file."""
    if is_named_directed(source.name):
        source.note_direction(True, None)
    reader = _GfuReader(source)
    text = reader.next()
    while text is not None and not reader.name and not _COUNT.fullmatch(text):  # A title.
        text = reader.next()
    while text is not None:
        reader.read_graph(text)
        text = reader.next()
    if not reader.graphs:
        raise source.error(1, "expected '#NAME' and then a vertex count")
    return _pack(reader)


def _pack(reader: _GfuReader) -> Pack:
    source = reader.source
    names, sizes, edge_counts, _ = zip(*reader.graphs, strict=True)
    ends, firsts = _ends(reader, np.array(sizes), np.repeat(range(len(sizes)), edge_counts))
    is_bare = [name == _UNLABELLED or source.options.label_field == "" for name in names]
    codes = np.where(np.repeat(is_bare, sizes), 0, reader.labels.codes() + 1).astype(np.int32)
    kinds = [kind or None for kind in reader.kinds.words()]
    if not (source.keeps_edge_labels and kinds):
        kinds = [None]
    spans = cache(range)  # Graphs of one size share theirs.
    return Pack(
        np.cumsum([0, *sizes]),
        *in_order_of_use([None, *reader.labels.words()], codes),
        np.cumsum([0, *edge_counts]),
        ends,
        kinds,
        reader.kinds.codes() if kinds[1:] else np.zeros(len(ends), np.int32),
        source.is_directed,
        [spans(first, size + first) for size, first in zip(sizes, firsts.tolist(), strict=True)],
        source.origins(None if n == _UNLABELLED else n[1:].strip() or None for n in names),
    )


def _ends(reader: _GfuReader, sizes: Ints, owners: Ints) -> tuple[Ints, Ints]:
    """The ends of all edges, from 0, and whether each graph counts from 0 or from 1."""
    source, words = reader.source, reader.numbers.words()
    for word, line in zip(words, reader.numbers.lines, strict=True):
        if not re.fullmatch("[0-9]{1,9}", word):
            raise _unexpected(source, line, "an edge 'A B'", word)
    ends = np.array(list(map(int, words)), np.int32)[reader.numbers.codes()].reshape(-1, 2)
    highest, limits = np.maximum(ends[:, 0], ends[:, 1]), sizes[owners]
    firsts = np.zeros(len(sizes), np.int32)
    if not (past := np.flatnonzero(highest >= limits)).size:
        return ends, firsts
    has_zero = np.zeros(len(sizes), np.bool_)
    has_zero[owners[(ends == 0).any(axis=1)]] = True
    wrong = past[(highest[past] > limits[past]) | has_zero[owners[past]]]
    edge = wrong[0] if wrong.size else past[0]
    line = _line_after(
        source, reader.graphs[owners[edge]][3], edge - owners.searchsorted(owners[edge])
    )
    if wrong.size:
        sizes_said = f"vertex {highest[edge]}, but there are {limits[edge]:,}, from 0"
        raise source.error(line, f"the edge names {sizes_said}")
    source.warn(line, "no edge names vertex 0, so vertices were numbered from 1")
    firsts[owners[past]] = 1
    return ends - firsts[owners, None], firsts


def _line_after(source: Source, line: int, skipped: int) -> int:
    """The number of the line with content that follows `line` and so many more of them."""
    again = _GfuReader(source)
    for _ in islice(again.lines, line):
        pass
    for _ in range(skipped + 1):
        again.next()
    return again.lines.number


def write(graph: Graph) -> Iterator[str]:
    """The graph with its vertices numbered from 0."""
    labelled = graph._is_labelled
    words = [checked_text(n, _UNFIT, "a .gfu file") if labelled else 0 for n in graph._label_names]
    labels, edges = map(words.__getitem__, graph._label_codes.tolist()), graph._edges
    edge_labels = [
        "" if name is None else f" {checked_text(name, _UNFIT_ON_EDGES, 'a .gfu edge')}"
        for name in edges.label_names
    ]
    dialect = GFU if labelled else GFU._replace(header=f"{_UNLABELLED}\n{{vertices}}\n")
    return dialect.text(range(len(graph)), labels, edges, edge_labels)
