"""Estimate the queries that a study's first pass cut short, and some that it finished."""

import math
import time
from collections.abc import Sequence
from decimal import MAX_PREC, ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context

from culdesac_baselines.estimation import HIGHEST_EFFORT, VERSION, Estimator, can_estimate
from culdesac_bench.analysis.checks import CHECKED_CALLS, CHECKED_QUERIES
from culdesac_bench.results import Row, SetKey, SetResult
from culdesac_bench.results.journal import Journal, note_line, or_infinite
from culdesac_bench.runner.workload import Workload
from culdesac_bench.study.measuring import journal_of, load_unchanged, write_table
from culdesac_bench.study.plan import Plan

# A query that may make up this share of its set's calls is estimated again, with more effort.
_WEIGHTY = 0.02
# An interval that spans this factor is stored to so many digits, which keeps published rows small.
_WIDE, _DIGITS = 1.2, 3


def estimated_query_sets(plan: Plan) -> list[str]:
    """The query sets that need the step."""
    return [
        name
        for name, keys in plan.query_sets.items()
        if plan.study.config["estimates"] and any(_is_estimable(plan, key) for key in keys)
    ]


def estimate_query_set(plan: Plan, name: str) -> None:
    """The step for one query set."""
    estimate_sets(plan, plan.query_sets[name])


def estimate_sets(plan: Plan, keys: Sequence[SetKey]) -> None:
    """Add the estimates that they lack to the journals and tables of sets that share queries."""
    results = {key: plan.current(key) for key in keys if _is_estimable(plan, key)}
    wanted = {key: found for key, found in results.items() if found and _lacks_some(found)}
    if not wanted:
        return
    workload = load_unchanged(plan, list(wanted))
    for key, result in wanted.items():
        with journal_of(plan, key) as journal:
            job = plan.jobs[key]
            _Estimation(workload._replace(settings=job.settings), job.inputs.ids, journal).of(
                result
            )
            write_table(plan, key, journal.history)


def _is_estimable(plan: Plan, key: SetKey) -> bool:
    job = plan.jobs[key]
    if job.inputs.pairs or job.settings.command:  # A command may have a built-in's name.
        return False
    return can_estimate(job.settings.algorithm, job.settings.options)


def _chosen(result: SetResult) -> list[Row]:
    long = [row for row in result.rows if row.solved and (row.calls or 0) > CHECKED_CALLS]
    long.sort(key=lambda row: row.calls or 0)
    return [row for row in result.rows if row.status == "timeout"] + long[-CHECKED_QUERIES:]


def _lacks_some(result: SetResult) -> bool:
    """One that a run has refuted has lost its upper end, and may not have been drawn again."""
    estimates = result.record.estimates
    known = {one.query for one in estimates if one.version == VERSION}
    is_refuted = any(one.was_refuted and one.high is None for one in estimates)
    return is_refuted or any(row.query not in known for row in _chosen(result))


class _Estimation:
    """Of one set. What a query has measured can bring about a draw, but never enters it."""

    def __init__(self, workload: Workload, ids: Sequence[str], journal: Journal) -> None:
        settings = workload.settings
        self._workload, self._ids, self._journal = workload, ids, journal
        self._estimator = Estimator(workload.data[0], settings.algorithm, settings.options)

    def of(self, result: SetResult) -> None:
        stored, chosen = self._journal.history.estimates, _chosen(result)
        for row in chosen:
            if stored.get(self._ids[row.query], {}).get("version") != VERSION:
                self._add(row.query, 0)
        left = [row for row in chosen if not row.solved]
        measured = sum(row.calls or 0 for row in result.rows if row.solved)
        while True:
            self._journal.refresh()
            notes = [stored[self._ids[row.query]] for row in left]
            weighty = _WEIGHTY * (measured + sum(note["calls"] for note in notes))
            again = {}
            for row, note in zip(left, notes, strict=True):
                high = or_infinite(note["high"])
                if high < (row.calls or 0) and not note["redrawn"]:
                    again[row.query] = True
                elif high > weighty and note["effort"] < HIGHEST_EFFORT:
                    again[row.query] = False
            if not again:
                return
            for number, is_refuted in again.items():
                self._add(number, HIGHEST_EFFORT, is_refuted=is_refuted)

    def _add(self, number: int, effort: int, *, is_refuted: bool = False) -> None:
        """Each estimate is drawn afresh, since the last was chosen for being large or small."""
        started, workload = time.perf_counter(), self._workload
        seed = 3 * number + (effort > 0) + is_refuted
        found = self._estimator.estimate(
            workload.queries[number], workload.settings.limit, effort, seed
        )
        digits = _DIGITS if found.high > _WIDE * found.low else MAX_PREC
        note = {
            "calls": _rounded(found.calls, digits, ROUND_HALF_EVEN),
            "low": _rounded(found.low, digits, ROUND_FLOOR),
            "high": _rounded(found.high, digits, ROUND_CEILING) if found.high < math.inf else None,
            "effort": effort,
            "version": VERSION,
            "redrawn": int(is_refuted),
            "seconds": float(f"{time.perf_counter() - started:.1g}"),
        }
        self._journal.append(note_line("estimates", {self._ids[number]: note}))


def _rounded(value: float, digits: int, rounding: str) -> int:
    return int(Context(digits, rounding).create_decimal(value).to_integral(rounding))
