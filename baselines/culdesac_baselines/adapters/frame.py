"""What every outside matcher needs around it to keep the promises of `culdesac.Matcher`."""

import math
from abc import ABC, abstractmethod
from collections.abc import Collection
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from culdesac import Graph, Outcome
from culdesac._algorithm import Sink
from culdesac._edges import Ints
from culdesac._features import accepted
from culdesac._graph import without_directions, without_edge_labels
from culdesac._labels import WILD

Converted = TypeVar("Converted")

EDGE_FEATURES = ("directed", "edge_labels")


class Outline(NamedTuple):
    """A graph as outside matchers take it. All labels are the data graph's codes: 0, 1, 2, ...

    `pairs` has a row for each joined pair. If the query has edge labels, `kinds` has the set of
    labels of each, and a query's pair fits a data graph's if its set is a subset.
    """

    labels: list[int]
    directed: bool
    pairs: Ints
    kinds: list[frozenset[int]] | None
    loops: list[int]


class OutsideMatcher(ABC, Generic[Converted]):
    """Answers the degenerate queries itself, because other matchers disagree or crash on them.

    The data graph is converted once for each sort of query: with or without directions, and with or
    without edge labels.
    """

    only_converts = True  # so a study does not time its making as it would an index

    def __init__(self, name: str, data: Graph, supports: Collection[str]) -> None:
        self._name, self._data, self._supports = name, data, supports
        self._converted: dict[tuple[bool, bool], Converted] = {}
        self._data_for(data.directed, data._edges.codes is not None)

    def run(
        self,
        query: Graph,
        *,
        limit: int | None = None,
        timeout: float | None = None,
        sink: Sink | None = None,
    ) -> Outcome:
        """See `culdesac.Matcher.run`."""
        query = accepted(self._data, query, self._name, self._supports)
        codes = self._data._codes_of(query)
        labels = [codes[code] for code in query._label_codes.tolist()]
        if limit == 0:
            return Outcome(0, "limit", 0.0)
        if not labels:
            if sink is not None:
                sink(np.empty((1, 0), np.int32))
            return Outcome(1, "limit" if limit == 1 else "complete", 0.0)
        kinds = self._data._edges_matched(query).codes if query._edges.is_labelled else None
        if len(query) > len(self._data) or -1 in (*labels, *(kinds or ())):
            return Outcome(0, "complete", 0.0)
        data = self._data_for(query.directed, kinds is not None)
        allowed = math.inf if timeout is None else timeout
        return self._search(data, _outline(query, labels, kinds), limit, allowed, sink)

    def _data_for(self, directed: bool, labelled: bool) -> Converted:
        if (directed, labelled) not in self._converted:
            data = self._data
            data = data._derived(without_directions) if data.directed and not directed else data
            data = data if labelled else data._derived(without_edge_labels)
            kinds = list(range(len(data._edges.label_names))) if labelled else None
            outline = _outline(data, data._label_codes.tolist(), kinds)
            self._converted[directed, labelled] = self._convert(outline)
        return self._converted[directed, labelled]

    @abstractmethod
    def _convert(self, graph: Outline) -> Converted:
        """A graph in the outside matcher's own form."""

    @abstractmethod
    def _search(
        self, data: Converted, query: Outline, limit: int | None, timeout: float, sink: Sink | None
    ) -> Outcome:
        """Match a query that has vertices, fits the data graph and uses only its labels."""


def _outline(graph: Graph, labels: list[int], kinds: list[int] | None) -> Outline:
    """`kinds` has the data graph's code for each of the graph's edge labels."""
    loops = sorted({vertex for vertex, _ in graph.loops})
    if kinds is None:
        return Outline(labels, graph.directed, graph.edges, None, loops)
    joins: dict[tuple[int, int], set[int]] = {}
    codes = graph._edges.with_loops()[1].tolist()
    for (tail, head), code in zip(graph.edges.tolist(), codes, strict=False):
        joins.setdefault((tail, head), set()).add(kinds[code])
    pairs = np.array(list(joins), np.int32).reshape(-1, 2)
    return Outline(
        labels, graph.directed, pairs, [frozenset(s - {WILD}) for s in joins.values()], loops
    )
