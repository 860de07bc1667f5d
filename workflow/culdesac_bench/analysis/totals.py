"""The total of each set: what was measured, and apart from that, what the rest would add."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from culdesac_baselines.estimation import RATE_FACTOR
from culdesac_bench.analysis import paper
from culdesac_bench.analysis.checks import CHECKED_CALLS, CLOSE
from culdesac_bench.analysis.frames import estimates_of
from culdesac_bench.analysis.rows import Total
from culdesac_bench.results import Record, SetKey

_ENDS = ("", "_low", "_high")


@dataclass(frozen=True)
class TimedSet:
    """A set whose `timings` have a row for each query reached, numbered from 0."""

    key: SetKey
    record: Record
    timings: pd.DataFrame
    uses_estimates: bool

    @cached_property
    def estimates(self) -> pd.DataFrame:
        """By query: `calls` and `seconds`, each also with `_low` and `_high`. NaN if unknown."""
        found = estimates_of(self.record).iloc[: None if self.uses_estimates else 0]
        rate = found["seconds_per_call"]
        for end, margin in zip(_ENDS, (1, 1 / RATE_FACTOR, RATE_FACTOR), strict=True):
            found[f"seconds{end}"] = found[f"calls{end}"] * rate * margin
        return found

    @cached_property
    def left(self) -> pd.DataFrame:
        """The timings of the queries that were reached and not solved."""
        return self.timings[~self.timings["solved"]]

    @cached_property
    def expected(self) -> pd.DataFrame:
        """Like `estimates`, for the queries that are left, and never below what they have used."""
        found = self.estimates.reindex(self.left.index)
        # A query that was cut short before its first call gets the rate of the whole set.
        rate = self.timings["search_seconds"].sum() / max(self.timings["calls"].sum(), 1)
        for end, margin in zip(_ENDS, (1, 1 / RATE_FACTOR, RATE_FACTOR), strict=True):
            found = found.fillna({f"seconds{end}": found[f"calls{end}"] * rate * margin})
            for column in ("calls", "seconds"):
                found[column + end] = found[column + end].clip(lower=self.left[column])
        return found


def totals_of(sets: Sequence[TimedSet]) -> list[Total]:
    """A row for each of `sets`, which share their queries."""
    by_name = {one.key.algorithm: one for one in sets}
    pruned, totals = by_name.get(paper.PRUNED), []
    for one in sets:
        values: dict[str, Any] = _measured(one) | _checks(one) | _estimated(one)
        if pruned and len(pruned.left):
            values |= _on_solved(one, pruned)
            if one is pruned and paper.UNPRUNED in by_name:
                values |= _bounded(one, by_name[paper.UNPRUNED])
        totals.append(Total(**one.key._asdict(), **values))
    return totals


def _measured(one: TimedSet) -> dict[str, Any]:
    record, rows = one.record, one.timings
    # A set that its cap stopped needs that long, even if its rows add up to a little less.
    least = record.settings.set_timeout if record.outcome == "dnf" else None
    return {
        "outcome": record.outcome,
        "limit": record.settings.limit,
        "queries": record.queries,
        "left": record.unreached + len(one.left),
        "seconds": max(float(rows["seconds"].sum()), least or 0),
        "calls": float(rows["calls"].sum()) if rows["calls"].count() else None,
    }


def _estimated(one: TimedSet) -> dict[str, float]:
    """The estimate and the interval's upper end need one for every query that is left."""
    if not one.expected["calls"].count():
        return {}
    is_whole = not one.record.unreached and (one.expected["calls_high"] < math.inf).all()
    return {
        f"estimated_{column}{end}": float(_filled(one, column, end).sum())
        for column in ("seconds", "calls")
        for end in (_ENDS if is_whole else ["_low"])
    }


def _filled(one: TimedSet, column: str, end: str = "") -> "pd.Series[float]":
    """Each query's estimate if it is left and has one, and else its measurement."""
    return one.expected[column + end].reindex(one.timings.index).fillna(one.timings[column])


def _on_solved(one: TimedSet, pruned: TimedSet) -> dict[str, float]:
    """The time on only those queries that the paper's algorithm solved."""
    solved = one.timings.index.intersection(pruned.timings.index[pruned.timings["solved"]])
    values = {"seconds_on_solved": float(one.timings["seconds"][solved].sum())}
    if one.expected["calls"].count():
        values["estimated_seconds_on_solved"] = float(_filled(one, "seconds")[solved].sum())
    return values


def _bounded(pruned: TimedSet, unpruned: TimedSet) -> dict[str, float]:
    """Pruning never adds a call, so the search without it bounds the queries that are left."""
    left, solved = pruned.left, pruned.timings[pruned.timings["solved"]]
    known = unpruned.timings["calls"].where(unpruned.timings["solved"])
    calls = known.fillna(unpruned.expected["calls_high"]).reindex(left.index)
    calls = calls.clip(lower=left["calls"])
    seconds = calls * RATE_FACTOR * left["seconds"] / left["calls"]
    if not pruned.uses_estimates or pruned.record.unreached or not (seconds < math.inf).all():
        return {}
    return {
        "estimated_calls_high": float(solved["calls"].sum() + calls.sum()),
        "estimated_seconds_high": float(solved["seconds"].sum() + seconds.sum()),
    }


def _checks(one: TimedSet) -> dict[str, int]:
    """How the estimates did on the long queries that were finished."""
    rows = one.timings[one.timings["solved"] & (one.timings["calls"] > CHECKED_CALLS)]
    values: dict[str, int] = {}
    for column in ("calls", "seconds"):
        found = one.estimates.reindex(rows.index).dropna(subset=column)
        truth = rows[column][found.index]
        values |= {
            f"{column}_checked": len(found),
            f"{column}_close": int((found[column] / truth).between(1 / CLOSE, CLOSE).sum()),
            f"{column}_inside": int(
                truth.between(found[f"{column}_low"], found[f"{column}_high"]).sum()
            ),
        }
    return values
