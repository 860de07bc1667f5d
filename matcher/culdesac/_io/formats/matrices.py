"""Adjacency matrices: as a table, with or without names, and in Matrix Market through SciPy."""

import io
import re
from collections.abc import Hashable, Sequence
from inspect import signature
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from culdesac._edges import Ints
from culdesac._errors import needing
from culdesac._graph import Graph
from culdesac._io.columns.cells import entry, is_entry
from culdesac._io.columns.corner import Corner, find_corner
from culdesac._io.columns.headings import is_role_heading
from culdesac._io.columns.square import (
    Square,
    Values,
    is_like_adjacency,
    may_be_edges,
    square_at,
    without_totals,
)
from culdesac._io.formats.preamble import is_marked
from culdesac._io.formats.source import Source, parsing
from culdesac._io.formats.table import table_of
from culdesac._io.objects.arrays import is_symmetric, nonzero_entries

_BANNER = re.compile(rb"(?i)\A\s*%%?MatrixMarket")
_SIZES = re.compile(rb"(?m)^[ \t]*([0-9]{1,18})[ \t]+([0-9]{1,18})(?:[ \t]+([0-9]{1,18}))?[ \t]*$")
_BLANK_ROW = re.compile(rb'(?m)^[ "]*[,;\t][ ",;\t]*$')
_TOO_WIDE_FOR_EDGES = 8


class _Matrix(NamedTuple):
    values: Values
    rows: list[str] | None
    columns: list[str] | None


def _corner(source: Source) -> Corner | None:
    return find_corner([cells for _, cells in source.once(table_of).sample])


def _named(source: Source) -> Square | None:
    """The matrix, if it has the same names above it and beside it."""
    if (corner := source.once(_corner)) is None:
        return None
    table = source.once(table_of)
    _check_size(source, table.count_rows(), len(table.sample[corner.row][1]))
    with source.at(None):
        return square_at(corner, (cells for _, cells in table))


def _check_size(source: Source, rows: int, columns: int) -> None:
    if rows * columns > 2 * len(source.text) + 10**6:
        raise source.error(1, "the rows are too short for a matrix")


def _matrix(source: Source) -> _Matrix:
    """Any other matrix. Names are above the columns, left of the rows, both or neither."""
    table = source.once(table_of)
    if not table.sample:
        raise source.error(1, "the file has no rows but comments")
    start = _rows_above([cells for _, cells in table.sample])
    heads = [cells[0] for _, cells in table][start:]
    top, width = table.sample[start][1], max(len(cells) for _, cells in table.spread[start:])
    has_corner = not top[0] and len(set(top)) == len(top) and len(set(heads)) == len(heads)
    has_top = not all(map(is_entry, top[1:])) or has_corner
    has_top = has_top or (len(heads) == width + 1 and len(set(top)) == width > 2)
    has_left = not all(map(is_entry, heads[1:])) or has_corner
    has_left = has_left or (not has_top and len(heads) == width - 1 == len(set(heads)) > 2)
    columns = (top[1:] if has_left and len(top) == width else top) if has_top else None
    size = width - has_left if columns is None else len(columns)
    _check_size(source, len(heads), size)
    values = np.zeros((len(heads) - has_top, size), np.float32)
    for at, (line, cells) in enumerate(islice(table, start + has_top, None)):
        entries = np.fromiter(map(entry, cells[has_left:]), np.float32)
        is_short = len(entries) < size and table.delimiter == " "
        if len(entries) > size or np.isnan(entries).any() or is_short:
            raise source.error(line, f"expected a matrix row of {size:,} numbers")
        values[at, : len(entries)] = entries
    rows = heads[has_top:] if has_left else None
    if rows and columns and len(rows) == size > 2 and not values.diagonal().any():
        columns = None if _only_numbers(columns) else columns
        rows = None if columns and _only_numbers(rows) else rows
    return _Matrix(values, rows, columns)


def _rows_above(sample: list[list[str]]) -> int:
    """How many rows of a title, or of the matrix's size, stand above it."""
    width = len(sample[-1]) if sample[3:] else 0
    is_title = (
        len(cells) < width - 1 and (cells == [str(width)] or not is_entry(cells[-1]))
        for cells in sample
    )
    return next((at for at, found in enumerate(is_title) if not found), 0)


def _only_numbers(names: list[str]) -> bool:
    """Whether these are what R and pandas put in place of names."""
    numbers = [name.lstrip("VX") for name in names]
    return any(numbers == list(map(str, range(first, len(names) + first))) for first in (0, 1))


