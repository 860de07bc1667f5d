"""Label tables: a row for each vertex and label, maybe with more columns."""

import re
from collections import Counter
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from culdesac._choices import LabelSet
from culdesac._columns import Columns, Given
from culdesac._errors import InputError
from culdesac._graph import Graph
from culdesac._io.columns.headings import is_name_heading, is_role_heading, plain
from culdesac._io.formats import npy
from culdesac._io.formats.containers import LABEL_SHEETS
from culdesac._io.formats.header_row import MOST_TITLE_ROWS, column_index
from culdesac._io.formats.options import FilePath, ReadOptions
from culdesac._io.formats.source import Source, open_source
from culdesac._io.formats.table import Row, Table, as_cell
from culdesac._io.values import parsed, taken
from culdesac._labels import coded

_Cells = dict[str, dict[str, Hashable]]  # by heading and by vertex

_NUMBER = re.compile(r"0|[1-9][0-9]{,9}")
_LABEL_HEADINGS = ("label", "labels", "class", "type", "group", "category")


def with_label_table(
    found: list[tuple[Source, Graph]], path: FilePath, options: ReadOptions
) -> list[tuple[Source, Graph]]:
    """Label every vertex from the table. Its other rows add vertices, unless it is shared."""
    is_shared = options._shares_labels or len(found) > 1
    source = open_source(
        path, replace(options, format=None, _shares_labels=is_shared), LABEL_SHEETS
    )
    if source.options.format == "npy":
        source.replace_text(npy.as_label_table(source))
    try:
        table = Table(source)
    except InputError:  # The delimiter that was named for the edges may settle this file too.
        table = Table(source, options.delimiter)
    vertices = {str(name) for _, graph in found for name in graph.vertices}
    columns: _Cells = {}
    labels = _by_line(table, vertices) or _read(table, vertices, columns)
    return [(origin, _labelled(graph, origin, labels, columns, source)) for origin, graph in found]


def _labelled(
    graph: Graph, source: Source, labels: Mapping[str, Hashable], columns: _Cells, table: Source
) -> Graph:
    names = list(map(str, graph.vertices))
    for position, name in enumerate(names):
        if name not in labels:
            line = source.vertex_lines[position] if position < len(source.vertex_lines) else None
            raise source.error(line, f"vertex {name!r} has no row in {table.name}")
    known = set(names)
    extra = [] if table.options._shares_labels else [n for n in labels if n not in known]
    if extra and source.options._is_query:
        table.warn(
            None, f"rows such as {extra[0]!r} add {len(extra):,} query vertices that have no edges"
        )
    vertices = (*names, *extra) if extra else graph.vertices
    graph = graph._with(vertices=vertices, labels=coded(labels[name] for name in names + extra))
    if isinstance(given := graph._given, Given):
        own = taken(given.vertex_data.makers, np.r_[: len(names), np.full(len(extra), -1)])
        added = {
            heading: partial(_column, cells, names + extra) for heading, cells in columns.items()
        }
        graph._given = given._replace(vertex_data=Columns({**own, **added}))
    return graph


def _column(cells: Mapping[str, Hashable], names: list[str]) -> NDArray[Any]:
    return parsed(list(map(cells.get, names)))


def _note(known: dict[str, Hashable], name: str, value: Hashable) -> None:
    """Rows that give one vertex different values make a set of them."""
    if (old := known.setdefault(name, value)) != value:
        known[name] = LabelSet({*old, value} if isinstance(old, LabelSet) else {old, value})


def _by_line(table: Table, vertices: set[str]) -> dict[str, str]:
    """If the table is one column that does not list the vertices, row i labels vertex i."""
    if table.width > 1 or not vertices or not all(map(_NUMBER.fullmatch, vertices)):
        return {}
    labels = [" ".join(cells) for _, cells in table]
    repeats = len(set(labels)) < len(labels)
    if vertices <= set(labels) or not (repeats or vertices.isdisjoint(labels)):
        return {}
    first, last = int("0" not in vertices), max(map(int, vertices))
    if labels and plain(labels[0]) in _LABEL_HEADINGS and len(labels) > last + 1 - first:
        del labels[0]
    if len(labels) > last + 1 - first:
        table.source.warn(
            None,
            f"the {len(labels):,} rows were read as the labels of the vertices from {first}, but "
            f"the last in an edge is {last}; to be sure, put each vertex beside its label",
        )
    return {str(vertex): label for vertex, label in enumerate(labels, first)}


