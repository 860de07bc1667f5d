"""Run a few queries again, untimed, and keep some of their embeddings for the cross-check."""

import math
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from multiprocessing.connection import Connection
from typing import TextIO, TypeVar

from culdesac_bench.results import Row, Sample
from culdesac_bench.runner.child import Child
from culdesac_bench.runner.stopwatch import RunningClock
from culdesac_bench.runner.supervisor import GRACE, TICK
from culdesac_bench.runner.workload import Runner, Workload

QUERIES = 8
LIMIT = 1000
KEPT = 25  # embeddings stored for each query
_CHEAP_SECONDS = 0.1
_TIMEOUT = 1.0

T = TypeVar("T")


def take_samples(
    workload: Workload, rows: Sequence[Row], index_seconds: float, log: TextIO
) -> list[Sample]:
    """Sample the queries that had embeddings. A crash or a hang only makes the list shorter."""
    fruitful = [row for row in rows if row.embeddings]
    if not fruitful or workload.settings.command is not None:
        return []
    cheap = [row for row in fruitful if row.seconds <= _CHEAP_SECONDS]
    chosen = _spread(cheap, QUERIES) or [min(fruitful, key=lambda row: row.seconds)]
    patience = 2 * index_seconds + len(chosen) * _TIMEOUT + GRACE
    memory_cap = workload.settings.memory_mb or math.inf
    samples: list[Sample] = []
    clock = RunningClock()
    with Child(partial(_sample_all, workload, [row.query for row in chosen]), log) as child:
        while len(samples) < len(chosen) and clock.tick(child.is_stopped) < patience:
            ended = child.exit_code is not None
            if message := child.receive(TICK):
                samples.append(message[1])
            elif ended or child.memory_mb(with_descendants=True) > memory_cap:
                break
    return samples


def _sample_all(workload: Workload, queries: list[int], pipe: Connection) -> None:
    with suppress(Exception):  # The cross-check says which algorithms gave no sample.
        run = workload.prepare()
        for query in queries:
            pipe.send(("sample", _sample(workload, run, query)))


def _sample(workload: Workload, run: Runner, query: int) -> Sample:
    found: list[list[int]] = []
    outcome = run(
        query,
        limit=min(workload.settings.limit or LIMIT, LIMIT),
        timeout=_TIMEOUT,
        sink=lambda batch: found.extend(batch.tolist()),
    )
    distinct = len(set(map(tuple, found)))
    return Sample(query, int(outcome.embeddings), len(found), distinct, _spread(found, KEPT))


def _spread(items: Sequence[T], most: int) -> list[T]:
    """Up to `most` of `items` at even steps, the first and the last among them."""
    if len(items) <= most:
        return list(items)
    return [items[step * (len(items) - 1) // (most - 1)] for step in range(most)]
