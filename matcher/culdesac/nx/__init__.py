"""NetworkX's isomorphism module, with a `GraphMatcher` and a `DiGraphMatcher` that use culdesac.

>>> import networkx as nx
>>> from culdesac import nx as isomorphism
>>> isomorphism.GraphMatcher(nx.grid_2d_graph(9, 9), nx.cycle_graph(7)).subgraph_is_monomorphic()
False
"""

from typing import Any

from culdesac._errors import needing

with needing("networkx", "culdesac.nx"):
    from networkx.algorithms import isomorphism as _isomorphism

from culdesac.nx._matchers import DiGraphMatcher, GraphMatcher

__all__ = ["DiGraphMatcher", "GraphMatcher"]


def __getattr__(name: str) -> Any:
    """Every other name, such as `categorical_node_match`, is NetworkX's own."""
    if name.startswith("_"):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(_isomorphism, name)
