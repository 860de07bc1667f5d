"""Compare `culdesac.count` with the published counts of the yeast queries, in value and time."""

import csv
import time
from collections.abc import Iterator
from dataclasses import dataclass
from statistics import median

import culdesac
from culdesac_bench.bench.inputs import Inputs

CAP_SECONDS = 1.0


@dataclass(frozen=True)
class Attempt:
    """One query's count, which is a lower bound unless `finished`."""

    name: str
    published: int
    counted: int
    finished: bool
    seconds: float

    @property
    def wrong(self) -> bool:
        return self.counted != self.published if self.finished else self.counted > self.published

    @property
    def solved(self) -> bool:
        return self.finished and not self.wrong and self.seconds <= CAP_SECONDS


def report(inputs: Inputs) -> None:
    """culdesac.count on the published yeast queries that have a published count; cap 1 s"""
    attempts = [attempt(inputs.graph("yeast"), *case) for case in published(inputs)]
    seconds = [each.seconds for each in attempts]
    solved = sum(each.solved for each in attempts)
    print(f"exact within {CAP_SECONDS:g} s: {solved:,} of {len(attempts):,}")
    print(f"wrong: {sum(each.wrong for each in attempts)}")
    print(f"time: {sum(seconds):.1f} s in all, median {1000 * median(seconds):.2f} ms")
    for each in attempts:
        if each.wrong:
            print(f"{each.name}: counted {each.counted:,}, published {each.published:,}")


def published(inputs: Inputs) -> Iterator[tuple[str, culdesac.Graph, int]]:
    """The name, graph and count of each query that has a published count."""
    with inputs.published_file("counts.tsv").open(newline="") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    sets = {name: inputs.published(name) for name in {row["set"] for row in rows}}
    for row in rows:
        query = sets[row["set"]][int(row["query"])]
        yield f"{row['set']} query {row['query']}", query, int(row["embeddings"])


def attempt(data: culdesac.Graph, name: str, query: culdesac.Graph, expected: int) -> Attempt:
    started = time.perf_counter()
    try:
        counted, finished = culdesac.count(data, query, timeout=CAP_SECONDS), True
    except culdesac.SearchTimeout as timeout:
        counted, finished = timeout.embeddings, False
    return Attempt(name, expected, counted, finished, time.perf_counter() - started)
