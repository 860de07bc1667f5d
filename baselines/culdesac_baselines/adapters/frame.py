"""What every outside matcher needs around it to keep the promises of `culdesac.Matcher`."""

import math
from abc import ABC, abstractmethod

import numpy as np

from culdesac import Graph, Outcome
from culdesac._algorithm import Sink, check_query
from culdesac._graph import warn_of_loops


class OutsideMatcher(ABC):
    """Answers the degenerate queries itself, because other matchers disagree or crash on them.

    Labels reach the outside as the data graph's codes: 0, 1, 2 and so on.
    """

    def __init__(self, data: Graph) -> None:
        warn_of_loops(data)
        self._data = data
        self._data_labels: list[int] = data._label_codes.tolist()

    def run(
        self,
        query: Graph,
        *,
        limit: int | None = None,
        timeout: float | None = None,
        sink: Sink | None = None,
    ) -> Outcome:
        """See `culdesac.Matcher.run`."""
        check_query(query)
        codes = self._data._codes_of(query)
        labels = [codes[code] for code in query._label_codes.tolist()]
        if limit == 0:
            return Outcome(0, "limit", 0.0)
        if not labels:
            if sink is not None:
                sink(np.empty((1, 0), np.int32))
            return Outcome(1, "limit" if limit == 1 else "complete", 0.0)
        if len(query) > len(self._data) or min(labels) < 0:
            return Outcome(0, "complete", 0.0)
        return self._search(query, labels, limit, math.inf if timeout is None else timeout, sink)

    @abstractmethod
    def _search(
        self, query: Graph, labels: list[int], limit: int | None, timeout: float, sink: Sink | None
    ) -> Outcome:
        """Match a query that has vertices, fits the data graph and uses only its labels."""
