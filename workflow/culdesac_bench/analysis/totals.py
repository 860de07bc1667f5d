"""The total of each set: what was measured, and apart from that, what the rest would add."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from culdesac_bench.analysis.checks import CHECKED_CALLS, CLOSE
from culdesac_bench.analysis.expected import RATE_FACTOR, Expected, expected
from culdesac_bench.analysis.rows import Total
from culdesac_bench.analysis.weights import Flags, Floats, weighted_total
from culdesac_bench.results import SetKey, SetResult

_ENDS = ("", "_low", "_high")


@dataclass(frozen=True)
class TimedSet:
    """A set whose `timings` have a row for each query reached, numbered from 0."""

    key: SetKey
    result: SetResult
    timings: pd.DataFrame
    uses_estimates: bool

    @cached_property
    def left(self) -> pd.DataFrame:
        """The timings of the queries that were reached and not solved."""
        return self.timings[~self.timings["solved"]]

    @cached_property
    def estimates(self) -> pd.DataFrame:
        """The fields of `Expected` by query. That of a finished query ignores what it took."""
        # A query that was cut short before its first call gets the rate of the whole set.
        rate = self.timings["search_seconds"].sum() / max(self.timings["calls"].sum(), 1)
        found = {}
        for one in self.result.record.estimates if self.uses_estimates else ():
            row = self.result.rows[one.query]
            found[one.query] = expected(one) if row.solved else expected(one, row, rate)
        return pd.DataFrame([*found.values()], [*found], Expected._fields, dtype=float)

    @cached_property
    def expected(self) -> pd.DataFrame:
        """The `estimates` of the queries that are left. NaN where there is none."""
        return self.estimates.reindex(self.left.index)

    @cached_property
    def sample(self) -> tuple[Floats, Flags] | None:
        """How long each query ran and whether it was cut short, if a budget chose them at random.

        A set with estimates has no random sample: its budget went to queries that looked short.
        """
        record, rows = self.result.record, self.timings
        if record.outcome != "finished" or record.estimates or not record.caps:
            return None
        caps = pd.Series(dict(record.caps)).reindex(rows.index)
        ran = np.array(caps.fillna(rows["seconds"]), np.float64)
        ran[record.late] = 0  # They were not drawn, so they stand for no other query.
        return ran, caps.notna().to_numpy()


def totals_of(sets: Sequence[TimedSet], subject: str | None, bound: str | None) -> list[Total]:
    """A row for each of `sets`, which share their queries.

    Each also gives its time on the queries that the algorithm `subject` solved. That one never
    makes more calls than the algorithm `bound`.
    """
    by_name: dict[str | None, TimedSet] = {one.key.algorithm: one for one in sets}
    own, totals = by_name.get(subject), []
    for one in sets:
        values: dict[str, Any] = _measured(one) | _weighted(one)
        if one.result.record.estimates:
            values |= _checks(one) | _estimated(one)
        if own and len(own.left):
            values |= _on_solved(one, own)
            if one is own and bound in by_name:
                values |= _bounded(one, by_name[bound])
        totals.append(Total(**one.key._asdict(), **values))
    return totals


def _measured(one: TimedSet) -> dict[str, Any]:
    record, rows = one.result.record, one.timings
    # A set that its cap stopped needs that long, even if its rows add up to a little less.
    least = record.settings.set_timeout if record.outcome == "dnf" else None
    return {
        "outcome": record.outcome,
        "limit": record.settings.limit,
        "queries": record.queries,
        "left": record.unreached + len(one.left),
        "least_cap": min((cap for _, cap in record.caps), default=None),
        "seconds": max(float(rows["seconds"].sum()), least or 0),
        "calls": float(rows["calls"].sum()) if rows["calls"].count() else None,
    }


def _estimated(one: TimedSet) -> dict[str, float]:
    """The estimate and the interval's upper end need one for every query that is left."""
    if not one.expected["calls"].count():
        return {}
    is_whole = not one.result.record.unreached and (one.expected["calls_high"] < math.inf).all()
    return {
        f"estimated_{column}{end}": float(_filled(one, column, end).sum())
        for column in ("seconds", "calls")
        for end in (_ENDS if is_whole else ["_low"])
    }


def _weighted(one: TimedSet) -> dict[str, float]:
    if one.sample is None:
        return {}
    values: dict[str, float] = {}
    for column in ("seconds", "calls"):
        amounts = one.timings[column].fillna(0).to_numpy()
        if amounts.any() and (total := weighted_total(*one.sample, amounts)):
            values |= {f"weighted_{column}{end}": total[at] for at, end in enumerate(_ENDS)}
            values["weighted_cap"] = total.cap
    return values


def _filled(one: TimedSet, column: str, end: str = "") -> "pd.Series[float]":
    """Each query's estimate if it is left and has one, and else its measurement."""
    return one.expected[column + end].reindex(one.timings.index).fillna(one.timings[column])


def _on_solved(one: TimedSet, subject: TimedSet) -> dict[str, float]:
    solved = one.timings.index.intersection(subject.timings.index[subject.timings["solved"]])
    values = {"seconds_on_solved": float(one.timings["seconds"][solved].sum())}
    if one.expected["calls"].count():
        values["estimated_seconds_on_solved"] = float(_filled(one, "seconds")[solved].sum())
    return values


def _bounded(one: TimedSet, bound: TimedSet) -> dict[str, float]:
    """The upper ends for `one`, if the queries that it left took as many calls as in `bound`."""
    left, solved = one.left, one.timings[one.timings["solved"]]
    known = bound.timings["calls"].where(bound.timings["solved"])
    calls = known.fillna(bound.expected["calls_high"]).reindex(left.index)
    calls = calls.clip(lower=left["calls"])
    seconds = calls * RATE_FACTOR * left["seconds"] / left["calls"]
    if not one.uses_estimates or one.result.record.unreached or not (seconds < math.inf).all():
        return {}
    return {
        "estimated_calls_high": float(solved["calls"].sum() + calls.sum()),
        "estimated_seconds_high": float(solved["seconds"].sum() + seconds.sum()),
    }


def _checks(one: TimedSet) -> dict[str, int]:
    """How the estimates did on long queries: those that were finished, and those that refuted one.

    A refuted estimate is a miss, however good the next draw is.
    """
    estimates = one.result.record.estimates if one.uses_estimates else []
    refuted = [found.query for found in estimates if found.was_refuted]
    long = one.timings[one.timings["calls"] > CHECKED_CALLS]
    rows = long[long["solved"] & ~long.index.isin(refuted)]
    values = {"estimates": len(estimates), "refuted": len(refuted)}
    for column in ("calls", "seconds"):
        found = one.estimates.reindex(rows.index).dropna(subset=column)
        truth = rows[column][found.index]
        values |= {
            f"{column}_checked": len(found) + int(long.index.isin(refuted).sum()),
            f"{column}_close": int((found[column] / truth).between(1 / CLOSE, CLOSE).sum()),
            f"{column}_inside": int(
                truth.between(found[f"{column}_low"], found[f"{column}_high"]).sum()
            ),
        }
    return values
