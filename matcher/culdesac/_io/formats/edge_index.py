"""PyTorch Geometric's `edge_index` as text: two rows, in which each column is an edge."""

import re

from culdesac._graph import Graph
from culdesac._io.formats.builder import Builder
from culdesac._io.formats.source import Source
from culdesac._io.formats.table import table_of

_WHOLE = re.compile(r"[0-9]{1,18}|[0-9]{1,15}\.[0-9]+(e\+[01][0-9])?")  # also as NumPy prints them
_LONG_ROW = 5  # Shorter ones may be two edges with their weights.


def _edges(source: Source) -> list[tuple[str, ...]]:
    """The columns, less the numbers that pandas puts around them; none in any other table."""
    rows = [cells for _, cells in source.once(table_of).sample]
    if len(rows) == 3:
        indent = int(not rows[0][0])
        if rows[0][indent:] == list(map(str, range(len(rows[1]) - indent))):
            rows = [cells[indent:] for cells in rows[1:]]
    if len(rows) != 2 or len(rows[0]) != len(rows[1]):
        return []
    if not all(_WHOLE.fullmatch(cell) and float(cell).is_integer() for cell in rows[0] + rows[1]):
        return []
    names = ([cell if cell.isdecimal() else f"{float(cell):.0f}" for cell in row] for row in rows)
    return list(zip(*names, strict=True))


def fits(source: Source) -> bool:
    """Whether the columns are distinct pairs: many that share names, or each in both directions."""
    edges = source.once(_edges)
    pairs = {(tail, head) for tail, head in edges if tail != head}
    tails, heads = ({pair[side] for pair in pairs} for side in range(2))
    is_mirrored = len(edges) > 2 and pairs == {pair[::-1] for pair in edges}
    is_long = len(edges) >= _LONG_ROW and not tails.isdisjoint(heads)
    return 2 * len(pairs) > len(edges) and len(tails | heads) > 2 and (is_long or is_mirrored)


def read(source: Source) -> list[Graph]:
    """The file's one graph."""
    builder = Builder(source)
    if not (edges := source.once(_edges)):
        raise source.error(1, "expected two rows of whole numbers, of equal length")
    for tail, head in edges:
        builder.add_edge(tail, head, 1)
    return [builder.graph()]
