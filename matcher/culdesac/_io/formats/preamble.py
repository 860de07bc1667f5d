"""What an edge list says of itself: the comments of SNAP and KONECT, and a first line of counts."""

import re
from collections.abc import Collection
from typing import NamedTuple

from culdesac._io.columns.edge_list import EdgeList
from culdesac._io.formats.header_row import header_remedy
from culdesac._io.formats.source import Source
from culdesac._io.formats.table import Row, Table

_MARK = re.compile(
    r"(?i)%\s*(?P<konect>sym|asym|bip)\b"
    r"|[#%]\s*(?P<snap>directed|undirected)(?:(?:\s+\w+)?\s+(?:graph|network)|\s*$)"
)
_SNAP_COUNTS = re.compile(r"(?i)#\s*nodes:\s*[0-9]+\s+edges:\s*([0-9]{1,18})\b")
_COUNT = re.compile(r"0|[1-9][0-9]{,9}")
_ENOUGH_ROWS = 20  # for a first row not to count them by chance


class Preamble(NamedTuple):
    konect: str | None = None  # its word for the kind of graph; the ends come first
    edges: int = 0  # how many the comments declare
    counts: Row | None = None  # a first row that counts the vertices, the edges or both


def is_marked(table: Table) -> bool:
    """Whether a comment says that this is an edge list of SNAP or KONECT."""
    return any(map(_MARK.match, table.comments.values()))


def read(table: Table) -> Preamble:
    """It also notes any direction."""
    found, first = Preamble(), table.sample[0]
    for line, text in table.comments.items():
        if line < first[0] and (mark := _MARK.match(text)):
            word = (mark["konect"] or mark["snap"]).lower()
            table.source.note_direction(word in ("asym", "directed"), line)
            found = found._replace(konect=word if mark["konect"] else None)
        elif line < first[0] and (counts := _SNAP_COUNTS.match(text)):
            found = found._replace(edges=int(counts[1]))
    return found._replace(counts=first) if _holds_counts(table, *first) else found


def _holds_counts(table: Table, line: int, cells: list[str]) -> bool:
    """Three counts are those of Matrix Market: rows, columns and entries."""
    source, header = table.source, table.source.options.header
    if not (table.sample[1:] and len(cells) <= 3 and all(map(_COUNT.fullmatch, cells))):
        return False
    if len(cells) == 1 or header is False or (len(cells) == 3 and cells[0] != cells[1]):
        return len(cells) == 1 and not header
    vertices, edges = int(cells[0]), int(cells[-1])
    names = {name for _, row in table.spread[1:] for name in row[:2]}
    widths = {len(row) for _, row in table.sample[1:]}
    if header or (min(widths) > 1 and len(cells) not in widths):
        return bool(header) or len(cells) == 3 or len(names) <= vertices
    is_spanned = _span(names, vertices) is not None
    may_name_all = len(names) == vertices or (
        len(names) < vertices and not table.is_small and cells[0] not in names
    )
    if not (is_spanned or (may_name_all and table.line_feeds < 5 * edges + 1000)):
        return False
    rows, is_apart = table.count_rows() - 1, cells[1] not in names
    if rows not in (edges, 2 * edges):
        if is_spanned and is_apart and vertices + 1 < edges > rows >= _ENOUGH_ROWS:
            source.warn(line, f"{_belied(rows)}, {header_remedy(table)}")
        return False
    is_counts = len(cells) == 3 or names.isdisjoint(cells)
    if is_apart and rows >= _ENOUGH_ROWS:
        return True
    reading = "no edge, since it seems to" if is_counts else "an edge, though it may"
    doubt = f"read this row as {reading} count the vertices and edges"
    source.warn(line, f"{doubt}; to be sure, {header_remedy(table)}")
    return is_counts


def _belied(edges: int) -> str:
    return (
        f"this line seems to hold counts, but {edges:,} edges follow; the file may be truncated, "
        "and if it is not"
    )


def verify(said: Preamble, source: Source, found: EdgeList) -> None:
    """Hold the edges against what was said. A count can add vertices that have none."""
    edges = len(found.ends)
    if edges < said.edges:
        sizes = f"{said.edges:,} edges, but {edges:,} follow"
        source.warn(None, f"a comment declares {sizes}; the file may be truncated")
    if said.counts is None:
        return
    line, counts = said.counts[0], list(map(int, said.counts[1]))
    span = _span(found.vertices, counts[0])
    has_edges = edges in (counts[-1], 2 * counts[-1])
    has_vertices = span is not None or len(found.vertices) == counts[0]
    # A lone count is that of the one or of the other.
    if has_vertices and (has_edges if counts[1:] else not has_edges):
        source.notes["header"] = "counts"
        if span is not None and source.checked_count(line, len(span)) > len(found.vertices):
            found.vertices = tuple(dict.fromkeys((*found.vertices, *map(str, span))))
    elif has_edges and not counts[1:]:
        source.notes["header"] = "counts"
    elif source.options.header is None:
        source.warn(line, f"{_belied(edges)}, remove the line")


def _span(names: Collection[str], vertices: int) -> range | None:
    """The vertices, if the names are numbers among so many, counted from 0 or from 1."""
    if not all(map(_COUNT.fullmatch, names)):
        return None
    first = int("0" not in names and bool(names))
    highest = max(map(int, names), default=0)
    return range(first, vertices + first) if highest < vertices + first else None
