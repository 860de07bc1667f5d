"""The `.graph` format: a `t` line a graph, then `v ID LABEL [DEGREE]` and `e A B [LABEL]`."""

import json
import re
from collections.abc import Hashable, Iterator, Sequence
from functools import lru_cache

import numpy as np

from culdesac._edges import Edges, Ints
from culdesac._graph import Graph, joined_pairs
from culdesac._io.columns.cells import normalised
from culdesac._io.dialects import GRAPH
from culdesac._io.formats.headers import Headers
from culdesac._io.formats.scanner import ScanError, Scanner, Section
from culdesac._io.formats.source import Source
from culdesac._labels import in_order_of_use

QUERY_SET_MARK = "# culdesac-queries"
QUERY_SET_VERSION = 2  # Version 1 has no directions and no edge labels.
DIRECTED_MARK = "# culdesac: directed"

_VERSION_LINE = re.compile(rb"\s*%b[ \t]+([0-9]{1,9})" % QUERY_SET_MARK.encode())
_DIRECTED_LINE = re.compile(rb"(?m)^\W?%b\b" % DIRECTED_MARK.encode())
_TITLED = re.compile(rb"(?:[ \t,;]*(?:(?:[#%]|//).*)?\n)*+(?![ \t,;]*[tveTVE][ \t,;\n]).")
_BARE_WORD = re.compile(r'(?!["#])[^\s\x00-\x1f]+')


def read(source: Source) -> Iterator[Graph]:
    """Every graph in the file."""
    _check_version(source)
    if _DIRECTED_LINE.search(source.text, 0, 4096):
        source.note_direction(True, None)
    scanner, headers = Scanner(source.text), Headers(source)
    source.position, section = scanner.offset, None
    try:
        # gSpan closes a file with `t # -1`.
        for section in (b for b in scanner if b.header != ["#", "-1"] or b.label_codes):
            yield _graph(source, scanner, headers, section)
    except ScanError as error:
        raise source.error(*error.args) from None
    if section is None and not _VERSION_LINE.match(source.text):
        other = source.options.spell("format", "edges")
        metis = f", and {source.options.spell('format', 'metis')} to see why it is not METIS"
        raise source.error(
            1, f"found no t, v or e line; if this is an edge table, pass {other}{metis}"
        )


def _check_version(source: Source) -> None:
    if (mark := _VERSION_LINE.match(source.text)) and int(mark[1]) > QUERY_SET_VERSION:
        raise source.error(
            1,
            f"this query set has format version {int(mark[1])}, and this culdesac reads up to "
            f"version {QUERY_SET_VERSION}; upgrade culdesac",
        )


def _graph(source: Source, scanner: Scanner, headers: Headers, section: Section) -> Graph:
    keys, codes, _, edges = section.arrays()
    if not len(edges) and len(section.header) < 2 and _TITLED.match(source.text, 0, section.offset):
        other = source.options.spell("format", "edges")
        source.warn(1, f"skipped the lines above the first record; for an edge table, pass {other}")
    labels = tuple(section.label_codes)
    if None in labels and len(labels) > 1:
        line = scanner.line_of(section, "v", int(np.argmax(codes == labels.index(None))))
        raise source.error(line, "this vertex has no label, while others do; is the line cut off?")
    if section.is_plain():
        headers.check(section, len(keys), (len(edges),))
        names, edge_codes = section.edge_labels() if source.keeps_edge_labels else ((), None)
        edge_codes = edge_codes if len(names) > 1 else None
        merged = Edges(edges, source.is_directed, names or (None,), edge_codes)
        return source.graph(range(len(keys)), labels, codes, merged, _title(section))
    return _repaired(source, scanner, headers, section)


def _title(section: Section) -> str | None:
    """The ID of `t # ID`."""
    return section.header[1] if len(section.header) > 1 and section.header[0] == "#" else None


