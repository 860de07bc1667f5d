"""Peregrine's labelled patterns: `A LABEL B LABEL` for each edge."""

from culdesac._graph import Graph
from culdesac._io.formats.builder import Builder
from culdesac._io.formats.source import Source
from culdesac._io.formats.table import table_of


def fits(source: Source) -> bool:
    """Whether the first and third columns share vertices, and each of those keeps its label."""
    table = source.once(table_of)
    if {len(cells) for _, cells in table.sample} != {4}:
        return False
    rows = [cells for _, cells in table.spread]
    if any(len(cells) != 4 or cells[0] == cells[2] for cells in rows):
        return False
    pairs = {pair for cells in rows for pair in (tuple(cells[:2]), tuple(cells[2:]))}
    names, labels = ({pair[at] for pair in pairs} for at in range(2))
    tails, heads = ({cells[at] for cells in rows} for at in (0, 2))
    is_joined = not tails.isdisjoint(heads) or len(tails) == 1 < len(rows) == len(heads)
    # Words that pair off one to one are more likely two names of each vertex.
    are_labels = len(labels) < len(names) or all(map(str.isdecimal, names))
    others = {cell for cells in rows if cells != rows[0] for cell in cells}
    if others.isdisjoint(rows[0]) and not rows[0][0].isdecimal():  # a header
        return False
    return len(pairs) == len(names) and is_joined and are_labels


def read(source: Source) -> list[Graph]:
    """The file's one graph."""
    builder, labels = Builder(source), dict[str, str]()
    for line, cells in source.once(table_of):
        if len(cells) != 4 or not all(cells):
            raise source.error(line, f"expected 'A LABEL B LABEL', not {' '.join(cells)[:60]!r}")
        for name, label in (cells[:2], cells[2:]):
            if labels.setdefault(name, label) != label:
                raise source.error(line, f"vertex {name!r} has two labels")
        builder.add_edge(cells[0], cells[2], line)
    if source.options.format is None and source.suffix != ".graph":
        source.warn(
            None,
            "read the four columns as a vertex, its label, a vertex and its label; pass "
            f"{source.options.spell('format', 'peregrine')} to confirm it, or else say which "
            f"columns hold the vertices with {source.options.name_of('columns')}",
        )
    return [builder.graph(list(labels.values()))]
