"""VF3's text format: the vertices with their labels, and then the arcs that leave each of them."""

import re
from array import array
from collections.abc import Iterator
from itertools import islice

from culdesac._graph import Graph
from culdesac._io.formats.source import Source
from culdesac._io.formats.table import Row, table_of

_NUMBER = re.compile(r"[0-9]{1,9}")


def fits(source: Source) -> bool:
    """Whether a count is followed by so many numbered rows, and those by another count."""
    table = source.once(table_of)
    first = table.sample[0][1] if table.sample else []
    if len(first) != 1 or not _NUMBER.fullmatch(first[0]) or first == ["0"]:
        return False
    for vertex, (_, cells) in enumerate(islice(table, 1, None)):
        if vertex == int(first[0]):
            return len(cells) == 1 and cells[0].isdecimal()
        if len(cells) != 2 or cells[0] != str(vertex):
            break
    return False


def read(source: Source) -> list[Graph]:
    """Vertices count from 0, and an arc may have a label."""
    rows = source.once(table_of).rows(source.lines())
    source.note_direction(True, None)
    size = _count(source, rows, "the number of vertices")
    labels = [" ".join(_row_of(source, rows, at, f"'{at} LABEL'")[1][1:]) for at in range(size)]
    ends, kinds = array("i"), []
    for tail in range(size):
        for _ in range(_count(source, rows, f"the number of arcs that leave vertex {tail}")):
            line, (_, head, *kind) = _row_of(source, rows, tail, f"an arc '{tail} HEAD'")
            if not _NUMBER.fullmatch(head) or int(head) >= size:
                raise source.error(
                    line, f"no vertex {head[:60]!r}: they count from 0 to {size - 1:,}"
                )
            ends.extend((tail, int(head)))
            kinds.append(" ".join(kind) or None)
    for line, _ in rows:
        raise source.error(line, "the graph has ended; are the counts above this line right?")
    return [source.graph_of_lists(range(size), ends, labels, kinds)]


def _count(source: Source, rows: Iterator[Row], what: str) -> int:
    line, cells = next(rows, (None, []))
    if len(cells) != 1 or not _NUMBER.fullmatch(cells[0]):
        raise _unexpected(source, line, what, cells)
    return int(cells[0])


def _row_of(source: Source, rows: Iterator[Row], vertex: int, what: str) -> Row:
    line, cells = next(rows, (0, []))
    if len(cells) < 2 or cells[0] != str(vertex):
        raise _unexpected(source, line or None, what, cells)
    return line, cells


def _unexpected(source: Source, line: int | None, what: str, cells: list[str]) -> Exception:
    found = f"not {' '.join(cells)[:60]!r}" if cells else "but the file ends; is it truncated?"
    return source.error(line, f"expected {what}, {found}")
