"""pandas DataFrames, which are read as the same table in a file would be, but keep their values."""

import warnings
from collections.abc import Hashable, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from culdesac._columns import Makers
from culdesac._edges import Ints
from culdesac._errors import InputError, InputWarning
from culdesac._io.columns.cells import normalised
from culdesac._io.columns.corner import find_corner
from culdesac._io.columns.edge_list import Kind, edge_list, kind_of
from culdesac._io.columns.evidence import Choice, find_ends
from culdesac._io.columns.layout import Layout, layout_of, zeros_may_be_gaps
from culdesac._io.columns.sample import Sample
from culdesac._io.columns.square import Square, may_be_edges, square_at, without_totals
from culdesac._io.objects.arrays import ambiguous_square, array_parts, dense_parts
from culdesac._io.objects.parts import DEFAULT_EDGE_LABEL, Parts, with_gaps_as_none
from culdesac._io.values import typed
from culdesac._labels import Coded, recoded

_SAMPLE_ROWS, _FIRST_ROWS = 20_000, 200
_OTHER_SHAPES = {
    "matrix": "if it is one, give its index the names of its columns",
    "transposed": "pass frame.T if each column is an edge",
    "vertices": "if it lists the vertices, a column of it can be the labels of a Graph",
}


def frame_parts(frame: Any, label: str | None, edge_label: str | None) -> Parts:
    """The column `edge_label`, if there is one, holds the edge labels."""
    if (matrix := _matrix_parts(frame)) is not None:
        return matrix
    if label is None and edge_label is DEFAULT_EDGE_LABEL:
        edge_label = None
    layout, wants_labels = _layout(frame, edge_label), edge_label is not None
    declared: dict[Hashable, Any] = {}
    is_edge = frame.iloc[:, list(layout.ends)].notna().all(axis=1).to_numpy()
    if layout.declares:
        columns = (frame.iloc[~is_edge, at] for at in layout.declares)
        declared, frame = dict(zip(*map(_values, columns), strict=True)), frame[is_edge]
    elif not is_edge.all():
        row = frame.index[~is_edge].tolist()[0]
        raise InputError(f"row {row!r} lacks a vertex; drop such rows with dropna")
    kinds, codes = _kinds(frame, layout)
    ignored = layout.ignored
    if any(len(kind.labels) > 1 for kind in kinds):
        rivals = sorted({at for kind in kinds for at in kind.labels.values()})
        ignored += tuple(layout.headings[at] for at in rivals)
        kinds = [kind._replace(labels={}) for kind in kinds]
    found, remarks = edge_list(layout, _names(frame, layout), kinds, codes)
    directions = {kind.is_arc for kind in kinds} - {None}
    for remark in remarks:
        _warn(f"{remark}; to take the names as they are, pass the two columns as an array")
    if len(directions) > 1:
        _warn("some rows are marked as directed and some as undirected; the marks were ignored")
    names, places = found.labels
    is_labelled = wants_labels and any(name is not None for name in names)
    labels = found.declare(declared) if declared else None
    return Parts(
        found.vertices,
        found.ends,
        directions == {True} or bool(layout.declares),
        None if label is None else labels,
        list(map(names.__getitem__, places.tolist())) if is_labelled else None,
        is_edge_list=True,
        edge_attributes=ignored * wants_labels,
        unusable=tuple(name for name in ignored if is_labelled or name not in layout.headings),
        kept=is_edge if layout.declares else found.kept,
        edge_data=_columns(frame if found.kept is None else frame[found.kept], layout.ends),
    )


def vertex_columns(table: Any, vertices: Sequence[Hashable]) -> Makers:
    """Those of a DataFrame that is indexed by vertex."""
    rows = {as_name(name): row for row, name in enumerate(table.index.tolist())}
    if len(rows) < len(table):
        raise InputError("the DataFrame of labels has two rows for one vertex")
    if strays := [name for name in vertices if as_name(name) not in rows]:
        raise InputError(f"vertex {strays[0]!r} is not in the index of the DataFrame of labels")
    return _columns(table.take([rows[as_name(name)] for name in vertices]))


def _columns(frame: Any, left_out: Sequence[int] = ()) -> Makers:
    def array(column: Any) -> NDArray[Any]:
        is_plain = isinstance(column.dtype, np.dtype) and column.dtype.kind != "O"
        return np.asarray(column) if is_plain else typed(with_gaps_as_none(column))

    kept = (at for at in range(frame.shape[1]) if at not in left_out)
    return {frame.columns[at]: partial(array, frame.iloc[:, at].copy()) for at in kept}


def as_name(value: Hashable) -> Hashable:
    """Text loses its padding, as it does in a file."""
    if not isinstance(value, str):
        return value
    return (value if value.isascii() else normalised(value)).strip() or value


def _warn(message: str) -> None:
    warnings.warn(message, InputWarning, 8)


