"""Edge tables: two columns of names, maybe a header, maybe more columns."""

import re
import warnings
from collections.abc import Callable, Hashable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from culdesac._columns import Makers
from culdesac._errors import InputWarning
from culdesac._graph import Graph, Origin
from culdesac._io.columns.cells import is_score, mapping_in
from culdesac._io.columns.edge_list import Kind, decimal_twin, edge_list, kind_of
from culdesac._io.columns.layout import Layout
from culdesac._io.columns.sample import called
from culdesac._io.dialects import edge_lines
from culdesac._io.formats import preamble
from culdesac._io.formats.builder import Builder
from culdesac._io.formats.cutter import RowPattern
from culdesac._io.formats.source import Source
from culdesac._io.formats.table import Table, as_cell, table_of
from culdesac._io.formats.table_plan import Plan, plan_of
from culdesac._io.values import parsed, taken, transposed
from culdesac._labels import Coded, coded, no_labels, without_decimals

OWN_HEADER = re.compile(rb"source_*([,\t ])target_*(?:\1directed)?(?:\1label)?\n")
_CELL_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?])")  # of a spreadsheet
_ODD_NAME = re.compile(r"[)\]}]$|^(-|N/A|-?[0-9]+\.0+)$")  # Unquoted, it would be taken for damage.


def fits(source: Source) -> bool:
    """Whether the file is a bare list of pairs. Any other table must show that it holds edges."""
    return {len(cells) for _, cells in source.once(table_of).sample} == {2}


def read(source: Source) -> list[Graph]:
    """The table's one graph."""
    table, builder = source.once(table_of), Builder(source)
    if not table.sample:
        raise source.error(1, "the file has no rows but comments")
    plan = plan_of(table)
    layout, declared = plan.layout, _parse(table, plan, builder)
    source.notes |= _notes(table, layout)
    kinds = [
        _kind(source, layout, kind, line)
        for kind, line in zip(builder.kinds.words(), builder.kinds.lines, strict=True)
    ]
    may_have_twins = builder.names.has_ending(".0") and not layout.is_verbatim
    others = _columns(source, plan) if source.options._keeps_columns else {}
    names, (_, codes) = builder.finish()
    with source.at(None):
        found, remarks = edge_list(layout, names, kinds, codes)
    if may_have_twins and (twin := decimal_twin(found.vertices)):
        remarks.append(f"{twin} and {without_decimals(twin)} are two vertices")
    for remark in remarks:
        columns = source.options.spell_columns(layout.ends)
        source.warn(None, f"{remark}; to take the names as they are written, pass {columns}")
    preamble.verify(plan.said, source, found)
    labels = found.declare(declared) if declared else None
    if found.vertices[: len(names[0])] != names[0]:
        source.vertex_lines = ()
    source.edge_data = others if found.kept is None else taken(others, np.flatnonzero(found.kept))
    edges = source.edges(found.ends, *found.labels)
    source.unused = Origin(None, (), layout.ignored, None, layout.ignored * edges.is_labelled)
    coding = coded(labels) if labels else no_labels(len(found.vertices))
    return [source.graph(found.vertices, *coding, edges)]


def _columns(source: Source, plan: Plan) -> Makers:
    """Each takes a pass over the text. One without a heading goes by its number from 1."""
    table, layout = table_of(replace(source, _known={})), plan.layout

    def cells(at: int) -> Coded:
        builder = Builder(table.source)
        with warnings.catch_warnings(action="ignore", category=InputWarning):
            _parse(table, replace(plan, layout=replace(layout, roles=((at, "label"),))), builder)
        return tuple(builder.kinds.words()), builder.kinds.codes()

    def column(at: int) -> NDArray[Any]:
        words, codes = cells(at)
        return parsed(words)[codes]

    found: dict[str, Callable[[], NDArray[Any]]] = {}
    for at in sorted({*range(layout.width)} - {*layout.ends}):
        sample = [row[at] for line, row in table.sample if line >= plan.first_line and row[at:]]
        if any(map(mapping_in, sample)):
            words, codes = cells(at)
            found |= taken(transposed(list(map(mapping_in, words)), parsed), codes)
            continue
        found["".join(layout.headings[at : at + 1]) or str(at + 1)] = partial(column, at)
        if at == 2 == layout.width - 1 and not layout.headings and all(map(is_score, sample)):
            found["weight"] = partial(column, at)
    return found


