"""Cytoscape's SIF: `A TYPE B [C ...]` a line, or a lone name for a vertex without edges."""

import re
from collections.abc import Iterator

from culdesac._graph import Graph
from culdesac._io.columns.cells import SIF_KINDS, is_fraction, is_score
from culdesac._io.columns.headings import is_name_heading
from culdesac._io.dialects import edge_lines
from culdesac._io.formats.builder import Builder
from culdesac._io.formats.header_row import MOST_TITLE_ROWS
from culdesac._io.formats.source import Source
from culdesac._io.formats.table import SAMPLE_ROWS, SPACES, Table, as_cell, table_of
from culdesac._io.formats.target import isolated_vertices

_INNER_TAB = re.compile(rb"^(?![ \t]*[#%])[ \t]*\S[^\n\t]*\t[ \t]*\S", re.MULTILINE)
_JOINED = re.compile(rb'[^"#%]+[,;|>][^"]+')
_ARC = re.compile(">")  # Alone on a line, A>B would look like an edge.
_KIND_HEADING = re.compile(r"(?i)type|kind|label|edge|link|rel|interaction|predicate")
_UNSPLIT = re.compile(r"[^,;]+([,;])[^,;]+\1.+")


def fits(source: Source) -> bool:
    """Whether the rows have a relation in second place, and are not all triples."""
    table = source.once(table_of)
    rows = [cells for _, cells in table.spread]
    widths = set(map(len, rows))
    if 2 in widths or len(widths) < 2 or not all(map(all, rows)) or table.repeats_cells:
        return False
    top, *others = (cells for cells in rows if cells[1:])
    is_apart = set(top).isdisjoint(name for cells in others for name in cells)
    is_header = is_apart and top[1] not in SIF_KINDS and len(top) == max(widths) and others[1:]
    kinds = {cells[1] for cells in (top, *others)}
    heads, tails = {cells[0] for cells in rows}, {name for cells in rows for name in cells[2:]}
    has_scores = any(any(map(f, tails)) and not any(map(f, heads)) for f in (is_score, is_fraction))
    is_table = len(widths - {1}) == 1 and max(widths) > 3  # under a title
    are_words = not (is_table or any(is_score(kind[:4]) for kind in kinds))
    is_known = kinds <= SIF_KINDS or (are_words and not heads.isdisjoint(tails))
    return is_known and not (has_scores or is_header) and kinds.isdisjoint(heads | tails)


def read(source: Source) -> list[Graph]:
    """The file's one graph, unlabelled."""
    table = _table(source)
    builder = Builder(source)
    first_line = _first_line(table)
    for line, row in table:
        if line < first_line:
            continue
        name, *rest = filter(None, row)
        builder.names.declare(name, line)
        if len(rest) == 1:
            hint = "; the file looks truncated" if table.is_cut_off(line) else ""
            raise source.error(line, f"expected 'A TYPE B', not {' '.join(row)[:60]!r}{hint}")
        for other in rest[1:]:
            builder.add_edge(name, other, line, rest[0])
    _warn_of_edge_table(table)
    return [builder.graph()]


def _warn_of_edge_table(table: Table) -> None:
    """Nearly any text is valid SIF, so a wrong suffix would go unnoticed."""
    rows = [cells for _, cells in table.sample if len(cells) > 2]
    heads, kinds = ({cells[at] for cells in rows} for at in range(2))
    tails = {name for cells in rows for name in cells[2:]}
    has_weights = any(map(is_score, tails)) and (
        any(map(is_score, kinds)) or not any(map(is_score, heads))
    )
    is_unlike = (
        has_weights or len(kinds) > 2 * len(tails) or any(name[-1:] == ":" for name in heads)
    )
    further = {name for cells in rows for name in cells[3:]}
    if further and table.source.suffix != ".sif":  # They may be remarks.
        is_unlike = is_unlike or further.isdisjoint(heads)
    is_doubtful = not kinds <= SIF_KINDS and (is_unlike or not kinds.isdisjoint(heads | tails))
    if not rows:
        lines = table.source.text.split(b"\n", SAMPLE_ROWS)[:SAMPLE_ROWS]
        is_doubtful = any(_JOINED.fullmatch(line) for line in lines)
    if is_doubtful and table.source.options.format is None:
        spell = table.source.options.spell
        table.source.warn(
            None,
            f"this may be an edge table; pass {spell('format', 'edges')} if it is, or "
            f"{spell('format', 'sif')} if it is SIF",
        )


def _table(source: Source) -> Table:
    """Tabs separate where there are any, as in Cytoscape, so that names may hold spaces."""
    if source.options.delimiter is not None:
        return Table(source, source.options.delimiter)
    if _INNER_TAB.search(source.text):
        return Table(source, "\t")
    table = Table(source, SPACES)
    joined = [_UNSPLIT.fullmatch(" ".join(cells)) for _, cells in table.sample]
    marks = [found[1] for found in joined if found]
    is_spreadsheet = len(marks) > len(joined) / 2 and table.width < 3
    return Table(source, marks[-1]) if is_spreadsheet else table


def _first_line(table: Table) -> int:
    """The line below a header and any title above that. SIF has neither, but tables do."""
    kinds = [cells[1] for _, cells in table.sample if len(cells) > 2][-1:]
    for line, cells in table.sample[:MOST_TITLE_ROWS]:
        if len(cells) > 2 and cells[1] in kinds:
            break
        is_headed = len(cells) == 3 and all(map(is_name_heading, cells[::2]))
        if kinds and is_headed and _KIND_HEADING.search(cells[1]):
            return line + 1
    if kinds and len(table.sample) > 1:
        (line, cells), (next_line, _) = table.sample[:2]
        if next_line > line + 1 and " " in " ".join(cells) and kinds[0] not in cells:
            table.source.warn(line, "skipped this line as a title, since it is no edge")
            return next_line
    return 0


def _among_tabs(cells: list[str]) -> list[str]:
    """There a space needs no quotes, which Cytoscape would keep."""
    return [cell[1:-1] if re.fullmatch(r'"\w[\w ,;|()+.-]*"', cell) else cell for cell in cells]


def write(graph: Graph) -> Iterator[str]:
    """A line per edge, then the vertices without edges. Labels need a label table."""
    names = list(map(as_cell, graph.vertices))
    edges = graph._edges
    labels = [as_cell("pp" if name is None else name) for name in edges.label_names]
    yield from edge_lines(edges, "%s\t%s\t%s\n", _among_tabs(names), _among_tabs(labels), (0, 2, 1))
    yield from (f"{as_cell(graph.vertices[at], _ARC)}\n" for at in isolated_vertices(graph))
    if not len(graph):
        yield "# an empty graph\n"
