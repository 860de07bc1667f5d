"""NumPy arrays and SciPy's sparse matrices: lists of pairs, and adjacency matrices."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from culdesac._edges import Ints
from culdesac._errors import InputError
from culdesac._io.columns.square import is_like_adjacency
from culdesac._io.objects.parts import Parts, numbered

_AS_MATRIX = "scipy.sparse.csr_array(array)"


def array_parts(array: NDArray[Any], is_given_as_edges: bool = False) -> Parts:
    """Two columns are pairs, and a square is an adjacency matrix."""
    array = np.asarray(array)
    is_square = array.ndim == 2 and len(array) == array.shape[1] and array.dtype.kind in "biuf"
    if is_square and len(array) == 2 and not is_given_as_edges:
        raise ambiguous_square()
    if array.ndim == 2 and array.shape[1] == 2:
        return _pairs(array)
    if is_square and 2 < len(array) <= 4 and not is_like_adjacency(array):
        raise InputError(
            f"a {len(array)} by {len(array)} array may be weighted edges or an adjacency matrix; "
            f"pass array[:, :2] for edges, or {_AS_MATRIX} for a matrix"
        )
    if is_square:
        return dense_parts(array, range(len(array)))
    advice = "array[:, :2]" + " or, if they are its rows, array.T" * (array.shape[:1] == (2,))
    raise InputError(
        f"an array of shape {array.shape} is neither a pair of vertices per row nor a square "
        f"matrix; pass the two columns that hold the ends, such as {advice}"
    )


def ambiguous_square() -> InputError:
    return InputError(
        "a 2 by 2 array may be two edges or an adjacency matrix; "
        f"pass culdesac.Graph(array.tolist()) for edges, or {_AS_MATRIX} for a matrix"
    )


def _pairs(array: NDArray[Any]) -> Parts:
    if array.dtype.kind == "f" and np.isnan(array).any():
        raise InputError("the array holds NaN, which names no vertex; drop those rows")
    if array.dtype.kind not in "iuf" or len(array) < 1000:
        return numbered(array.tolist())
    names, firsts, places = np.unique(array.ravel(), return_index=True, return_inverse=True)
    order = np.argsort(firsts)
    ends = np.argsort(order).astype(np.int32)[places].reshape(-1, 2)
    return Parts(tuple(names[order].tolist()), ends, is_edge_list=True)


def dense_parts(square: NDArray[Any], names: Sequence[Hashable]) -> Parts:
    """Any entry but 0 and NaN is an edge."""
    values = np.nan_to_num(square)
    return matrix_parts(np.argwhere(values).astype(np.int32), names, values[values != 0])


def sparse_parts(matrix: Any) -> Parts:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(
            f"an adjacency matrix is square, not of shape {matrix.shape}; if its rows and columns "
            "are different vertices, pass scipy.sparse.bmat([[None, matrix], [matrix.T, None]])"
        )
    values = np.nan_to_num(matrix.tocoo().data)
    return matrix_parts(nonzero_entries(matrix), range(matrix.shape[0]), values[values != 0])


def nonzero_entries(matrix: Any) -> Ints:
    """The row and the column of each entry of a sparse matrix that is not 0 or NaN."""
    entries = matrix.tocoo()
    kept = np.nan_to_num(entries.data) != 0
    return np.stack([entries.row[kept], entries.col[kept]], 1).astype(np.int32, copy=False)


def matrix_parts(entries: Ints, names: Sequence[Hashable], values: NDArray[Any]) -> Parts:
    """A matrix that is not symmetric holds arcs, from row to column. Each entry has a value."""
    parts = Parts(names, np.ascontiguousarray(entries), not is_symmetric(entries))
    weights = ("weight",) if np.count_nonzero(values == 1) < len(entries) else ()
    return parts._replace(
        edge_attributes=weights, unusable=weights, edge_data={"weight": values.view}
    )


def is_symmetric(pairs: Ints) -> bool:
    """Whether each pair is also listed the other way round."""
    there, back = (pairs[:, side].astype(np.int64) << 32 | pairs[:, 1 - side] for side in (0, 1))
    there.sort()
    back.sort()
    return np.array_equal(*(keys[np.diff(keys, prepend=-1) != 0] for keys in (there, back)))
