"""Label tables: a row per vertex, with its name and its label."""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import replace
from itertools import chain

import numpy as np

from culdesac._errors import InputError
from culdesac._formats.layout import MOST_TITLE_ROWS, column_index, is_name_heading, plain
from culdesac._formats.options import FilePath, ReadOptions
from culdesac._formats.source import Source, open_source
from culdesac._formats.table import Row, Table, as_cell
from culdesac._graph import Graph


def with_label_table(
    found: list[tuple[Source, Graph]], path: FilePath, options: ReadOptions
) -> list[tuple[Source, Graph]]:
    """Label every vertex from the table. Its other rows add vertices, unless it is shared."""
    source = open_source(
        path, replace(options, _shares_labels=options._shares_labels or len(found) > 1)
    )
    try:
        table = Table(source)
    except InputError:  # The delimiter that was named for the edges may settle this file too.
        table = Table(source, options.delimiter)
    labels = _read(table, {str(name) for _, graph in found for name in graph.vertices})
    return [(origin, _labelled(graph, origin, labels, source)) for origin, graph in found]


def _labelled(
    graph: Graph, source: Source, labels: Mapping[str, str | None], table: Source
) -> Graph:
    names = list(map(str, graph.vertices))
    for position, name in enumerate(names):
        if name not in labels:
            line = source.vertex_lines[position] if source.vertex_lines else None
            raise source.error(line, f"vertex {name!r} has no row in {table.name}")
    known = set(names)
    extra = [] if table.options._shares_labels else [n for n in labels if n not in known]
    if extra and source.options._is_query:
        table.warn(
            None, f"rows such as {extra[0]!r} add {len(extra):,} query vertices that have no edges"
        )
    code: dict[Hashable, int] = {}
    codes = [code.setdefault(labels[name], len(code)) for name in chain(names, extra)]
    vertices = (*names, *extra) if extra else graph.vertices
    return graph._with(vertices=vertices, labels=(tuple(code), np.array(codes, np.int32)))


def _read(table: Table, vertices: set[str]) -> Mapping[str, str | None]:
    if vertices.isdisjoint(cells[0] for _, cells in table):
        for number, cells in table.sample:
            if len(cells) == 2 and cells[1] in vertices:
                raise table.source.error(number, "the vertex must come first, and then its label")
    line, headings = _header(table, vertices)
    name_column, label_column = _columns(table, line, headings, vertices)
    width = max(len(headings), table.width)
    labels: dict[str, str | None] = {}
    for number, cells in table:
        if number <= line or cells == headings:
            continue
        if len(cells) <= max(name_column, label_column or 0) or len(cells) > width:
            text = table.delimiter.join(cells)[:60]
            raise table.source.error(number, f"expected a vertex and one label, not {text!r}")
        name, label = cells[name_column], None if label_column is None else cells[label_column]
        if not name or label == "":
            raise table.source.error(number, "the vertex or its label is missing")
        if labels.setdefault(name, label) != label:
            raise table.source.error(
                number, f"vertex {name!r} has two labels, {labels[name]!r} and {label!r}"
            )
    return labels


def _header(table: Table, vertices: set[str]) -> Row:
    """The last line above the vertices, or 0, and its cells if it is a header."""
    uses = Counter(cell for _, cells in table.sample for cell in cells[1:])
    title, doubtful = 0, None
    for line, cells in table.sample[:MOST_TITLE_ROWS]:
        if cells[0] in vertices:
            break
        if len(cells) == 1 and table.width > 1:
            title, doubtful = line, None
        elif _is_header(table, cells):
            return line, cells
        elif len(cells) == 1 or uses[cells[1]] > 1 or cells[0][:1].isdigit():
            break
        elif len(cells) > table.width:
            title, doubtful = line, None
        else:
            doubtful = doubtful or (line, cells)
    if doubtful and not table.source.options._shares_labels:
        table.source.warn(
            doubtful[0],
            f"{doubtful[1][0]!r} is in no edge, so this row was read as a header; "
            "if it is a vertex, put the row 'vertex,label' above it",
        )
    return doubtful or (title, [])


def _is_header(table: Table, cells: list[str]) -> bool:
    if not cells[0] or "label" in map(plain, cells[1:]):
        return True
    named = is_name_heading(cells[0]) and not cells[0][-1].isdigit()
    return named or table.source.options.label_field in cells


def _columns(
    table: Table, line: int, headings: list[str], vertices: set[str]
) -> tuple[int, int | None]:
    """The columns of names and labels. A table of names alone has no labels."""
    options = table.source.options
    names = int(len(headings) > 2 and not headings[0] and is_name_heading(headings[1]))
    if names and vertices and not any(vertices.intersection(cells[1:2]) for _, cells in table):
        names = 0  # The column without a heading is no row number, but holds the vertices.
    if max(len(headings), table.width) == 1:
        return names, None
    if options.label_field:
        field = options.label_field
        column = int(field) if field.isdecimal() and field not in headings else field
        return names, column_index(table, line or 1, headings, column)
    if "label" in (known := list(map(plain, headings)))[names + 1 :]:
        return names, known.index("label", names + 1)
    if max(len(headings), table.width) > names + 2:
        example = options.spell("label_field", headings[names + 1] if headings[1:] else "2")
        raise table.source.error(
            line or 1, f"several columns could hold the labels; choose one, such as {example}"
        )
    return names, names + 1


def write(graph: Graph, delimiter: str) -> Iterator[str]:
    """A row for every vertex, with its label if the graph has labels."""
    names = list(map(as_cell, graph.vertices))
    taken, heading = set(names), "vertex"
    while heading in taken:
        heading += "_"
    if graph._is_labelled:
        yield f"{heading}{delimiter}label\n"
        for name, label in zip(names, graph.labels, strict=True):
            yield f"{name}{delimiter}{as_cell(label)}\n"
    else:
        yield from (f"{name}\n" for name in (heading, *names))
