"""Arrays of numbers: NumPy's .npy, and PyTorch Geometric's `edge_index` of two rows as text."""

import io
import math

import numpy as np
from numpy.lib import format as npy

from culdesac._graph import Graph
from culdesac._io.columns.square import is_like_adjacency
from culdesac._io.formats.builder import Builder
from culdesac._io.formats.source import Source, parsing
from culdesac._io.formats.table import as_cell, table_of
from culdesac._io.objects.arrays import array_parts, dense_parts

_LONG_ROW = 5  # Shorter ones may be two edges with their weights.


def _two_rows(source: Source) -> list[list[str]] | None:
    """The two rows of whole numbers, less the numbering that pandas puts around them."""
    rows = [cells for _, cells in source.once(table_of).sample]
    if len(rows) == 3 and list(filter(None, rows[0])) == list(
        map(str, range(len(rows[1]) - (not rows[0][0])))
    ):
        rows = [cells[not rows[0][0] :] for cells in rows[1:]]
    if len(rows) != 2 or len(rows[0]) != len(rows[1]):
        return None
    try:
        numbers = [[int(c) if c.isdecimal() else float(c) for c in cells] for cells in rows]
    except ValueError:
        return None
    are_whole = all(number >= 0 and number % 1 == 0 for row in numbers for number in row)
    return [[str(int(number)) for number in row] for row in numbers] if are_whole else None


def edge_index_fits(source: Source) -> bool:
    """Whether there are two long rows, which share names and are more than 0 and 1."""
    tails, heads = source.once(_two_rows) or ([], [])
    loops = sum(map(str.__eq__, tails, heads))
    is_varied = len({*tails, *heads}) > 2 and len(set(zip(tails, heads, strict=True))) > 0.9 * len(
        tails
    )
    return (
        len(tails) >= _LONG_ROW
        and is_varied
        and len(set(tails) & set(heads)) > loops / 2
        and 2 * loops < len(tails)
    )


def read_edge_index(source: Source) -> list[Graph]:
    """Each column is an edge."""
    if (rows := source.once(_two_rows)) is None:
        raise source.error(1, "expected two rows of whole numbers, of equal length")
    builder = Builder(source)
    for tail, head in zip(*rows, strict=True):
        builder.add_edge(tail, head, 1)
    return [builder.graph()]


def read_npy(source: Source) -> list[Graph]:
    """Two columns or two rows are edges, and a square is an adjacency matrix."""
    array, options = _loaded(source), source.options
    if array.ndim != 2 or array.dtype.kind not in "biufU":
        raise source.error(
            None, f"expected a table or a matrix, not {array.dtype} of shape {array.shape}"
        )
    (height, width), is_numeric = array.shape, array.dtype.kind != "U"
    if options.columns is not None:
        if len(options.columns) != 2 or not set(options.columns) <= set(range(1, width + 1)):
            raise source.error(None, f"name two columns by their numbers from 1 to {width:,}")
        pairs = array[:, [int(column) - 1 for column in options.columns]]
    elif height == width > 2 and is_numeric and (width > 4 or is_like_adjacency(array)):
        pairs = None
    elif 2 in array.shape:
        pairs = array if width == 2 else array.T
        if max(array.shape) < _LONG_ROW and height == 2:
            part = "row" if width == 2 else "column"
            source.warn(None, f"an array this small is ambiguous; each {part} was read as an edge")
    else:
        raise source.error(
            None,
            f"an array of shape {array.shape} is neither pairs nor clearly a square matrix; say "
            f"which columns hold the vertices with {options.name_of('columns')}",
        )
    if pairs is None:
        parts = dense_parts(array, range(height))
        source.ignore_weights(array[tuple(parts.ends.T)])
        if parts.directed:
            source.note_direction(True, None)
        return [source.graph_of_lists(parts.vertices, parts.ends)]
    if pairs.dtype.kind in "bf" and (pairs % 1 != 0).any():
        raise source.error(None, "the array holds fractions or NaN, which name no vertices")
    parts = array_parts(pairs.astype(np.int64) if pairs.dtype.kind in "bf" else pairs, True)
    return [source.graph_of_lists(parts.vertices, parts.ends)]


def as_text(source: Source) -> bytes:
    """An .npy file of labels, as a label table."""
    source.format = "npy"
    rows = np.atleast_1d(_loaded(source)).tolist()
    cells = (row if isinstance(row, list) else [row] for row in rows)
    return "".join("\t".join(map(as_cell, row)) + "\n" for row in cells).encode()


def _loaded(source: Source) -> np.ndarray:
    """`np.load` would allocate whatever the header declares. Pickled objects are never loaded."""
    stream = io.BytesIO(source.text)
    with parsing(source):
        is_first = npy.read_magic(stream) == (1, 0)
        shape, is_fortran, dtype = (
            npy.read_array_header_1_0 if is_first else npy.read_array_header_2_0
        )(stream)
        values = np.frombuffer(source.text, dtype, math.prod(shape), stream.tell())
        return values.reshape(shape, order="F" if is_fortran else "C")
