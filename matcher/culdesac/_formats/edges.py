"""Edge tables: two columns of names, maybe a header, maybe more columns."""

from collections.abc import Iterator

from culdesac._formats.builder import Builder
from culdesac._formats.layout import Layout, find_layout, header_remedy, is_score, plain
from culdesac._formats.source import Source
from culdesac._formats.table import Table, as_cell
from culdesac._formats.target import edge_lines
from culdesac._graph import Graph

_KIND_HEADINGS = {
    *("label", "type", "kind", "interaction", "relation", "relationship"),
    *("edgelabel", "edgetype", "interactiontype"),
}
_DIRECTED = {"type": {"directed"}, "directed": {"true", "yes", "1"}}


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
        for column, heading in kinds:
            if column < len(cells) and cells[column]:
                _note_kind(source, heading, cells[column], line)
        builder.add_edge(cells[first], cells[second], line)
    _warn_of_names_in_comments(table, builder)
    graph = builder.graph()
    _warn_of_counts(table, graph)
    return [graph]


def _kind_columns(table: Table, layout: Layout) -> list[tuple[int, str]]:
    """The columns that give an edge a label or a direction, with their plain headings."""
    headings = list(map(plain, layout.headings))
    if not headings and table.source.options.columns is None:
        third = [cells[2] for n, cells in table.sample if n >= layout.first_line and len(cells) > 2]
        is_text = any(cell[:1].isalpha() and not is_score(cell) for cell in third)
        return [(2, "label")] if is_text else []
    return [
        (column, heading)
        for column, heading in enumerate(headings)
        if (heading in _KIND_HEADINGS or heading in _DIRECTED) and column not in layout.columns
    ]


def _note_kind(source: Source, heading: str, value: str, line: int) -> None:
    if value.lower() in _DIRECTED.get(heading, ()):
        source.note_directed(line)
    elif heading != "directed" and value.lower() != "undirected":
        source.note_edge_label(value, line)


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
    """A header and a row an edge. Labels and vertices without edges need a label table."""
    names = list(map(as_cell, graph.vertices))
    taken = set(names)
    headings = ["source", "target"]
    while not taken.isdisjoint(headings):  # A heading that names a vertex would read as an edge.
        headings = [f"{heading}_" for heading in headings]
    yield delimiter.join(headings) + "\n"
    yield from edge_lines(graph, f"%s{delimiter}%s\n", names)
