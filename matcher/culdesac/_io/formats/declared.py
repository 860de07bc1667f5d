"""Formats that declare their vertices and then list edges: DIMACS and Glasgow's CSV."""

import re
from array import array
from collections import Counter
from collections.abc import Hashable, Iterator

from culdesac._graph import Graph
from culdesac._io.columns.cells import entry
from culdesac._io.columns.headings import ends_by_heading, name_columns
from culdesac._io.formats.builder import Builder
from culdesac._io.formats.header_row import MOST_TITLE_ROWS
from culdesac._io.formats.source import Source

_GLASGOW_ROW = re.compile(r'([^,>"\t]+)([,>])([^,"\t]*)(?:,([^,"\t]*))?')


def content(source: Source, comments: tuple[str, ...]) -> Iterator[tuple[int, str]]:
    stripped = ((line, text.strip()) for line, text in source.lines())
    return ((line, text) for line, text in stripped if text and not text.startswith(comments))


def positions(source: Source, line: int, cells: list[str], size: int, least: int) -> list[int]:
    """The positions of at least `least` vertices, which the file counts from 1."""
    numbers = [int(c) if c.isascii() and c.isdecimal() and len(c) < 11 else 0 for c in cells]
    if len(numbers) < least or not all(1 <= number <= size for number in numbers):
        text = " ".join(cells)[:60]
        raise source.error(line, f"expected {least} vertices from 1 to {size:,}, not {text!r}")
    return [number - 1 for number in numbers]


def count_in(source: Source, line: int, text: str) -> int:
    if not re.fullmatch("[0-9]{1,18}", text):
        raise source.error(line, f"expected a count, not {text[:60]!r}")
    return int(text)


def read_dimacs(source: Source) -> list[Graph]:
    """`p KIND VERTICES EDGES`, then `e A B` for an edge, `a A B` for an arc, and `n A LABEL`."""
    rows = ((n, text.split()) for n, text in content(source, ("c", "%", "#")))
    start, header = next(rows, (1, []))
    if len(header) != 4 or header[0] != "p":
        raise source.error(start, "expected 'p edge VERTICES EDGES'")
    size = source.checked_count(start, count_in(source, start, header[2]))
    declared, ends, labels = count_in(source, start, header[3]), array("i"), {}
    weights: set[str] = set()
    for line, cells in rows:
        if cells[0] == "n":
            if header[1] in ("edge", "col"):  # In a flow problem, it marks a source or a sink.
                labels[positions(source, line, cells[1:2], size, 1)[0]] = " ".join(cells[2:])
            continue
        if cells[0] in ("e", "a"):
            source.note_direction(cells.pop(0) == "a", line)
        ends.extend(positions(source, line, cells[:2], size, 2))
        weights.update(cells[2:3])
    # Some authors list each edge twice, and some count it twice.
    if declared not in (len(ends) // 2, len(ends) / 4, len(ends)):
        sizes = f"the header declares {declared:,} edges, but {len(ends) // 2:,} follow"
        if declared > len(ends) // 2:
            raise source.error(start, f"{sizes}; the file may be truncated")
        source.warn(start, sizes)
    elif declared == len(ends) > 0:
        source.warn(start, "half as many edges follow as the header declares; is it truncated?")
    source.ignore_weights(list(map(entry, weights)))
    colours = [labels.get(vertex, "0") for vertex in range(size)] if labels else None
    return [source.graph_of_lists(range(1, size + 1), ends, colours)]


def glasgow_fits(source: Source) -> bool:
    """Whether some row declares a vertex or an arc, as a plain CSV file has no way to."""
    raw = source.text
    if not (b">" in raw or (b"," in raw and (b",," in raw or b",\n" in raw))):
        return False
    rows = []
    for _, text in content(source, ("#", "%")):
        if not (row := _GLASGOW_ROW.fullmatch(text)) or row[1].endswith(("-", "=", "!")):
            return False
        rows.append(row.groups())
    uses = Counter(name for row in rows for name in (row[0], row[2]))
    for first, mark, second, _ in rows[:MOST_TITLE_ROWS]:
        is_known = ends_by_heading([first, second]) or name_columns([first, second])[1:]
        if mark == "," and is_known and uses[first] + uses[second] == 2:
            return False
    # A spreadsheet pads a title to 'Title,' or 'Title,,'.
    names = {name for row in rows if row[2] for name in (row[0], row[2])}
    has_vertices = any(
        not row[2] and (row[3] or (row[3] is None and (at or row[0] in names)))
        for at, row in enumerate(rows)
    )
    arcs = [row for row in rows if row[1] == ">" and ">" not in (row[3] or "")]
    # A name in a CSV file can hold the sign too, but then its two parts are no vertices.
    parts_recur = not {row[0] for row in arcs}.isdisjoint(row[2] for row in arcs)
    are_words = len(arcs) == len(rows) and all(f"{row[0]}{row[2]}".isalnum() for row in arcs)
    return has_vertices or parts_recur or are_words or any(row[3] is None for row in arcs)


def read_glasgow(source: Source) -> list[Graph]:
    """`A,B[,LABEL]` is an edge, `A>B[,LABEL]` an arc, and `A,,LABEL` or `A,` a vertex."""
    builder = Builder(source)
    labels: dict[str, str] = {}
    edges = []
    for line, text in content(source, ("#", "%")):
        if not (row := _GLASGOW_ROW.fullmatch(text)):
            raise source.error(line, f"expected 'A,B', 'A>B' or 'A,,LABEL', not {text[:60]!r}")
        first, mark, second, label = (cell.strip() for cell in row.groups(""))
        if second:
            builder.add_edge(first, second, line, label)
            if mark == ">":
                source.note_direction(True, line)
            elif first != second:
                edges.append((second, first, line, label))
        elif label and labels.setdefault(first, label) != label:
            raise source.error(line, f"vertex {first!r} has two labels")
        builder.names.declare(first, line)
    for edge in edges if source.directions else ():  # Among arcs, an edge is one each way.
        builder.add_edge(*edge)
    return [builder.graph(_all_or_none(builder, labels))]


def _all_or_none(builder: Builder, labels: dict[str, str]) -> list[Hashable] | None:
    options = builder.source.options
    if not labels or options.label_field == "" or options.labels is not None:
        return None
    names = builder.names.words()
    for name, line in zip(names, builder.names.lines, strict=True):
        if name not in labels:
            raise builder.source.error(
                line,
                f"vertex {name!r} has no label, while rows such as 'A,,LABEL' give others one; "
                f"to read no labels, pass {options.spell('label_field', '')}",
            )
    return [labels[name] for name in names]
