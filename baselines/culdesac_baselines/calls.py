"""`count` and `match_arrays` as algorithms, so that a study can time what a user's call costs.

They are no entry points: `culdesac.algorithms()` lists only what `match` can run.
"""

import time
from dataclasses import replace
from functools import partial

from culdesac import Algorithm, Graph, Outcome, SearchTimeout, match_arrays
from culdesac._algorithm import OptionValue, Sink
from culdesac._arguments import checked_graphs
from culdesac._counting.options import OPTIONS
from culdesac._counting.policy import AutoCounter
from culdesac._engine import CULDESAC
from culdesac._request import checked_request

_FEATURES = "directed", "edge_labels", "loops", "wildcards"
_API = (
    *("_api", "_arguments", "_conditions", "_request", "_algorithm", "_features", "_graph"),
    *("_edges", "_labels", "_choices"),
)
_MODULES = (*CULDESAC.modules, *(f"culdesac.{name}" for name in _API))


class _Call:
    """`count`, or else `match_arrays`, on an indexed graph."""

    def __init__(self, counts: bool, data: Graph, *, induced: bool, **options: OptionValue) -> None:
        self._counts, self._data, self._induced = counts, data, induced
        # Checking options takes time, which a user who gives none does not pay.
        self._options = dict(options.items() - _COUNT.resolve().items())
        if len(data):
            self.run(Graph(labels={0: data.labels[0]}), limit=1)  # indexes it

    def run(
        self,
        query: Graph,
        *,
        limit: int | None = None,
        timeout: float | None = None,
        sink: Sink | None = None,
    ) -> Outcome:
        data, induced, found, started = self._data, self._induced, 0, time.perf_counter()
        if self._counts:  # This is the body of `count`, which returns only the number.
            data, query = checked_graphs(data, query, "label", "label")
            request = checked_request(induced, limit, timeout, None, False, 1)
            outcome = AutoCounter(data, self._options).run(query, request)
            return replace(outcome, seconds=time.perf_counter() - started)
        try:
            for rows in match_arrays(data, query, induced=induced, limit=limit, timeout=timeout):
                found += len(rows)
                if sink is not None:
                    sink(rows)
        except SearchTimeout as stop:
            return Outcome(stop.embeddings, "timeout", time.perf_counter() - started)
        seconds = time.perf_counter() - started
        return Outcome(found, "limit" if found == limit else "complete", seconds)


_COUNT = Algorithm(
    "culdesac.count",
    partial(_Call, True),
    options=OPTIONS,
    supports_induced=True,
    supports=_FEATURES,
    modules=(*_MODULES, "culdesac._counting"),
)
_MATCH_ARRAYS = Algorithm(
    "culdesac.match_arrays",
    partial(_Call, False),
    supports_induced=True,
    supports=_FEATURES,
    modules=(*_MODULES, "culdesac._stream"),
)
CALLS = {call.name: call for call in (_COUNT, _MATCH_ARRAYS)}
