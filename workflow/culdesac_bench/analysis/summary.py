"""One row for an algorithm's sets of one size.

Mean, median and 99th percentile cover the queries that were reached. The share solved counts
unreached queries as not solved. Totals are for one set, averaged over the seeds that ran.
"""

import math
from collections.abc import Sequence
from statistics import fmean
from typing import Any

import pandas as pd

from culdesac_bench.analysis.rows import CAPPED, DNF, ERRORS, FINISHED, SKIPPED, UNFINISHED, Summary
from culdesac_bench.results import Record, SetKey
from culdesac_bench.results.rows import COUNTERS

QUANTILES = {"median_seconds": 50, "p99_seconds": 99, "max_seconds": 100}
WITH_SPREAD = ("mean_seconds", "median_seconds", "p99_seconds", "share_solved", "calls")
TOTALS = {"calls": "calls", "set_seconds": "seconds"} | {name: name for name in COUNTERS}


def summarise(records: dict[SetKey, Record], rows: pd.DataFrame) -> Summary:
    """Pool the sets of `records`, whose timings are `rows`. Skipped sets add no number."""
    outcomes = [record.outcome for record in records.values()]
    ran = {key.seed: record for key, record in records.items() if record.outcome != "skipped"}
    values = _statistics(list(ran.values()), rows) if ran else {}
    if len(ran) > 1:
        seeds = pd.DataFrame(_statistics([r], rows[rows["seed"] == s]) for s, r in ran.items())
        for column in seeds.columns.intersection(list(WITH_SPREAD)):
            values |= {f"{column}_{end}": seeds[column].agg(end) for end in ("min", "max")}
    key, first = next(iter(records.items()))
    if key.size and rows["candidates"].count():
        values["mean_candidates"] = float(rows["candidates"].mean()) / key.size
    if ran and (cap := first.settings.query_timeout):
        values["slow"] = values["queries"] - int((rows["solved"] & (rows["seconds"] <= cap)).sum())
    return Summary(
        dataset=key.dataset,
        kind=key.kind,
        size=key.size,
        algorithm=key.algorithm,
        outcome=_outcome(outcomes, values),
        seeds=len(ran),
        dnf_seeds=outcomes.count("dnf"),
        skipped_seeds=outcomes.count("skipped"),
        limit=first.settings.limit,
        query_timeout=first.settings.query_timeout,
        set_timeout=first.settings.set_timeout,
        synthetic=first.synthetic,
        **values,
    )


def _outcome(outcomes: Sequence[str], values: dict[str, Any]) -> str:
    if "unfinished" in outcomes:
        return UNFINISHED
    if set(outcomes) != {"finished"}:
        return SKIPPED if set(outcomes) == {"skipped"} else DNF
    return ERRORS if values["errors"] else CAPPED if values["timeouts"] else FINISHED


def _statistics(records: Sequence[Record], rows: pd.DataFrame) -> dict[str, Any]:
    queries = sum(record.queries for record in records)
    solved, errors = int(rows["solved"].sum()), int(rows["failed"].sum())
    found = _times(rows) if len(rows) else {}  # each a value, and whether it is a lower bound
    for column, source in TOTALS.items():
        if known := rows[source].count():
            found[column] = rows[source].sum() / len(records), min(solved, known) < queries
    return {column: float(value) for column, (value, _) in found.items()} | {
        "share_solved": solved / queries if queries else None,
        "lower_bounds": ",".join(column for column, (_, is_bound) in found.items() if is_bound),
        "methods": ", ".join(f"{name} {n}" for name, n in rows["method"].value_counts().items()),
        "queries": queries,
        "reached": len(rows),
        "solved": solved,
        "timeouts": len(rows) - solved - errors,
        "errors": errors,
        "load_seconds": fmean(record.load_seconds or 0 for record in records),
        "index_seconds": fmean(record.index_seconds or 0 for record in records),
        "peak_memory_mb": max(record.provenance["peak_memory_mb"] for record in records),
    }


def _times(rows: pd.DataFrame) -> dict[str, tuple[float, bool]]:
    """A nearest-rank quantile is a bound if it would rise were the unsolved queries endless."""
    at_least = rows["seconds"].sort_values()
    at_most = rows["seconds"].where(rows["solved"], math.inf).sort_values()
    found = {"mean_seconds": (at_least.mean(), not rows["solved"].all())}
    for column, percent in QUANTILES.items():
        rank = math.ceil(percent * len(rows) / 100) - 1
        found[column] = at_least.iloc[rank], at_most.iloc[rank] > at_least.iloc[rank]
    return found
