"""What one timed set needs, in a form that passes to another process as JSON."""

import gc
import json
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple, Self

from culdesac import Algorithm, Graph, InputError, Matcher
from culdesac._algorithm import check_query
from culdesac._arguments import checked_graphs
from culdesac._formats.options import ReadOptions
from culdesac._formats.reading import read_all, read_one
from culdesac._graph import warn_of_loops
from culdesac._networkx import DEFAULT_LABEL
from culdesac._registry import find_algorithm
from culdesac_bench.results import SetKey, Settings


@dataclass(frozen=True)
class Job:
    """A data graph, a query set and the settings to time them under.

    `data` and `queries` each hold a `path`, and fields of `ReadOptions`. `count` keeps only
    the first so many queries. The other fields say where in a study the set belongs.
    """

    data: dict[str, Any]
    queries: dict[str, Any]
    settings: Settings
    count: int | None = None
    key: SetKey | None = None
    synthetic: bool = False
    config: dict[str, Any] = field(default_factory=dict)

    def to_json(self) -> str:
        return json.dumps(asdict(self))

    @classmethod
    def from_json(cls, text: str) -> Self:
        fields = json.loads(text)
        fields["settings"] = Settings(**fields["settings"])
        fields["key"] = fields["key"] and SetKey(*fields["key"])
        return cls(**fields)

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


class Workload(NamedTuple):
    """A job with its files read and its algorithm loaded. Workers inherit it by forking."""

    settings: Settings
    algorithm: Algorithm
    data: Graph
    queries: list[Graph]
    load_seconds: float

    def prepare(self) -> Matcher:
        return self.algorithm.prepare(self.data, self.settings.options)


def load_algorithm(settings: Settings) -> Algorithm:
    """The algorithm that `settings` names or defines."""
    if settings.command is None:
        return find_algorithm(settings.algorithm)
    # Imported late: few jobs run a command.
    from culdesac_baselines.command import command_algorithm

    return command_algorithm(settings.algorithm, **settings.command)


@contextmanager
def _lasting_objects() -> Iterator[None]:
    """Keep the collector off what is made here, now and later inside some timing."""
    gc.disable()
    try:
        yield
        gc.freeze()
    finally:
        gc.enable()


@_lasting_objects()
def load(job: Job) -> Workload:
    """Read all that `job` names, refusing bad input before anything is timed."""
    algorithm = load_algorithm(job.settings)
    started = time.perf_counter()
    data = job.read_data()
    load_seconds = time.perf_counter() - started
    warn_of_loops(data)
    queries = job.read_queries()
    # Unlabelled queries ask for structure alone, and get the data graph without its labels.
    searched = {checked_graphs(data, query, DEFAULT_LABEL)[0] for query in queries if len(query)}
    if len(searched) > 1:
        raise InputError(f"{job.queries['path']}: some queries have labels and some have none")
    return Workload(job.settings, algorithm, next(iter(searched), data), queries, load_seconds)


def _path_and_options(source: dict[str, Any]) -> tuple[str, ReadOptions]:
    options = dict(source)
    return options.pop("path"), ReadOptions(**options)
