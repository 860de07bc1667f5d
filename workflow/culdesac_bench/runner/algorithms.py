"""What a study can time: an algorithm, a program, or a whole call of the Python interface."""

import time
from collections.abc import Callable
from functools import partial
from typing import Any

import culdesac
from culdesac import Algorithm, Graph, InputError, Outcome
from culdesac_bench.results import Settings


class _WholeCall:
    """Times `count` or `match_arrays` as their users call them, on an indexed graph."""

    def __init__(self, data: Graph, *, counts: bool, induced: bool) -> None:
        self._data, self._counts, self._induced = data, counts, induced
        if len(data):
            self.run(Graph(labels={0: data.labels[0]}), limit=1)  # indexes it

    def run(
        self,
        query: Graph,
        *,
        limit: int | None = None,
        timeout: float | None = None,
        sink: Callable[[Any], object] | None = None,
    ) -> Outcome:
        terms: dict[str, Any] = {"limit": limit, "timeout": timeout, "induced": self._induced}
        started, found = time.perf_counter(), 0
        try:
            if self._counts:
                found = culdesac.count(self._data, query, **terms)
            else:
                for batch in culdesac.match_arrays(self._data, query, **terms):
                    found += len(batch)
                    if sink is not None:
                        sink(batch)
        except culdesac.SearchTimeout as stop:
            return Outcome(stop.embeddings, "timeout", time.perf_counter() - started)
        seconds = time.perf_counter() - started
        return Outcome(found, "limit" if found == limit else "complete", seconds)


CALLS = {
    name: Algorithm(
        name,
        partial(_WholeCall, counts=counts),
        supports_induced=True,
        supports=("directed", "edge_labels", "loops", "wildcards"),
        modules=("culdesac",),
    )
    for name, counts in (("culdesac.count", True), ("culdesac.match_arrays", False))
}


def load_algorithm(settings: Settings) -> Algorithm:
    """The algorithm that `settings` names or defines."""
    if settings.command is None:
        known = culdesac.algorithms()
        if found := CALLS.get(settings.algorithm) or known.get(settings.algorithm):
            return found
        valid = ", ".join([*known, *CALLS])
        raise InputError(f"unknown algorithm {settings.algorithm!r}; valid algorithms: {valid}")
    # Imported late: few jobs run a command.
    from culdesac_baselines.command import command_algorithm

    definition = {key: value for key, value in settings.command.items() if key != "files"}
    return command_algorithm(settings.algorithm, **definition)