def _read(table: Table, vertices: set[str], columns: _Cells) -> Mapping[str, Hashable]:
    """The labels. If the options keep columns, it fills those."""
    if not table.sample:
        return {}
    named, field = _vertices_named(table, vertices), table.source.options.label_field
    line, headings = _header(table, vertices, _name_column(named, [], field))
    name_column = _name_column(named, headings, field)
    label_column = _label_column(table, line, headings, name_column)
    width = max(len(headings), table.width)
    labels: dict[str, Hashable] = {}
    kept = [at for at in range(width * table.source.options._keeps_columns) if at != name_column]
    own = [columns.setdefault("".join(headings[at : at + 1]) or str(at + 1), {}) for at in kept]
    for number, cells in table:
        if number <= line or cells == headings:
            continue
        if len(cells) <= max(name_column, label_column or 0) or len(cells) > width:
            text = table.delimiter.join(cells)[:60]
            raise table.source.error(number, f"expected a vertex and one label, not {text!r}")
        name, label = cells[name_column], None if label_column is None else cells[label_column]
        if not name or label == "":
            raise table.source.error(number, "the vertex or its label is missing")
        _note(labels, name, label)
        for at, known in zip(kept, own, strict=True):
            _note(known, name, "".join(cells[at : at + 1]))
    return labels


def _vertices_named(table: Table, vertices: set[str]) -> list[int]:
    """How many of the vertices each column names."""
    found: list[set[str]] = [set() for _ in range(max(len(cells) for _, cells in table.sample))]
    for _, cells in table:
        for names, cell in zip(found, cells, strict=False):
            if cell in vertices:
                names.add(cell)
    return list(map(len, found))


def _name_column(named: list[int], headings: list[str], field: str | None) -> int:
    """The column that names the most vertices. Row numbers and labels can do so by chance."""

    def merit(column: int) -> tuple[int, ...]:
        heading = "".join(headings[column : column + 1])
        is_label = plain(heading) == "label" or field in (heading or 0, str(column + 1))
        is_index = bool(headings) and not heading
        is_headed = is_name_heading(heading) and not is_role_heading(heading)
        # A heading decides among the columns that name most of the vertices.
        is_likely = 2 * named[column] > max(named)
        return is_likely, not is_label, is_headed, named[column], not is_index

    return max(range(len(named)), key=merit)


def _header(table: Table, vertices: set[str], names: int) -> Row:
    """The last line above the vertices, or 0, and its cells if it is a header."""

    def name_first(cells: list[str]) -> list[str]:
        return [*cells[names : names + 1], *cells[:names], *cells[names + 1 :]]

    uses = Counter(cell for _, cells in table.sample for cell in name_first(cells)[1:])
    title, doubtful = 0, None
    for line, row in table.sample[:MOST_TITLE_ROWS]:
        cells = name_first(row)
        if cells[0] in vertices:
            break
        if len(cells) == 1 and table.width > 1:
            title, doubtful = line, None
        elif not row[0] or _is_header(table, cells):
            return line, row
        elif len(cells) == 1 or uses[cells[1]] > 1 or cells[0][:1].isdigit():
            break
        elif len(cells) > table.width:
            title, doubtful = line, None
        else:
            doubtful = doubtful or (line, row)
    if doubtful and not table.source.options._shares_labels:
        table.source.warn(
            doubtful[0],
            f"{name_first(doubtful[1])[0]!r} is in no edge, so this row was read as a header; if "
            f"it is a vertex, put the row {'label,vertex' if names else 'vertex,label'!r} above it",
        )
    return doubtful or (title, [])


def _is_header(table: Table, cells: list[str]) -> bool:
    if "label" in map(plain, cells):
        return True
    named = any(is_name_heading(cell) and not cell[-1].isdigit() for cell in cells[:2])
    return named or table.source.options.label_field in cells


def _label_column(table: Table, line: int, headings: list[str], names: int) -> int | None:
    """A table of names alone has no labels."""
    options, width = table.source.options, max(len(headings), table.width)
    if width == 1 or options.label_field == "":
        return None
    if field := options.label_field:
        column = int(field) if field.isdecimal() and field not in headings else field
        return column_index(table, line or 1, headings, column)
    others = [at for at in range(width) if at != names and headings[at : at + 1] != [""]]
    if headed := [at for at in others if plain("".join(headings[at : at + 1])) == "label"]:
        return headed[0]
    if len(others) > 1:
        first = next((at for at in others if at > names), others[0])
        example = options.spell("label_field", "".join(headings[first:][:1]) or str(first + 1))
        table.source.warn(
            line or 1,
            f"several columns could hold the labels, so there are none; choose one, such as "
            f"{example}, or pass {options.spell('label_field', '')} for none",
        )
        return None
    return next(iter(others), None)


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
