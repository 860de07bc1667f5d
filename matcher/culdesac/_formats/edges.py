"""Edge tables: two columns of names, maybe a header, maybe more columns."""

from collections.abc import Iterator

from culdesac._formats.builder import Builder
from culdesac._formats.layout import (
    Layout,
    column_index,
    find_layout,
    header_remedy,
    is_score,
    plain,
)
from culdesac._formats.source import Source
from culdesac._formats.table import Table, as_cell
from culdesac._formats.target import edge_lines, written_edges
from culdesac._graph import Graph

_KIND_HEADINGS = {
    *("label", "type", "kind", "interaction", "relation", "relationship"),
    *("edgelabel", "edgetype", "interactiontype"),
}
_DIRECTED = {"type": {"directed"}, "directed": {"true", "yes", "1"}}
_UNDIRECTED = {"type": {"undirected"}, "directed": {"false", "no", "0"}}
_CHOSEN = "the column that the user named"


def read(source: Source) -> list[Graph]:
    """The table's one graph, unlabelled."""
    table = Table(source, source.options.delimiter)
    if not table.sample:
        raise source.error(1, "the file has no rows but comments")
    layout = find_layout(table)
    first, second = layout.columns
    needed, width = max(first, second) + 1, max(len(layout.headings), table.width)
    kinds = _kind_columns(table, layout)
    builder = Builder(source)
    for line, cells in table:
        if line < layout.first_line or cells == layout.headings:  # Joined files repeat it.
            continue
        if len(cells) < needed or not cells[first] or not cells[second]:
            hint = "; the file looks truncated" if table.is_cut_off(line) else ""
            raise source.error(
                line,
                f"expected vertex names in columns {first + 1} and {second + 1}, "
                f"not {table.delimiter.join(cells)[:60]!r}{hint}",
            )
        if len(cells) != width:
            _check_ragged(table, layout, line, cells, width)
        label = _label_in(source, kinds, cells, line) if kinds else None
        builder.add_edge(cells[first], cells[second], line, label)
    _warn_of_names_in_comments(table, builder)
    graph = builder.graph()
    _warn_of_counts(table, graph)
    return [graph]


def _kind_columns(table: Table, layout: Layout) -> list[tuple[int, str]]:
    """The columns that give an edge a label or a direction, with their plain headings."""
    headings, field = list(map(plain, layout.headings)), table.source.options.edge_label_field
    if field:
        chosen = int(field) if field.isdecimal() and field not in layout.headings else field
        column = column_index(table, max(layout.first_line - 1, 1), layout.headings, chosen)
        marks = [
            (at, name) for at, name in enumerate(headings) if name in _DIRECTED and at != column
        ]
        return [*marks, (column, _CHOSEN)]
    if not headings and table.source.options.columns is None:
        third = [cells[2] for n, cells in table.sample if n >= layout.first_line and len(cells) > 2]
        is_text = any(cell[:1].isalpha() and not is_score(cell) for cell in third)
        return [(2, "label")] if is_text else []
    return [
        (column, heading)
        for column, heading in enumerate(headings)
        if (heading in _KIND_HEADINGS or heading in _DIRECTED) and column not in layout.columns
    ]


def _label_in(
    source: Source, kinds: list[tuple[int, str]], cells: list[str], line: int
) -> str | None:
    """The label of a row's edge. It also notes the edge's direction."""
    label = None
    for column, heading in kinds:
        value = cells[column] if column < len(cells) else ""
        if value.lower() in _DIRECTED.get(heading, ()):
            source.note_direction(True, line)
        elif value.lower() in _UNDIRECTED.get(heading, ()):
            source.note_direction(False, line)
        elif heading == _CHOSEN:
            return value or None
        elif value and heading != "directed" and value.lower() != "undirected":
            if label not in (None, value) and source.keeps_edge_labels:
                raise source.error(
                    line,
                    f"several columns could hold the edge labels ({label!r} and {value!r}); choose "
                    f"one, such as {source.options.spell('edge_label_field', str(column + 1))}, or "
                    f"pass {source.options.spell('ignore_edge_labels')}",
                )
            label = value
    return label


def _check_ragged(table: Table, layout: Layout, line: int, cells: list[str], width: int) -> None:
    """A score may be missing. Extra text means that a name was split."""
    if table.source.options.columns is not None:
        return
    ends_early = table.is_cut_off(line) and not table.source.text.endswith(table.delimiter.encode())
    if len(cells) < width and ends_early:
        raise table.source.error(
            line, "the file looks truncated; if this short row is whole, end it with a line break"
        )
    extra = cells[width:]
    if extra and not all(map(is_score, extra)) and "{" not in "".join(cells[2:]):
        raise table.source.error(
            line,
            f"this row has {len(cells)} cells and others have {width}; put a name that holds the "
            "delimiter in double quotes, or ignore the extra cells with "
            f"{table.source.options.spell('columns', tuple(c + 1 for c in layout.columns))}",
        )


def _warn_of_names_in_comments(table: Table, builder: Builder) -> None:
    for line, text in table.comments.items():
        cells = table.split(text)
        if len(cells) > 1 and cells[0] in builder:
            table.source.warn(
                line, f"skipped as a comment; if {cells[0]!r} is a vertex, put it in double quotes"
            )
            return


def _warn_of_counts(table: Table, graph: Graph) -> None:
    """Some edge lists open with the numbers of vertices and edges, which look like an edge."""
    line, cells = table.sample[0]
    vertices = (str(len(graph) - 1), str(len(graph)))
    fits = cells[0] in vertices and cells[1:] == [str(len(graph.edges) - 1)]
    if fits and table.source.options.header is None:
        doubt = "read this row as an edge, though it may count the vertices and edges"
        table.source.warn(line, f"{doubt}; to be sure, {header_remedy(table)}")


def write(graph: Graph, delimiter: str) -> Iterator[str]:
    """A header and a row per edge. Labels and vertices without edges need a label table."""
    names = list(map(as_cell, graph.vertices))
    taken = set(names)
    headings = ["source", "target"]
    while not taken.isdisjoint(headings):  # A heading that names a vertex would read as an edge.
        headings = [f"{heading}_" for heading in headings]
    edges = written_edges(graph)
    labels = ["" if name is None else as_cell(name) for name in edges.label_names]
    headings += ["directed"] * edges.directed + ["label"] * edges.is_labelled
    marks = f"{delimiter}true" * edges.directed
    ends = [marks + (delimiter + label if label else "") for label in labels]
    yield delimiter.join(headings) + "\n"
    yield from edge_lines(edges, f"%s{delimiter}%s%s\n", names, ends)
