"""What one timed set needs, and the identity of its measurements."""

import gc
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

from culdesac import ANY, Graph, InputError, InputWarning, Matcher, read_graph, read_graphs
from culdesac_bench.results import SetKey, Settings
from culdesac_bench.results.journal import or_infinite
from culdesac_bench.runner.algorithms import load_algorithm
from culdesac_bench.runner.digest import query_ids, value_digest
from culdesac_bench.runner.provenance import publishable


@dataclass(frozen=True)
class Inputs:
    """A data graph and a query set. `data` and `queries` hold a `path`, and reading options.

    `count` keeps only the first so many queries. A generated set has a `recipe`, under which a
    query's number is its id. Any other has `named`: the id of each query. `known` has the
    published number of embeddings of some queries, by id.
    """

    data: dict[str, Any]
    queries: dict[str, Any]
    count: int | None = None
    data_digest: str = ""
    synthetic: bool = False
    recipe: dict[str, Any] | None = None
    named: list[str] = field(default_factory=list)
    known: dict[str, int] = field(default_factory=dict)

    @cached_property
    def ids(self) -> list[str]:
        return list(map(str, range(self.count or 0))) if self.recipe else self.named

    def identified(self, queries: list[Graph] | None = None) -> Self:
        """These inputs with the ids of their queries, which are read unless given."""
        if self.recipe:
            return self
        return replace(self, named=query_ids(self.read_queries() if queries is None else queries))

    def read_data(self, **changes: Any) -> Graph:
        return read_graph(**self.data | changes)

    def read_queries(self) -> list[Graph]:
        return read_graphs(**self.queries)[: self.count]


@dataclass(frozen=True)
class Job:
    """One algorithm, whose code has the digest `code`, on one query set."""

    inputs: Inputs
    settings: Settings
    code: str = ""
    key: SetKey | None = None

    @cached_property
    def identity(self) -> dict[str, Any]:
        """What a measurement belongs to, beside its query. Caps only say how much to measure."""
        settings = self.settings
        return {
            "code": self.code,
            "options": value_digest([settings.algorithm, settings.options, settings.command]),
            "data": self.inputs.data_digest,
            "recipe": self.inputs.recipe,
            "limit": settings.limit,
            "round": settings.round,
            **({"induced": True} if settings.induced else {}),
        }

    @cached_property
    def digest(self) -> str:
        """The digest of `identity`, which names the journal."""
        return value_digest(self.identity)

    @cached_property
    def view_digest(self) -> str:
        """The digest of all that decides which rows the set's table shows."""
        queries = self.inputs.named or self.inputs.count
        return value_digest([self.digest, queries, asdict(self.settings)])

    @property
    def header(self) -> dict[str, Any]:
        """The first line of the journal."""
        shown = publishable(asdict(self.settings))
        definition = {name: shown[name] for name in ("algorithm", "options", "command")}
        return {"key": self.key, "identity": self.identity, **definition}

    @property
    def worst_seconds(self) -> float:
        """The most matching time that the caps allow."""
        each = or_infinite(self.settings.query_timeout)
        return min(or_infinite(self.settings.set_timeout), each * max(len(self.inputs.ids), 1))


class Workload(NamedTuple):
    """A job with its files read. Workers inherit it by forking."""

    data: Graph
    queries: list[Graph]
    load_seconds: float
    settings: Settings
    path: str  # of the queries

    def under(self, settings: Settings) -> Self:
        """The workload for one algorithm. Raises InputError if that lacks a feature."""
        algorithm, queries = load_algorithm(settings), []
        for number, query in enumerate(self.queries):
            try:
                queries.append(algorithm.accept(self.data, query))
            except InputError as error:
                raise InputError(f"{self.path}: query {number}: {error}") from None
        return self._replace(settings=settings, queries=queries)

    def prepare(self) -> Matcher:
        settings = self.settings
        return load_algorithm(settings).prepare(
            self.data, settings.options, induced=settings.induced
        )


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
    data = job.inputs.read_data(label_field="") if None in labels else job.inputs.read_data()
    load_seconds = time.perf_counter() - started
    if absent := sorted(set(map(str, labels - {ANY})) - set(map(str, set(data.labels)))):
        message = f"{path}: the query label {absent[0]!r} occurs nowhere in the data graph"
        warnings.warn(message, InputWarning, 2)
    return Workload(data, queries, load_seconds, job.settings, path)
