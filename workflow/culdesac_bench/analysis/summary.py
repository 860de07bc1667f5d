"""One row for an algorithm's sets of one size.

Mean, median and 99th percentile cover the queries that were reached. The share solved counts
unreached queries as not solved. Totals are for one set, averaged over the seeds that ran.
"""

from collections.abc import Sequence
from statistics import fmean
from typing import Any

from culdesac._algorithm import COUNTERS
from culdesac_bench.analysis.rows import CAPPED, DNF, ERRORS, FINISHED, SKIPPED, Summary
from culdesac_bench.analysis.timings import Run, Timings, pool
from culdesac_bench.results import SetResult

QUANTILES = {"median_seconds": 50, "p99_seconds": 99}
WITH_SPREAD = ("mean_seconds", *QUANTILES, "share_solved", "calls")
TOTALS = {"calls": "calls", "set_seconds": "seconds"} | {name: name for name in COUNTERS}

Measured = Sequence[tuple[SetResult, Timings]]


def summarise(run: Run) -> Summary:
    """Pool the seeds of `run`. Skipped sets add no number."""
    outcomes = [result.record.outcome for result in run.results]
    measured = [
        (result, timings)
        for result, timings in zip(run.results, run.timings, strict=True)
        if result.record.outcome != "skipped"
    ]
    values = _statistics(measured) | _spread(measured) if measured else {}
    first = run.results[0].record
    return Summary(
        dataset=run.dataset,
        kind=run.kind,
        size=run.size,
        algorithm=run.algorithm,
        outcome=_outcome(outcomes, values),
        seeds=len(measured),
        dnf_seeds=outcomes.count("dnf"),
        skipped_seeds=outcomes.count("skipped"),
        limit=first.settings.limit,
        query_timeout=first.settings.query_timeout,
        set_timeout=first.settings.set_timeout,
        synthetic=first.synthetic,
        **values,
    )


def _outcome(outcomes: Sequence[str], values: dict[str, Any]) -> str:
    if set(outcomes) == {"skipped"}:
        return SKIPPED
    if set(outcomes) != {"finished"}:
        return DNF
    if values["errors"]:
        return ERRORS
    return CAPPED if values["timeouts"] else FINISHED


def _statistics(measured: Measured) -> dict[str, Any]:
    records = [result.record for result, _ in measured]
    rows = [row for result, _ in measured for row in result.rows]
    timings = pool([part for _, part in measured])
    queries = sum(record.queries for record in records)
    solved = int(timings.solved.sum())
    errors = sum(row.status == "error" for row in rows)

    values, bounds = _times(timings)
    for column, source in TOTALS.items():
        known = [value for row in rows if (value := getattr(row, source)) is not None]
        if known:
            values[column] = sum(known) / len(measured)
            if solved < queries or len(known) < queries:
                bounds.append(column)
    return values | {
        "share_solved": solved / queries if queries else None,
        "lower_bounds": ",".join(bounds),
        "queries": queries,
        "reached": len(rows),
        "solved": solved,
        "timeouts": len(rows) - solved - errors,
        "errors": errors,
        "load_seconds": fmean(record.load_seconds or 0 for record in records),
        "index_seconds": fmean(record.index_seconds or 0 for record in records),
    }


def _times(timings: Timings) -> tuple[dict[str, Any], list[str]]:
    """The statistics of the time a query, and the names of those that are lower bounds."""
    if not timings:
        return {}, []
    found = {"mean_seconds": (float(timings.seconds.mean()), not timings.solved.all())}
    found |= {column: timings.quantile(percent) for column, percent in QUANTILES.items()}
    values = {column: value for column, (value, _) in found.items()}
    return values, [column for column, (_, is_bound) in found.items() if is_bound]


def _spread(measured: Measured) -> dict[str, Any]:
    if len(measured) == 1:
        return {}
    seeds = [_statistics([one]) for one in measured]
    spread: dict[str, float] = {}
    for column in WITH_SPREAD:
        if values := [seed[column] for seed in seeds if seed.get(column) is not None]:
            spread |= {f"{column}_min": min(values), f"{column}_max": max(values)}
    return spread
