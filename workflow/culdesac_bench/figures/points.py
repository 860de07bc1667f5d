"""The points of a figure by size, each with how well it is known."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from statistics import median
from typing import NamedTuple

from culdesac_bench.analysis import Tables
from culdesac_bench.analysis.rows import DNF, SKIPPED, UNFINISHED, Metric, Summary, Total
from culdesac_bench.analysis.verdicts import Amount, combined

MEASURED = "measured"
ESTIMATED = "estimated"
BOUND = "lower bound"
SAMPLED = "sampled"  # an estimate of a part of the total, and so a lower bound
PARTIAL = "partial"  # exact, but only for the queries that were reached or the work that was done


# Two more outcomes, in a figure with a ceiling.
OVER = "over the ceiling"
OVER_BY_ESTIMATE = "over the ceiling, by estimate"


class Ceiling(NamedTuple):
    """The mean time per query from which a set counts as DNF, and that time in words."""

    seconds: float
    label: str


@dataclass(frozen=True)
class Statistic:
    """A column of the summary and its axis. Without `tick_label`, it is a share.

    One that derives from a set's total names that column, "seconds" or "calls", as `total`. One
    that `is_any_number` gets a linear axis unless its values span decades.
    """

    column: str
    label: str
    tick_label: Callable[[float], str] | None
    total: str = ""
    is_any_number: bool = False
    caveat: str = ""  # It stands in the legend, since the footer can be left out.


@dataclass(frozen=True)
class Point:
    """One algorithm at one size. `value` is NaN if there is nothing to draw.

    `interval` is that of an estimate, and `spread` the range of the seeds.
    """

    dataset: str
    kind: str
    size: int
    algorithm: str
    outcome: str
    value: float
    basis: str
    interval: tuple[float, ...] = ()
    spread: tuple[float, ...] = ()


def points_of(tables: Tables, statistic: Statistic) -> list[Point]:
    """A point for each row of the summary. Tables of version 1 have no totals to draw from."""
    if not (statistic.total and tables.totals):
        return [_pooled(row, statistic) for row in tables.summary]
    seeds: dict[tuple[str, str, int, str], list[Total]] = {}
    for one in tables.totals:
        if one.outcome != SKIPPED:
            seeds.setdefault((one.dataset, one.kind, one.size, one.algorithm), []).append(one)
    return [
        _median_set(row, seeds.get(place_of(row), []), statistic.total) for row in tables.summary
    ]


def under(ceiling: Ceiling, point: Point, time: Point) -> Point:
    """`point`, or a mark in its place if its set's `time` reaches the ceiling."""
    if not time.value >= ceiling.seconds * (1 - 1e-9):
        return point
    outcome = OVER_BY_ESTIMATE if time.basis in (ESTIMATED, SAMPLED) else OVER
    return replace(point, outcome=outcome, value=math.nan, interval=(), spread=())


def place_of(row: Summary | Metric) -> tuple[str, str, int, str]:
    """The first four fields of the point that stands for `row`."""
    return row.dataset, row.kind, row.size, row.algorithm


def _pooled(row: Summary, statistic: Statistic) -> Point:
    def of(suffix: str) -> float:
        value = getattr(row, statistic.column + suffix)
        return math.nan if value is None or (statistic.tick_label and value <= 0) else float(value)

    basis = PARTIAL if row.outcome in (DNF, UNFINISHED) else MEASURED
    basis = BOUND if row.is_lower_bound(statistic.column) else basis
    spread = (of("_min"), of("_max")) if row.seeds > 1 else ()
    return Point(*place_of(row), row.outcome, of(""), basis, spread=spread)


def _median_set(row: Summary, totals: Sequence[Total], column: str) -> Point:
    """Time is per query, and calls are per set."""
    queries = totals[0].queries if totals and column == "calls" else 1
    amounts = [Amount.of(total, column, queries) for total in totals]
    amount = combined(amounts)
    low = amount.measured.low or math.nan
    if amount.measured.low == amount.measured.high:
        return Point(*place_of(row), row.outcome, low, MEASURED)
    # A set without an estimate may lie anywhere above what it has used.
    guesses = [
        (guess * queries / total.queries,) * 2
        if (guess := getattr(total, f"estimated_{column}"))
        else (one.estimated.low, one.measured.high)
        for total, one in zip(totals, amounts, strict=True)
    ]
    if guesses and (value := median(a for a, _ in guesses)) == median(b for _, b in guesses):
        interval = amount.estimated.low, amount.estimated.high
        if interval[1] < math.inf:
            return Point(*place_of(row), row.outcome, value, ESTIMATED, interval)
    if any(total.weighted_cap for total in totals):
        value, *ends = (
            median(
                (getattr(total, f"weighted_{column}{end}") or getattr(total, column) or 0)
                * (queries / total.queries)
                for total in totals
            )
            for end in ("", "_low", "_high")
        )
        if value > low:
            return Point(*place_of(row), row.outcome, value, SAMPLED, tuple(ends))
    if amount.estimated.low > low:
        return Point(*place_of(row), row.outcome, amount.estimated.low, SAMPLED)
    return Point(*place_of(row), row.outcome, low, BOUND)
