"""What a study can time: an algorithm, a program, or a whole call of the Python interface."""

import time
from functools import partial
from typing import TYPE_CHECKING

import culdesac
from culdesac import Algorithm, Graph, Outcome
from culdesac._registry import find_algorithm
from culdesac_bench.results import Settings

if TYPE_CHECKING:
    from culdesac._algorithm import Sink


class _WholeCall:
    """Times `count` or `match_arrays` as their users call them, on an indexed graph."""

    def __init__(self, data: Graph, *, counts: bool) -> None:
        self._data, self._counts = data, counts
        if len(data):
            self.run(Graph(labels={0: data.labels[0]}), limit=1)  # indexes it

    def run(
        self,
        query: Graph,
        *,
        limit: int | None = None,
        timeout: float | None = None,
        sink: "Sink | None" = None,
    ) -> Outcome:
        started, found = time.perf_counter(), 0
        try:
            if self._counts:
                found = culdesac.count(self._data, query, limit=limit, timeout=timeout)
            else:
                for batch in culdesac.match_arrays(self._data, query, limit=limit, timeout=timeout):
                    found += len(batch)
                    if sink is not None:
                        sink(batch)
        except culdesac.SearchTimeout as stop:
            return Outcome(stop.embeddings, "timeout", time.perf_counter() - started)
        seconds = time.perf_counter() - started
        return Outcome(found, "limit" if found == limit else "complete", seconds)


CALLS = {
    name: Algorithm(name, partial(_WholeCall, counts=counts), modules=("culdesac",))
    for name, counts in (("culdesac.count", True), ("culdesac.match_arrays", False))
}


def load_algorithm(settings: Settings) -> Algorithm:
    """The algorithm that `settings` names or defines."""
    if settings.command is None:
        return CALLS.get(settings.algorithm) or find_algorithm(settings.algorithm)
    # Imported late: few jobs run a command.
    from culdesac_baselines.command import command_algorithm

    definition = {key: value for key, value in settings.command.items() if key != "files"}
    return command_algorithm(settings.algorithm, **definition)
