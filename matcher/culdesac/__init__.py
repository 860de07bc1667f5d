"""Exact subgraph matching in undirected graphs with one label a vertex.

Matching is non-induced unless you pass ``induced=True``: the data graph may have more edges
among the matched vertices than the query has.
"""

from culdesac._algorithm import Algorithm, Matcher, Option, Outcome
from culdesac._api import count, match, match_arrays
from culdesac._errors import InputError, InputWarning, SearchTimeout
from culdesac._formats import read_graph, read_graphs, write_graph
from culdesac._graph import Graph
from culdesac._networkx import from_networkx, to_networkx

__all__ = [
    "Algorithm",
    "Graph",
    "InputError",
    "InputWarning",
    "Matcher",
    "Option",
    "Outcome",
    "SearchTimeout",
    "count",
    "from_networkx",
    "match",
    "match_arrays",
    "read_graph",
    "read_graphs",
    "to_networkx",
    "write_graph",
]
