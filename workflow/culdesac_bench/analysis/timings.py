"""Per-query results as arrays, and statistics that know which of their inputs were cut short.

A query that was not solved, because of a cap or an error, enters with the time that it used.
Its true time is anywhere from there up.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from culdesac_bench.results import SetResult

Floats = NDArray[np.float64]

# The resolution of a stored time. It keeps ratios and log scales defined when a program reports 0.
SHORTEST_SECONDS = 1e-9


@dataclass(frozen=True)
class Timings:
    """The queries that one algorithm reached. `calls` is NaN where it is unknown."""

    seconds: Floats
    calls: Floats
    solved: NDArray[np.bool_]

    def __len__(self) -> int:
        return len(self.seconds)

    def __getitem__(self, chosen: slice | NDArray[np.bool_]) -> "Timings":
        return Timings(self.seconds[chosen], self.calls[chosen], self.solved[chosen])

    def quantile(self, percent: int) -> tuple[float, bool]:
        """The nearest-rank quantile of the times, and whether unsolved queries could raise it."""
        rank = math.ceil(percent * len(self) / 100) - 1
        at_least = np.partition(self.seconds, rank)[rank]
        at_most = np.partition(np.where(self.solved, self.seconds, np.inf), rank)[rank]
        return float(at_least), bool(at_most > at_least)


def timings_of(result: SetResult) -> Timings:
    """The rows of one stored set."""
    rows = result.rows
    return Timings(
        np.maximum(np.array([row.seconds for row in rows], dtype=float), SHORTEST_SECONDS),
        np.array([row.calls for row in rows], dtype=float),
        np.array([row.solved for row in rows], dtype=bool),
    )


def pool(parts: Sequence[Timings]) -> Timings:
    """The queries of one or more sets, in order."""
    return Timings(
        np.concatenate([part.seconds for part in parts]),
        np.concatenate([part.calls for part in parts]),
        np.concatenate([part.solved for part in parts]),
    )


@dataclass(frozen=True)
class Run:
    """One algorithm on one dataset, kind and size: its sets, in the order of the seeds."""

    dataset: str
    kind: str
    size: int
    algorithm: str
    results: list[SetResult]
    timings: list[Timings]

    @property
    def queries(self) -> int:
        """How many queries the sets hold, reached or not."""
        return sum(result.record.queries for result in self.results)


def paired(first: Run, second: Run) -> list[tuple[Timings, Timings]]:
    """For each seed, the queries that both runs reached. Seeds with none are left out."""
    return [
        (one[:shared], other[:shared])
        for one, other in zip(first.timings, second.timings, strict=True)
        if (shared := min(len(one), len(other)))
    ]
