"""Exact subgraph matching in graphs with labels, directions and constraints.

Matching is non-induced unless you pass ``induced=True``: the data graph may have more edges
among the matched vertices than the query has.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from culdesac._algorithm import Algorithm, Matcher, Option, Outcome
    from culdesac._api import contains, count, match, match_arrays, match_table
    from culdesac._choices import AnyOf, NoneOf
    from culdesac._collection.api import search
    from culdesac._collection.collection import Collection, read_collection
    from culdesac._counting.sampling.estimating import ApproximateCount
    from culdesac._counts import approximate_count, census, count_by_vertex, orbits, sample
    from culdesac._errors import InputError, InputWarning, SearchTimeout
    from culdesac._graph import Graph
    from culdesac._io.formats import read_graph, read_graphs, write_graph
    from culdesac._io.networkx import from_networkx, to_networkx
    from culdesac._labels import ANY
    from culdesac._registry import algorithms, build_info

__all__ = [
    "ANY",
    "Algorithm",
    "AnyOf",
    "ApproximateCount",
    "Collection",
    "Graph",
    "InputError",
    "InputWarning",
    "Matcher",
    "NoneOf",
    "Option",
    "Outcome",
    "SearchTimeout",
    "algorithms",
    "approximate_count",
    "build_info",
    "census",
    "contains",
    "count",
    "count_by_vertex",
    "from_networkx",
    "match",
    "match_arrays",
    "match_table",
    "orbits",
    "read_collection",
    "read_graph",
    "read_graphs",
    "sample",
    "search",
    "to_networkx",
    "write_graph",
]

_HOMES = (
    "_errors",
    "_choices",
    "_labels",
    "_graph",
    "_algorithm",
    "_registry",
    "_io.networkx",
    "_io.formats",
    "_api",
    "_collection.api",
    "_collection.collection",
    "_counts",
)

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """Load a public name on first use: NumPy alone can take a quarter of a second."""
        if name == "nx":
            return _import_module(f"{__name__}.nx")
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        modules = (_import_module(f"{__name__}.{home}") for home in _HOMES)
        globals()[name] = next(getattr(each, name) for each in modules if hasattr(each, name))
        return globals()[name]

    def __dir__() -> list[str]:
        return list(__all__)