def _heading(name: Hashable) -> str:
    """pandas makes one up for a column that had none."""
    return "" if str(name).startswith("Unnamed: ") else str(name)


def _values(column: Any) -> list[Hashable]:
    return list(map(as_name, with_gaps_as_none(column)))


def _texts(frame: Any) -> list[list[str]]:
    cells = frame.to_numpy(object, copy=True)
    cells[frame.isna().to_numpy()] = ""
    return [[str(cell).strip() for cell in row] for row in cells.tolist()]


def _matrix_parts(frame: Any) -> Parts | None:
    index, columns = frame.index, frame.columns
    is_square = len(index) == len(columns) > 0 and index.is_unique and set(index) == set(columns)
    if is_square and all(dtype.kind in "biuf" for dtype in frame.dtypes):
        if list(index) != list(range(len(index))) or list(index) != list(columns):
            return _square_parts(Square(list(index), frame[index].to_numpy(float, na_value=0)))
        if len(frame) == 2:
            raise ambiguous_square()
        return array_parts(frame.to_numpy(float, na_value=0))

    def cells(part: Any) -> list[list[str]]:
        """The table as it would be saved, with the innermost names above it and beside it."""
        above, beside = (map(str, each.get_level_values(-1)) for each in (columns, part.index))
        rows = zip(beside, _texts(part), strict=True)
        top = ["", *(_heading(name).strip() for name in above)]
        return [top if top[-1] else top[:-1], *([name.strip(), *row] for name, row in rows)]

    corner = find_corner(cells(frame[:_FIRST_ROWS])) if len(frame) < 9 * len(columns) else None
    if corner is None or may_be_edges(square := square_at(corner, cells(frame))):
        return None
    own = frame.iloc[:, corner.column - 1] if corner.column else index.get_level_values(-1)
    values = {str(value): value for value in _values(own)}
    return _square_parts(square._replace(names=[values.get(name, name) for name in square.names]))


def _square_parts(square: Square) -> Parts:
    names, values, doubt = without_totals(square)
    if doubt:
        _warn(doubt)
    return dense_parts(values, tuple(names))


def _layout(frame: Any, edge_label: str | None) -> Layout:
    names = list(frame.columns)
    if len(names) < 2:
        raise InputError("a DataFrame of edges needs two columns; reset_index makes the index one")
    rows = _texts(frame.iloc[:: len(frame) // _SAMPLE_ROWS + 1])
    headings = [] if names == list(range(len(names))) else list(map(_heading, names))
    choice = find_ends(sample := Sample(headings, rows, len(names)))
    if choice.ends is None:
        raise InputError(_with_advice(choice, names))
    if choice.doubt:
        _warn(_with_advice(choice, names))
    others = {name: at for at, name in enumerate(names) if at not in choice.ends}
    if edge_label not in (None, *others) and edge_label is not DEFAULT_EDGE_LABEL:
        raise InputError(f"the DataFrame has no column {edge_label!r}; edge_label=None ignores it")
    layout = layout_of(sample, choice, others.get(edge_label))
    if edge_label not in others and zeros_may_be_gaps(layout, rows):
        _warn("rows with the value 0 were read as edges; drop those rows, or else that column")
    return layout


def _with_advice(choice: Choice, names: list[Hashable]) -> str:
    other = f"{_OTHER_SHAPES[choice.shape]}, or else " if choice.shape else ""
    pair = choice.advised or choice.ends
    example = f", such as frame[{[names[at] for at in pair]!r}].to_numpy()" if pair else ""
    return f"{choice.doubt}; {other}pass the two columns that hold the ends as an array{example}"


def _names(frame: Any, layout: Layout) -> Coded:
    """One stray word turns a column of numbers into text, so 7 and "7" are one vertex."""
    import pandas as pd

    codes, values = pd.factorize(frame.iloc[:, list(layout.ends)].to_numpy(object).ravel())
    names = list(map(as_name, values.tolist()))
    if any(isinstance(name, str) for name in names):
        numbers: dict[Hashable, int] = {str(name): name for name in names if isinstance(name, int)}
        names = [numbers.get(name, name) for name in names]
    return recoded(names, codes.astype(np.int32))


def _kinds(frame: Any, layout: Layout) -> tuple[list[Kind], Ints]:
    """What the distinct rows of the columns with roles say, and each row's place among those."""
    import pandas as pd

    columns, codes = [frame.iloc[:, at] for at, _ in layout.roles], np.zeros(len(frame), np.intp)
    for column in columns:
        places, values = pd.factorize(column, use_na_sentinel=False)
        codes = pd.factorize(codes * len(values) + places)[0]
    firsts = np.unique(codes, return_index=True)[1]
    cells = [_values(column.iloc[firsts]) for column in columns]
    kinds = [kind_of(layout, [each[at] for each in cells]) for at in range(len(firsts))]
    return kinds, codes.astype(np.int32)
