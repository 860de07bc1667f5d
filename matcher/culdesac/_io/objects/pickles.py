"""A graph's pickled state. Its length tells its version, and every version opens."""

import pickle
import warnings
from collections.abc import Callable, Hashable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from culdesac._columns import Columns, Given
from culdesac._edges import NO_LOOPS, Edges
from culdesac._errors import InputError, InputWarning
from culdesac._graph import Arrays, Graph
from culdesac._io.notation import unpickled_origin


def unpickled(state: tuple[Any, ...]) -> Arrays:
    """The first three items."""
    if len(state) == 2:  # The first release had no directions and no edge labels.
        (*vertices, ends, looped), from_text = state
        loops = np.array([(at, 0) for at in looped], np.int32) if looped else NO_LOOPS
        state = vertices, Edges(ends, loops=loops), ("graph" if from_text else None,)
    (names, label_names, label_codes), edges, origin = state
    return names, label_names, label_codes, Edges(*edges), unpickled_origin(origin)


def pickled_given(graph: Graph) -> tuple[object, ...]:
    """A fourth item, unless the graph has no columns and its edges were given as they are kept."""
    if graph._given is None:
        return ()
    try:
        ends, codes, of_vertices, of_edges = graph._given()
    except InputError as error:
        warnings.warn(f"the graph is pickled without its columns: {error}", InputWarning, 3)
        return (str(error),)
    is_as_kept = graph._edges.codes is None and np.array_equal(ends, graph._edges.with_loops()[0])
    if is_as_kept and not (of_vertices or of_edges):
        return ()
    return ((ends, codes, _storable(of_vertices), _storable(of_edges)),)


def _storable(columns: Columns) -> dict[Hashable, NDArray[Any]]:
    """Another library's attributes may hold anything, and must not stop a graph's pickling."""
    kept = {}
    for name, column in columns.items():
        try:
            if column.dtype.hasobject and not set(map(type, column)) <= {str, type(None)}:
                pickle.dumps(column)
            kept[name] = column
        except (pickle.PicklingError, AttributeError, TypeError):
            warnings.warn(f"the graph is pickled without its column {name!r}", InputWarning, 4)
    return kept


def unpickled_given(stored: Any = None) -> Given | Callable[[], Given] | None:
    if not isinstance(stored, tuple):
        return partial(_refuse, stored) if stored else None
    ends, codes, *tables = stored
    columns = (Columns({name: array.view for name, array in one.items()}) for one in tables)
    return Given(ends, codes, *columns)


def _refuse(reason: str) -> Given:
    raise InputError(f"the graph was pickled without its columns: {reason}")
