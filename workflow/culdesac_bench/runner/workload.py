"""A job with its files read."""

import copy
import gc
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cache, partial
from typing import Any, NamedTuple, Self

from culdesac import ANY, Algorithm, Graph, InputError, InputWarning, Matcher, Outcome, read_graph
from culdesac_bench.results import Settings
from culdesac_bench.runner.algorithms import is_passed_threads, load_algorithm
from culdesac_bench.runner.job import Inputs, Job

Runner = Callable[..., Outcome]  # `Matcher.run`, with a query's number in place of the query


class Workload(NamedTuple):
    """Workers inherit it by forking. `data` has one graph, or else the target of each query."""

    data: list[Graph]
    queries: list[Graph]
    load_seconds: float
    settings: Settings
    path: str  # of the queries
    is_paired: bool
    # By name, each algorithm and the queries as it takes them. Its variants share both.
    loaded: dict[str, tuple[Algorithm, list[Graph]]]

    def under(self, settings: Settings) -> Self:
        """The workload for one algorithm. Raises InputError if that lacks a feature."""
        if settings.algorithm not in self.loaded:
            algorithm, queries = load_algorithm(settings), []
            for number, query in enumerate(self.queries):
                try:
                    queries.append(algorithm.accept(self.data[number * self.is_paired], query))
                except InputError as error:
                    raise InputError(f"{self.path}: query {number}: {error}") from None
            self.loaded[settings.algorithm] = algorithm, queries
        return self._replace(settings=settings, queries=self.loaded[settings.algorithm][1])

    def prepare(self) -> Runner:
        if self.is_paired:
            self._matcher(Graph())  # So that the first pair does not pay for the imports.
            return self._run_pair
        run = self._matcher(self.data[0])[1]
        return lambda number, **keywords: run(self.queries[number], **keywords)

    def _matcher(self, data: Graph) -> tuple[Matcher, Callable[..., Outcome]]:
        """The algorithm bound to `data`, and what runs a query on it."""
        settings, (algorithm, _) = self.settings, self.loaded[self.settings.algorithm]
        options = dict(settings.options)
        threads = options.pop("threads", None) if is_passed_threads(algorithm) else None
        matcher = algorithm.prepare(data, options, induced=settings.induced)
        run: Callable[..., Outcome] = matcher.run
        return matcher, partial(run, threads=threads) if threads else run

    def _run_pair(self, number: int, *, timeout: float | None, **keywords: Any) -> Outcome:
        """An index that serves one query is part of its time. A mere conversion is not."""
        target = copy.copy(self.data[number])  # It has no index yet.
        started = time.perf_counter()
        matcher, run = self._matcher(target)
        spent = 0 if getattr(matcher, "only_converts", False) else time.perf_counter() - started
        left = None if timeout is None else max(timeout - spent, 0)
        outcome = run(self.queries[number], timeout=left, **keywords)
        return replace(outcome, seconds=outcome.seconds + spent)


@contextmanager
def lasting_objects() -> Iterator[None]:
    """Keep the collector off what is made here, now and later inside some timing."""
    gc.disable()
    try:
        yield
        gc.freeze()
    finally:
        gc.enable()


@lasting_objects()
def load(job: Job) -> Workload:
    """Read all that `job` names, refusing bad input before anything is timed."""
    queries, path = job.inputs.read_queries(), job.inputs.queries["path"]
    labels = {label for query in queries for label in query.labels}
    if None in labels and len(labels) > 1:
        raise InputError(f"{path}: some queries have labels and some have none")
    started = time.perf_counter()
    # Unlabelled queries ask for structure alone, and get the data graph without its labels.
    data = _read_data(job.inputs, {"label_field": ""} if None in labels else {})
    load_seconds = time.perf_counter() - started
    present = {str(label) for graph in set(data) for label in set(graph.labels)}
    if absent := sorted(set(map(str, labels - {ANY})) - present):
        message = f"{path}: the query label {absent[0]!r} occurs nowhere in the data graph"
        warnings.warn(message, InputWarning, 2)
    return Workload(data, queries, load_seconds, job.settings, path, bool(job.inputs.pairs), {})


def _read_data(inputs: Inputs, changes: dict[str, Any]) -> list[Graph]:
    read = cache(lambda path: read_graph(path, **changes))
    return [read(target) for _, target in inputs.pairs] or [inputs.read_data(**changes)]
