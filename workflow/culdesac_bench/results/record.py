"""What is stored beside a set's table: which set it is, how it was run, and how it ended."""

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

# finished: every query has a row, though some may have hit the query cap or failed.
# dnf: the set cap stopped it. skipped: not run, because a smaller size was DNF; it has no rows.
# unfinished: some queries have yet to be timed. A study's own tables never hold such a set.
SetOutcome = Literal["finished", "dnf", "skipped", "unfinished"]


class SetKey(NamedTuple):
    """One algorithm on one query set, under the names that the config gives them.

    `dataset` ends in "-synthetic" for a stand-in. For a ready-made query set, `kind` is the name
    that the user gave it and `seed` is 0. `algorithm` may name a variant or a command.
    """

    dataset: str
    kind: str
    size: int
    seed: int
    algorithm: str

    def __str__(self) -> str:
        queries = f"{self.kind} queries of {self.size}, seed {self.seed}"
        return f"{self.algorithm} on {self.dataset} ({queries})"


@dataclass(frozen=True)
class Settings:
    """How a set is run. None means no limit or no cap, and times are in seconds.

    `algorithm` is the one underneath a variant, and `options` includes its defaults. `command`
    holds the definition of an algorithm that is an outside program. A query that fails is run
    `tries` times in all. Each `round` has measurements of its own.
    """

    algorithm: str
    options: dict[str, Any] = field(default_factory=dict)
    command: dict[str, Any] | None = None
    limit: int | None = None
    query_timeout: float | None = None
    set_timeout: float | None = None
    memory_mb: int | None = None
    tries: int = 1
    round: int = 1
    induced: bool = False

    @property
    def threads(self) -> int:
        """The cores that a query needs: the option of that name, if it is a count."""
        threads = self.options.get("threads")
        return max(threads, 1) if type(threads) is int else 1


@dataclass(frozen=True)
class Sample:
    """An untimed second run of one query, kept for the cross-check.

    The algorithm said that it found `reported` embeddings and handed over `delivered`, of which
    `distinct` differ. `embeddings` holds some of them, as positions in the data graph.
    """

    query: int
    reported: int
    delivered: int
    distinct: int
    embeddings: list[list[int]]


@dataclass(frozen=True)
class Estimate:
    """The calls that one query would take, with an interval. Nothing here is a measurement.

    Without `high`, the other two cover only a part of the search. `seconds_per_call` is measured,
    in a run of this query that was cut short; None if there was none. `version` is the method's.
    It `was_refuted` if a run that was cut short passed the upper end of this or an earlier draw.
    """

    query: int
    calls: float
    low: float
    high: float | None
    seconds_per_call: float | None = None
    version: int = 1
    was_refuted: bool = False


@dataclass(frozen=True)
class Record:
    """Everything about a timed set but its rows.

    `key` is None for a set run by hand, outside a study. The set holds `queries` queries, and
    the last `unreached` of them have no row. `load_seconds` (reading the data graph) and
    `index_seconds` (binding the algorithm to it) are in no query's time, and None when the set
    was skipped. `digest` covers all that decides the rows. `paces` has a (first row, pace) for
    each stretch of rows that were timed in one turn; see `runner.stopwatch.pace`. Under a
    budget, `caps` has a (row, seconds) for each query that is cut short: its highest cap. And
    `late` has the rows that passed the first cap without being drawn for a higher one.

    `provenance` is plain JSON without absolute paths or host names. Its keys are `version`,
    `code_digest`, `compiler`, `flags`, `cpu`, `cores`, `system`, `python`, `packages` (name to
    version), `config` (the study's resolved config), `data_sha256`, `queries_sha256`,
    `finished_at`, `attempts`, `wall_seconds`, `cpu_seconds` and `peak_memory_mb`. Version 2 adds
    `environments`, for rows from several machines, and `unreported_seconds`: the time that the
    queries took beyond what the algorithm reported, and `spent_seconds`: the time of every
    stored try and estimate. Version 3 adds `budget_seconds`: the part of that above the query cap.
    It also adds `clocks`, if solved queries have a CPU time: how many `queries`, their `reported`,
    `cpu` and `wall` seconds, and in `above_cpu` what those reported that reached their CPU time.
    `older_code` has the digests of other code, with the same calls, that timed published rows.
    """

    key: SetKey | None
    outcome: SetOutcome
    settings: Settings
    synthetic: bool
    queries: int
    unreached: int
    load_seconds: float | None
    index_seconds: float | None
    digest: str
    provenance: dict[str, Any]
    samples: list[Sample] = field(default_factory=list)
    paces: list[tuple[int, float | None]] = field(default_factory=list)
    estimates: list[Estimate] = field(default_factory=list)
    caps: list[tuple[int, float]] = field(default_factory=list)
    late: list[int] = field(default_factory=list)
