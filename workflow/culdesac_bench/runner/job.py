"""What one timed set needs, and the identity of its measurements."""

import gc
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

from culdesac import Graph, InputError, Matcher
from culdesac._algorithm import check_query
from culdesac._arguments import checked_graphs
from culdesac._formats.options import ReadOptions
from culdesac._formats.reading import read_all, read_one
from culdesac._graph import warn_of_loops
from culdesac._networkx import DEFAULT_LABEL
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

    def read_data(self) -> Graph:
        return read_one(*_path_and_options(self.data))[1]

    def read_queries(self) -> list[Graph]:
        queries = [query for _, query in read_all(*_path_and_options(self.queries))][: self.count]
        for number, query in enumerate(queries):
            try:
                check_query(query)
            except InputError as error:
                raise InputError(f"{self.queries['path']}: query {number}: {error}") from None
        return queries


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

    def prepare(self) -> Matcher:
        return load_algorithm(self.settings).prepare(self.data, self.settings.options)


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
    started = time.perf_counter()
    data = job.inputs.read_data()
    load_seconds = time.perf_counter() - started
    warn_of_loops(data)
    queries = job.inputs.read_queries()
    # Unlabelled queries ask for structure alone, and get the data graph without its labels.
    searched = {checked_graphs(data, query, DEFAULT_LABEL)[0] for query in queries if len(query)}
    if len(searched) > 1:
        path = job.inputs.queries["path"]
        raise InputError(f"{path}: some queries have labels and some have none")
    return Workload(next(iter(searched), data), queries, load_seconds, job.settings)


def _path_and_options(source: dict[str, Any]) -> tuple[str, ReadOptions]:
    options = dict(source)
    return options.pop("path"), ReadOptions(**options)