def _parse(table: Table, plan: Plan, builder: Builder) -> dict[Hashable, str]:
    """Give the edges to the builder, and return the labels of any rows that declare vertices."""
    source, layout, lines = table.source, plan.layout, table.source.lines()
    (first, second), headings = layout.ends, list(layout.headings)
    described = [column for column, _ in layout.roles]
    regular = RowPattern(
        table.splitter,
        layout.width if source.options.columns is None else 2**30,
        layout.ends,
        builder.names,
        described,
        builder.kinds,
        unless="".join(headings[first : first + 1]),
    )
    declared: dict[Hashable, str] = {}
    for line, cells in table.irregular_rows(lines, plan.first_line, regular):
        if cells == headings:  # Joined files repeat it.
            continue
        padded = cells + [""] * (max(layout.width, first, *described) + 1 - len(cells))
        if layout.declares and padded[layout.declares[0]] and not padded[first]:
            declared[padded[layout.declares[0]]] = padded[layout.declares[1]]
            continue
        _check_row(table, layout, line, cells)
        kind = "\r".join(padded[at] for at in described)
        builder.add_edge(cells[first], cells[second], line, kind)
    _check_comments(table, lines.comments, builder)
    return declared


def _check_comments(table: Table, comments: dict[int, str], builder: Builder) -> None:
    for line, text in comments.items():
        name, *others = map(str.strip, text.split(table.delimiter.strip(" ") or None))
        if any(others) and (name in builder.names or _CELL_ERROR.fullmatch(name)):
            advice = f"if {name!r} is a vertex, put it in double quotes"
            return table.source.warn(line, f"skipped as a comment; {advice}")


def _check_row(table: Table, layout: Layout, line: int, cells: list[str]) -> None:
    """A score may be missing. Extra text means that a name was split."""
    source, (first, second) = table.source, layout.ends
    spell, is_cut_off = source.options.spell, len(cells) != layout.width and table.is_cut_off(line)
    hint = f"; if a row is a vertex and its neighbours, pass {spell('format', 'adjlist')}"
    hint = "; the file looks truncated" if is_cut_off else "" if layout.headings else hint
    if len(cells) <= max(first, second) or not cells[first] or not cells[second]:
        text = table.delimiter.join(cells)[:60]
        expected = f"expected vertex names in {called(layout.ends)}"
        raise source.error(line, f"{expected}, not {text!r}{hint}")
    if source.options.columns is not None:
        return
    ends_early = is_cut_off and len(cells) < layout.width
    if ends_early and not source.text.endswith(table.delimiter.encode()):
        raise source.error(
            line, "the file looks truncated; if this short row is whole, end it with a line break"
        )
    if not all(is_score(cell) or cell[0] == "{" for cell in cells[layout.width :]):
        raise source.error(
            line,
            f"this row has {len(cells)} cells and others have {layout.width}; put a name that "
            "holds the delimiter in double quotes, or ignore the extra cells with "
            f"{source.options.spell_columns(layout.ends)}{hint}",
        )


def _kind(source: Source, layout: Layout, text: str, line: int) -> Kind:
    """What the cells in `text` say, which first occur on `line`. It also notes directions."""
    with source.at(line):
        kind = kind_of(layout, [cell or None for cell in text.split("\r")])
    if kind.is_arc is not None:
        source.note_direction(kind.is_arc, line)
    if len(kind.labels) > 1 and source.keeps_edge_labels:
        (one, _), (other, column), *_ = kind.labels.items()
        raise source.error(
            line,
            f"several columns could hold the edge labels ({one!r} and {other!r}); choose one, such "
            f"as {source.options.spell('edge_label_field', str(column + 1))}, or pass "
            f"{source.options.spell('ignore_edge_labels')}",
        )
    return kind


def _notes(table: Table, layout: Layout) -> dict[str, str]:
    def headed(column: int) -> str:
        heading = "".join(layout.headings[column : column + 1])
        return f"{column + 1} ({heading})" if heading else str(column + 1)

    return {
        "delimiter": {"\t": "tab", " ": "space"}.get(table.delimiter, table.delimiter),
        "header": "yes" if layout.headings else "no",
        "columns": ", ".join(map(headed, dict.fromkeys(layout.ends))),
    }


def write(graph: Graph, delimiter: str) -> Iterator[str]:
    """A header and a row per edge. Labels and vertices without edges need a label table."""
    names = [as_cell(name, _ODD_NAME) for name in graph.vertices]
    edges = graph._edges
    labels = ["" if name is None else as_cell(name) for name in edges.label_names]
    taken, headings = {*names, *labels}, ["source", "target"]
    while not taken.isdisjoint(headings):  # A heading that names a vertex would read as an edge.
        headings = [f"{heading}_" for heading in headings]
    headings += ["directed"] * edges.directed + ["label"] * edges.is_labelled
    marks = f"{delimiter}true" * edges.directed
    ends = [marks + (delimiter + label if label else "") for label in labels]
    yield delimiter.join(headings) + "\n"
    yield from edge_lines(edges, f"%s{delimiter}%s%s\n", names, ends)
