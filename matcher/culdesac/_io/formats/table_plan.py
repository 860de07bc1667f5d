"""Decide how to read an edge table, before any of it is parsed. Every doubt is raised here."""

import re
from dataclasses import dataclass, replace
from itertools import islice

from culdesac._io.columns.cells import is_score, mapping_in
from culdesac._io.columns.evidence import Choice, find_ends
from culdesac._io.columns.headings import plain
from culdesac._io.columns.layout import Layout, layout_of, zeros_may_be_gaps
from culdesac._io.columns.sample import Rows, Sample
from culdesac._io.formats import preamble
from culdesac._io.formats.header_row import column_index, find_header
from culdesac._io.formats.options import ReadOptions
from culdesac._io.formats.table import Table

_BROKEN = re.compile(r"[(\[{][^)\]}]*|[^(\[{]*[)\]}],?|\{.*\}")
_QUOTED_ODD_NAME = re.compile(rb'"(?:-|N/A|-?[0-9]+\.0+)"')
_SET_OFF = re.compile(rb'\w.*\n.*\w.*\n(?:[ \t,;"]*\n)+(.*[^\W\d].*)\s*\Z')


@dataclass(frozen=True)
class Plan:
    """The edges start on `first_line`."""

    first_line: int
    layout: Layout
    said: preamble.Preamble


def plan_of(table: Table) -> Plan:
    source, options, said = table.source, table.source.options, preamble.read(table)
    top = table.sample[said.counts is not None :]
    is_headed_by_counts = said.counts and options.header
    first_line, headings = (top[0][0], []) if is_headed_by_counts else find_header(table, top)
    line = max(first_line - bool(headings), 1)  # of the header, for messages
    rows = [cells for n, cells in table.spread if not 0 < n < first_line and cells != headings]
    sample = Sample(headings, rows, max(len(headings), table.width))
    choice = _choice(table, line, sample, said)
    label = _label_column(table, line, headings, rows)
    layout = layout_of(sample, choice, label, is_told=options.columns is not None)
    if source.format == "entries":
        layout = replace(layout, roles=((max(layout.ends) + 1, "entry"), *layout.roles))
    if layout.declares:
        source.note_direction(True, line)
    if layout.declares and options.label_field and options.labels is None:
        column = column_index(table, line, headings, options.label_field)
        layout = replace(layout, declares=(layout.declares[0], column))
    if said.konect == "bip":
        layout = replace(layout, spaces=("left", "right"), always_splits=True)
    if headings and _quotes_odd_names(table, line):
        layout = replace(layout, is_verbatim=True)
    if options.columns is None:
        _check_rows(table, first_line, layout, [r for r in rows if len(r) > max(layout.ends)])
    return Plan(first_line, layout, said)


def _choice(table: Table, line: int, sample: Sample, said: preamble.Preamble) -> Choice:
    source, options = table.source, table.source.options
    if options.columns is not None:
        named = [column_index(table, line, sample.headings, each) for each in options.columns]
        if len(named) != 2 or named[0] == named[1]:
            raise source.error(None, f"name two different columns, not {options.columns!r}")
        return Choice((named[0], named[1]))
    choice = Choice((0, 1)) if said.konect else find_ends(sample)
    if choice.ends is None:
        raise source.error(line, _with_advice(choice, options))
    if choice.doubt:
        source.warn(line, _with_advice(choice, options))
    # The order of the ends also orders the vertices, so it is only changed for arcs.
    if source.is_directed or {"type", "directed"} & set(map(plain, sample.headings)):
        return choice
    return choice._replace(ends=(min(choice.ends), max(choice.ends)))


def _with_advice(choice: Choice, options: ReadOptions) -> str:
    others = {
        "matrix": f"pass {options.spell('format', 'matrix')} if it has no totals and no groups",
        "transposed": "transpose it if each column is an edge",
        "vertices": "if it lists vertices, give it as the label table of a file of edges",
    }
    pairs = dict.fromkeys(filter(None, (choice.advised, choice.ends)))
    advice = [options.spell_columns(pair) for pair in pairs]
    if choice.relation is not None:
        advice[0] += f" with {options.spell('edge_label_field', str(choice.relation + 1))}"
    how = f", such as {', or '.join(advice)}" if advice else f" with {options.name_of('columns')}"
    other = f"{others[choice.shape]}, or else " if choice.shape else ""
    return f"{choice.doubt}; {other}say which columns hold the vertices{how}"


def _label_column(table: Table, line: int, headings: list[str], rows: Rows) -> int | str | None:
    """The one that the user named, or the name itself if it is a key of NetworkX's mappings."""
    field = table.source.options.edge_label_field
    if not field or any(field in mapping_in(row[-1]) for row in rows):
        return field or None
    is_number = field.isdecimal() and field not in headings
    return column_index(table, line, headings, int(field) if is_number else field)


def _quotes_odd_names(table: Table, header_line: int) -> bool:
    """Quotes mark `-` or `7.0` as a true name, unless they are around the headings too."""
    text = table.source.text
    if b'"' not in text or not any(ending in text for ending in (b'"-"', b'"N/A"', b'.0"')):
        return False  # That is quicker to find out.
    header = next(islice(table.source.lines(), header_line - 1, None))[1]
    return '"' not in header and bool(_QUOTED_ODD_NAME.search(text))


def _check_rows(table: Table, line: int, layout: Layout, rows: Rows) -> None:
    """Signs that the names were cut apart, or that a row or its further cells mean more."""
    source = table.source
    spell, columns = source.options.spell, source.options.spell_columns(layout.ends)
    pairs = [[row[at] for at in layout.ends] for row in rows]
    broken = [pair for pair in pairs if any(map(_BROKEN.fullmatch, pair))]
    if len(broken) > len(rows) / 3 and b'"' not in source.text:
        raise source.error(
            line,
            f"{broken[0][0]!r} and {broken[0][1]!r} look like pieces of something else; put each "
            f"name in double quotes, or pass {columns} if these are the names",
        )
    for cells in table.split(b"".join(_SET_OFF.findall(source.text[-500:]))):
        if all(row == cells for name in filter(None, cells) for row in table.rows_with(name)):
            source.warn(None, "the last row was read as an edge; remove it if it is a footnote")
    if zeros_may_be_gaps(layout, rows):
        advice = f"pass {spell('format', 'entries')} if they are none, or {columns} if they are"
        source.warn(None, f"rows with the value 0 were read as edges; {advice}")
    extras = {cell for row in rows for cell in row[max(layout.ends) + 1 :]}
    if layout.headings or source.directions or not extras:
        return
    names, widths = {name for pair in pairs for name in pair}, len(set(map(len, rows)))
    is_doubtful = not all(map(is_score, extras & names))
    if all(map(str.isdecimal, names | extras)):
        is_listed = all(len(set(row)) == len(row) for row in rows)
        is_listed = is_listed and len({row[0] for row in rows}) == len(rows)
        is_doubtful = widths > 1 or (is_listed and len(extras & names) > len(extras) / 2)
    if is_doubtful:
        shape = spell("format", "sif" if "relation" in dict(layout.roles).values() else "adjlist")
        doubt = "the further cells of the rows may be vertices too"
        message = f"{doubt}; pass {shape} if they are, or {columns} if not"
        if widths > 2:
            raise source.error(line, message)
        source.warn(line, message)