def _repaired(source: Source, scanner: Scanner, headers: Headers, section: Section) -> Graph:
    """Build a graph whose lines are in any order, repeat themselves or use any names."""
    keys, codes, degrees, edges = section.arrays()
    order = np.argsort(keys, kind="stable")
    ascending = keys[order]
    if (repeats := order[1:][ascending[1:] == ascending[:-1]]).size:
        index = int(repeats.min())
        name = _names(scanner, keys[index : index + 1])[0]
        raise source.error(
            scanner.line_of(section, "v", index), f"vertex {name!r} is declared twice"
        )
    ranks = _ranks(ascending, edges)
    if ranks.size and ranks.min() < 0:
        index = int(np.argmax(ranks.ravel() < 0))
        name = _names(scanner, edges.ravel()[index : index + 1])[0]
        raise source.error(
            scanner.line_of(section, "e", index // 2),
            f"the edge names vertex {name!r}, which no v line declares",
        )
    if len(keys) and ascending[0] < 0:  # Words keep the file's order; numbers are sorted.
        ranks, order = order.astype(np.int32)[ranks], np.arange(len(keys))
    labels, codes = in_order_of_use(tuple(section.label_codes), codes[order])
    merged = source.edges(ranks, *section.edge_labels())
    graph = source.graph(_names(scanner, keys[order]), labels, codes, merged, _title(section))
    counts = (len(edges), len(merged.ends), len(merged.ends) + len(merged.loops))
    vouched = headers.check(section, len(keys), counts)
    if wrong := _wrong_degree(graph, ranks, degrees[order]):
        position, actual = wrong
        line = scanner.line_of(section, "v", int(order[position]))
        declared = degrees[order[position]]
        message = f"the vertex declares degree {declared}, but has degree {actual}"
        if declared > actual and not vouched:
            raise source.error(line, f"{message}; the file may be truncated")
        source.warn(line, f"{message}; the e lines were trusted")
    return graph


def _ranks(ascending: Ints, edges: Ints) -> Ints:
    """The place of each end of each edge among the sorted keys, or a negative number."""
    if not len(ascending):
        return np.full_like(edges, -1)
    lowest, highest = int(ascending[0]), int(ascending[-1])
    if highest - lowest + 1 == len(ascending):
        ranks = edges - np.int32(lowest) if lowest else edges
        return np.where(edges > highest, -1, ranks) if (edges > highest).any() else ranks
    ranks = np.searchsorted(ascending[:-1], edges).astype(np.int32)
    ranks[ascending[ranks] != edges] = -1
    return ranks


def _names(scanner: Scanner, keys: Ints) -> Sequence[Hashable]:
    """Numbers if every key is one, and otherwise text."""
    if not len(keys):
        return range(0)
    if keys.min() < 0:
        return tuple(scanner.words[~key] if key < 0 else str(key) for key in keys.tolist())
    span = range(int(keys[0]), int(keys[-1]) + 1)
    return span if len(span) == len(keys) else tuple(keys.tolist())


def _wrong_degree(graph: Graph, listed: Ints, declared: Ints) -> tuple[int, int] | None:
    """A vertex whose declared degree is right neither before nor after merging, and its degree."""
    wrong = declared >= 0
    wrong[graph._edges.loops[:, 0]] = False  # Authors count a loop as 0, 1 or 2.
    # In a directed graph, it may be the number of neighbours, or of arcs that leave.
    others = (joined_pairs(graph), listed[:, :1]) if graph.directed and wrong.any() else ()
    for edges in (*others, listed, graph.edges):
        if not wrong.any():
            return None
        actual = np.bincount(edges.ravel(), minlength=len(graph))
        wrong &= declared != actual
    position = int(np.argmax(wrong))
    return (position, int(actual[position])) if wrong[position] else None


def write(graph: Graph) -> Iterator[str]:
    """The graph in the dialect `t VERTICES EDGES`, in pieces of bounded size."""
    is_numbered = graph.vertices == range(len(graph))
    names = graph.vertices if is_numbered else [_word(str(name)) for name in graph.vertices]
    words, edges = [_word(str(label)) for label in graph._label_names], graph._edges
    labels = map(words.__getitem__, graph._label_codes.tolist())
    edge_labels = ["" if name is None else f" {_word(str(name))}" for name in edges.label_names]
    dialect = GRAPH if graph._is_labelled else GRAPH._replace(vertex="v %s\n", cells=slice(1))
    yield f"{DIRECTED_MARK}\n" * edges.directed
    yield from dialect.text(names, labels, edges, edge_labels)


@lru_cache(maxsize=1024)
def _word(text: str) -> str:
    if normalised(text) != text:
        return json.dumps(text)
    return text if _BARE_WORD.fullmatch(text) else json.dumps(text, ensure_ascii=False)