def fits(source: Source) -> bool:
    """Whether the table is a square of numbers that is named, or shaped, as a matrix is."""
    table = source.once(table_of)
    if is_marked(table):
        return False
    if source.once(_corner):  # If it has a fault, the reader will say which.
        square = source.once(_named) if source.passes(_named) else None
        return not (square and may_be_edges(square))
    sample = [cells for _, cells in table.sample]
    start, width = _rows_above(sample), max(map(len, sample), default=0)
    is_numeric = all(is_entry(cell) for cells in sample[start + 1 :][:9] for cell in cells[1:])
    if width < 2 or len(sample) - start > width + 1 or not is_numeric or not source.passes(_matrix):
        return False
    values, rows, columns = source.once(_matrix)
    if not any(cells[0] for cells in sample) or (len(sample[-1]) == 1 and "0" in sample[-2]):
        return False  # An empty column or a footnote would pass for a vertex.
    is_binary = bool(np.isin(values, (0, 1)).all())
    is_headed = sum(map(is_role_heading, columns or ())) > 1
    if values.shape[0] != values.shape[1] or (rows and columns) or (is_headed and not is_binary):
        return False
    if len(values) <= 2:  # Two pairs are two edges, and are only in doubt if that matters.
        is_bare = values.size == 4 and not (rows or columns)
        return is_binary and is_bare and values.tolist() != [[0, 1], [1, 0]]
    is_full = all(len(cells) == width and all(cells) for cells in sample)
    if not rows and not all(map(all, sample)) and _BLANK_ROW.search(source.text):
        return False  # The row of a vertex without edges has vanished.
    has_ends = not (values[:, :2] % 1).any() and (values[:, 2:] % 1).astype(bool).mean() > 0.5
    is_wide = len(values) >= _TOO_WIDE_FOR_EDGES and is_full and not (columns or has_ends)
    return is_wide or is_like_adjacency(values)


def read(source: Source) -> list[Graph]:
    """Any entry but 0 is an edge. Rows and columns that differ in name or number are two sides."""
    square = source.once(_named)
    if square is None or (square.doubt and source.options.format and source.passes(_matrix)):
        values, rows, columns = source.once(_matrix)
        if (rows and columns) or values.shape[0] != values.shape[1]:
            sides = rows or range(len(values)), columns or range(values.shape[1])
            return [_two_sided(source, _entries(source, values), *sides)]
        square = Square(rows or columns or range(len(values)), values)
    names, values, doubt = without_totals(square)
    if doubt:
        source.warn(None, doubt)
    return [_square(source, _entries(source, values), names)]


def _entries(source: Source, values: Values) -> Ints:
    if len(values) > 2 and values.all() and len(np.unique(values)) > 2:
        source.warn(None, "no entry is 0, so every pair is joined; set the weak entries to 0")
    source.keep_weights(values[values != 0])
    return np.argwhere(values).astype(np.int32)


def _square(source: Source, entries: Ints, names: Sequence[Hashable]) -> Graph:
    if not isinstance(names, range) and len(set(names)) < len(names):
        raise source.error(None, "two rows or two columns of the matrix have the same name")
    if not is_symmetric(entries):
        source.note_direction(True, None)
    return source.graph_of_lists(names if isinstance(names, range) else tuple(names), entries)


def _two_sided(
    source: Source, entries: Ints, rows: Sequence[Hashable], columns: Sequence[Hashable]
) -> Graph:
    names = (*rows, *columns)
    if len(set(map(str, names))) < len(names):
        names = (*(f"left:{name}" for name in rows), *(f"right:{name}" for name in columns))
    if len(set(names)) < len(names):
        raise source.error(None, "two rows or two columns of the matrix have the same name")
    if source.options.format is None:
        source.warn(None, "the rows and the columns of the matrix differ, so they are two sides")
    return source.graph_of_lists(names, entries + np.array([0, len(rows)], np.int32))


def read_market(source: Source) -> list[Graph]:
    """Vertices count from 1. A matrix that is not symmetric holds arcs, from row to column."""
    with needing("scipy", f"{source.name}: Matrix Market"):
        from scipy.io import mmread
        from scipy.sparse import coo_array
    text = _BANNER.sub(b"%%MatrixMarket", source.text, 1)
    if not (sizes := _SIZES.search(text)):
        raise source.error(1, "expected a line with the numbers of rows, columns and entries")
    rows, columns = map(int, sizes.groups()[:2])
    source.checked_count(None, rows if rows == columns else rows + columns)
    has_words = text[sizes.end() :].translate(None, b"0123456789 \t\n+-.eEnaNifI")
    if int(sizes[3] or rows * columns // 3) > len(text) or has_words:
        raise source.error(
            None, "the entries are fewer than declared, or no numbers; is it cut off?"
        )
    # SciPy has this keyword from 1.15, and from 1.18 warns if it is left out.
    keywords: Any = {"spmatrix": False} if "spmatrix" in signature(mmread).parameters else {}
    with parsing(source):
        matrix = coo_array(mmread(io.BytesIO(text + b"\n"), **keywords))
    entries = nonzero_entries(matrix)
    source.keep_weights(matrix.data[np.nan_to_num(matrix.data) != 0])
    if len(entries) < matrix.nnz:
        source.warn(None, "entries that are listed with the value 0 were read as no edges")
    if rows != columns:
        return [_two_sided(source, entries, range(1, rows + 1), range(1, columns + 1))]
    return [_square(source, entries, range(1, rows + 1))]
