"""NetworkX's classes with another `match`, which all their methods search through."""

from collections.abc import Hashable, Iterator
from contextlib import closing, suppress
from typing import Any

import numpy as np
from networkx.algorithms import isomorphism

from culdesac._api import batches_of
from culdesac._features import MAX_QUERY_SIZE
from culdesac._graph import Graph
from culdesac._registry import DEFAULT_ALGORITHM
from culdesac._request import Request
from culdesac.nx._conversion import converted
from culdesac.nx._loops import mappings
from culdesac.nx._small import SMALL, small_search

Mappings = Iterator[dict[Hashable, Hashable]]

_STEPS = ("candidate_pairs_iter", "semantic_feasibility", "syntactic_feasibility")


class _Matcher:
    _theirs: Any  # the class of NetworkX
    G1: Any
    G2: Any
    core_1: dict[Hashable, Hashable]
    node_match: Any
    edge_match: Any
    test: str

    def match(self) -> Mappings:
        """Yield each mapping from nodes of `G1` to those of `G2`."""
        found = None if self.core_1 else self._search()  # NetworkX's search calls this too.
        return self._theirs.match(self) if found is None else self._noting(found)

    def _search(self) -> Mappings | None:
        """None if it is left to NetworkX."""
        given, induced = (self.G1, self.G2, self.node_match, self.edge_match), self.test != "mono"
        if not self._is_usual():
            return None
        if len(self.G2) > len(self.G1):
            return iter(())
        if len(self.G1) <= SMALL:
            return small_search(*given, induced)
        with suppress(Exception):  # A callback may fail on a pair that NetworkX never tries.
            return _embeddings(*converted(*given, induced), induced)
        return None

    def _noting(self, found: Mappings) -> Mappings:
        for mapping in found:
            self.mapping = mapping
            yield mapping

    def _is_usual(self) -> bool:
        """Whether the search is only for a subgraph, by steps that no subclass has changed."""
        size = len(self.G2)
        return (
            0 < size <= MAX_QUERY_SIZE
            and (self.test != "graph" or size == len(self.G1))
            and not (self.G1.is_multigraph() or self.G2.is_multigraph())
            and self.G1.is_directed() == self.G2.is_directed() == isinstance(self, DiGraphMatcher)
            and vars(self).keys().isdisjoint(_STEPS)
            and all(getattr(type(self), step) is getattr(self._theirs, step) for step in _STEPS)
        )


def _embeddings(data: Graph, query: Graph, induced: bool) -> Mappings:
    with closing(batches_of(data, query, Request(induced), DEFAULT_ALGORITHM)) as batches:
        for batch in batches:
            yield from mappings(np.ascontiguousarray(batch), data.vertices, query.vertices)


class GraphMatcher(_Matcher, isomorphism.GraphMatcher):  # type: ignore[misc]
    """`networkx.algorithms.isomorphism.GraphMatcher`, with the same mappings in another order."""

    _theirs = isomorphism.GraphMatcher


class DiGraphMatcher(_Matcher, isomorphism.DiGraphMatcher):  # type: ignore[misc]
    """`networkx.algorithms.isomorphism.DiGraphMatcher`, with the same mappings in another order."""

    _theirs = isomorphism.DiGraphMatcher
