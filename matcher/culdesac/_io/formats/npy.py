"""NumPy's .npy: an array of edges, an adjacency matrix, or labels."""

import io
import math
from typing import Any

import numpy as np
from numpy.lib.format import read_array_header_1_0, read_array_header_2_0, read_magic
from numpy.typing import NDArray

from culdesac._graph import Graph
from culdesac._io.columns.square import is_like_adjacency
from culdesac._io.formats.source import Source, parsing
from culdesac._io.formats.table import as_cell
from culdesac._io.objects.arrays import array_parts, dense_parts

_SMALL = 4  # So few rows and columns may be edges with their weights.


def read(source: Source) -> list[Graph]:
    """Two columns or two rows are edges, and a square is an adjacency matrix."""
    array = _loaded(source)
    if array.ndim != 2 or array.dtype.kind not in "biufU":
        kind = f"{array.dtype} of shape {array.shape}"
        raise source.error(None, f"expected an array of edges or a matrix, not {kind}")
    size, is_told = len(array), source.options.columns is not None
    is_square = size == array.shape[1] > 2 and array.dtype.kind != "U" and not is_told
    if is_square and (size > _SMALL or is_like_adjacency(array)):
        parts = dense_parts(array, range(size))
        source.keep_weights(array[tuple(parts.ends.T)])
        if parts.directed:
            source.note_direction(True, None)
    else:
        parts = array_parts(_pairs(source, array), is_given_as_edges=True)
    return [source.graph_of_lists(parts.vertices, parts.ends)]


def _pairs(source: Source, array: NDArray[Any]) -> NDArray[Any]:
    (height, width), columns = array.shape, source.options.columns
    if columns is not None:
        if len(columns) != 2 or not set(columns) <= set(range(1, width + 1)):
            raise source.error(None, f"name two columns by their numbers from 1 to {width:,}")
        array = array[:, [int(column) - 1 for column in columns]]
    elif 2 not in array.shape:
        raise source.error(
            None,
            f"an array of shape {array.shape} is neither pairs nor clearly a square matrix; say "
            f"which columns hold the vertices with {source.options.name_of('columns')}",
        )
    elif height == 2:
        part, array = ("row", array) if width == 2 else ("column", array.T)
        if width <= _SMALL:
            source.warn(None, f"an array this small is ambiguous; each {part} was read as an edge")
    if array.dtype.kind not in "bf":
        return array
    if not (np.abs(array) < 2.0**63).all() or (array % 1).any():
        raise source.error(None, "the array holds fractions or NaN, which name no vertices")
    return array.astype(np.int64)


def as_label_table(source: Source) -> bytes:
    """The array as text."""
    source.format = "npy"
    rows = np.atleast_1d(_loaded(source)).tolist()
    cells = (row if isinstance(row, list) else [row] for row in rows)
    return "".join("\t".join(map(as_cell, row)) + "\n" for row in cells).encode()


def _loaded(source: Source) -> NDArray[Any]:
    """`np.load` would allocate whatever the header declares. Pickled objects are never loaded."""
    stream = io.BytesIO(source.text)
    with parsing(source):
        header = read_array_header_1_0 if read_magic(stream) == (1, 0) else read_array_header_2_0
        shape, is_fortran, dtype = header(stream)
        if max(shape, default=0) > len(source.text):
            raise ValueError(f"the file is too short for the shape {shape}")
        values = np.frombuffer(source.text, dtype, math.prod(shape), stream.tell())
        return values.reshape(shape, order="F" if is_fortran else "C")
