"""The `.gfu` format: `#NAME`, the vertex count, the labels, the edge count, then the edges."""

import io
import re
from array import array
from collections.abc import Hashable, Iterator

import numpy as np

from culdesac._formats.builder import EdgeLabels
from culdesac._formats.source import Source
from culdesac._formats.target import checked_text, edge_lines, written_edges
from culdesac._graph import Graph

# The format has no way to leave labels out, so a graph of this name is read without them.
_UNLABELLED = "#unlabelled"
_COUNT = re.compile(r"([0-9]{1,30})[\s,;]*(?:#.*)?")
_EDGE = re.compile(r"([0-9]{1,9})[\s,;]+([0-9]{1,9})(?:[\s,;]+([^\s,;#]+))?[\s,;]*(?:#.*)?")
_UNFIT = re.compile(r"\A(\s|#|```|\Z)|[\s,;]\Z|[\x00-\x08\x0a-\x1f]")
_UNFIT_ON_EDGES = re.compile(r"\A\Z|[\s,;#\x00-\x1f]")


class _Lines:
    """The lines that are neither blank nor comments. `name` is the last `#` line passed."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.number = 0
        self.name = ""
        self._lines = io.TextIOWrapper(io.BytesIO(source.text), "utf-8")

    def next(self) -> str | None:
        for raw in self._lines:
            self.number += 1
            text = raw.strip().rstrip(",; \t")  # A spreadsheet pads short rows.
            if text.startswith("#"):
                self.name = text
            elif text:
                return text
        return None

    def expect(self, what: str, declared_on: int) -> str:
        text = self.next()
        if text is None:
            raise self.source.error(
                declared_on, f"the file ends before the {what}; it may be truncated"
            )
        return text

    def parse(self, pattern: re.Pattern[str], text: str, what: str) -> re.Match[str]:
        if found := pattern.fullmatch(text):
            return found
        raise self.source.error(
            self.number, f"expected {what}, not {text[:60]!r}; are the counts above it right?"
        )


def read(source: Source) -> list[Graph]:
    """Every graph in the file."""
    if re.search(r"\.gfd(\.gz)?$", source.name, re.IGNORECASE):
        source.note_direction(True, None)
    lines = _Lines(source)
    text = lines.next()
    while text is not None and not lines.name and not _COUNT.fullmatch(text):  # A title.
        text = lines.next()
    graphs = []
    while text is not None:
        graphs.append(_graph(lines, int(lines.parse(_COUNT, text, "a vertex count")[1])))
        lines.name = ""
        text = lines.next()
    if not graphs:
        raise source.error(1, "expected '#NAME' and then a vertex count")
    return graphs


def _graph(lines: _Lines, count: int) -> Graph:
    start, labelled = lines.number, lines.name != _UNLABELLED
    code: dict[Hashable, int] = {}
    codes, what = array("i"), f"{count:,} labels declared here"
    for _ in range(count):
        label = lines.expect(what, start)
        codes.append(code.setdefault(label if labelled else None, len(code)))
    text = lines.expect("edge count of this graph", start)
    edge_labels = EdgeLabels()
    listed = _ends(lines, count, int(lines.parse(_COUNT, text, "an edge count")[1]), edge_labels)
    ends = np.array(listed, np.int32).reshape(-1, 2)
    first = int(ends.size > 0 and ends.max() == count)
    edges = lines.source.edges(ends - np.int32(first), *edge_labels.coded())
    names = range(first, count + first)
    return lines.source.graph(names, tuple(code), np.array(codes, np.int32), edges)


def _ends(lines: _Lines, vertices: int, count: int, labels: EdgeLabels) -> "array[int]":
    """The ends of the edges, which count from 0, or from 1 if they reach `vertices`."""
    source, start = lines.source, lines.number
    ends, what = array("i"), f"{count:,} edges declared here"
    past_the_end = None
    for _ in range(count):
        edge = lines.parse(_EDGE, lines.expect(what, start), "an edge 'A B'")
        first, second = int(edge[1]), int(edge[2])
        if max(first, second) > vertices:
            raise _unknown_vertex(source, lines.number, max(first, second), vertices)
        if past_the_end is None and vertices in (first, second):
            past_the_end = lines.number
        labels.add(edge[3])
        ends.extend((first, second))
    if past_the_end is not None:
        if 0 in ends:
            raise _unknown_vertex(source, past_the_end, vertices, vertices)
        source.warn(past_the_end, "no edge names vertex 0, so vertices were numbered from 1")
    return ends


def _unknown_vertex(source: Source, line: int, vertex: int, count: int) -> Exception:
    return source.error(line, f"the edge names vertex {vertex}, but there are {count:,}, from 0")


def write(graph: Graph) -> Iterator[str]:
    """The graph with its vertices numbered from 0."""
    labelled = graph._is_labelled
    labels = [checked_text(n, _UNFIT, "a .gfu file") if labelled else 0 for n in graph._label_names]
    yield f"{'#graph' if labelled else _UNLABELLED}\n{len(graph)}\n"
    yield "".join([f"{labels[code]}\n" for code in graph._label_codes.tolist()])
    edges = written_edges(graph)
    ends = [
        "" if name is None else f" {checked_text(name, _UNFIT_ON_EDGES, 'a .gfu edge')}"
        for name in edges.label_names
    ]
    yield f"{len(edges.ends) + len(edges.loops)}\n"
    yield from edge_lines(edges, "%s %s%s\n", None, ends)
