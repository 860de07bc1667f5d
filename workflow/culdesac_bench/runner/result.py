"""Turn a view of a journal into a set's table and record."""

import math
from collections.abc import Mapping
from dataclasses import asdict, replace
from itertools import groupby
from typing import Any

from culdesac_bench.results import Estimate, Record, Row, Sample, SetOutcome, SetResult, Settings
from culdesac_bench.results.journal import History, or_infinite
from culdesac_bench.results.view import View
from culdesac_bench.runner.job import Job
from culdesac_bench.runner.provenance import environments, publishable


def result_of(job: Job, history: History | None, config: Mapping[str, Any]) -> SetResult:
    """What `history` shows of `job`, finished or not. With no history, the set was skipped."""
    view = View(history or History(), job.inputs.ids, job.settings)
    outcome: SetOutcome = "dnf" if view.capped else "finished" if view.complete else "unfinished"
    if job.has_budget and outcome == "finished":
        view = View(
            view.history, view.ids, replace(job.settings, query_timeout=None, set_timeout=None)
        )
    view.advance(past_gaps=True)
    attempts = [view.history.attempts[n] for n in sorted({one.attempt for one in view.sources})]
    ids = view.ids[: len(view.rows)]
    stretches = groupby(enumerate(view.sources), lambda pair: pair[1].turn)
    record = Record(
        key=job.key,
        outcome=outcome if history else "skipped",
        settings=Settings(**publishable(asdict(job.settings))),
        synthetic=job.inputs.synthetic,
        queries=len(view.ids),
        unreached=len(view.ids) - len(view.rows),
        load_seconds=_latest(attempts, "load_seconds"),
        index_seconds=_latest(attempts, "index_seconds"),
        digest=job.view_digest,
        provenance=_provenance(job, view, attempts) | {"config": config},
        samples=[
            replace(Sample(**view.history.samples[query_id]), query=number)
            for number, query_id in enumerate(ids)
            if query_id in view.history.samples
        ],
        paces=[(next(rows)[0], view.history.paces[turn]) for turn, rows in stretches],
        estimates=[
            estimate_of(view.history, query_id, number)
            for number, query_id in enumerate(ids)
            if query_id in view.history.estimates
        ],
        caps=[
            (row.query, view.history.cap_of(found))
            for row, found in zip(view.rows, view.sources, strict=True)
            if job.has_budget and row.status == "timeout"
        ],
        late=_late(view) if job.has_budget else [],
    )
    return SetResult.of(record, view.rows)


def _late(view: View) -> list[int]:
    """The queries that finished at once, above every cap at which a first run was cut short."""
    firsts = [view.history.measurements[name][0] for name in view.ids[: len(view.rows)]]
    caps = [view.history.cap_of(one) for one in firsts if one.row.status == "timeout"]
    cap = max(caps, default=math.inf)
    return [n for n, one in enumerate(firsts) if one.row.solved and one.row.seconds > cap]


def estimate_of(history: History, query_id: str, number: int) -> Estimate:
    """A query that was finished later gets its first rate, so that it can test the method."""
    rows = [one.row for one in history.measurements[query_id]]
    is_solved = any(row.solved for row in rows)
    cut = [row for row in rows if row.status == "timeout" and row.calls]
    rate = None
    if timed := [row for row in cut if row.search_seconds]:
        row = timed[0] if is_solved else max(timed, key=lambda row: row.seconds)
        rate = float(f"{(row.search_seconds or 0) / (row.calls or 1):.4g}")
    found = history.estimates[query_id]
    is_passed = any((row.calls or 0) > or_infinite(found["high"]) for row in cut)
    high = None if is_passed and not is_solved else found["high"]
    was_refuted = is_passed or bool(found.get("redrawn"))
    return Estimate(number, found["calls"], found["low"], high, rate, found["version"], was_refuted)


def _latest(attempts: list[dict[str, Any]], name: str) -> Any:
    return next((one[name] for one in reversed(attempts) if one.get(name) is not None), None)


def _provenance(job: Job, view: View, attempts: list[dict[str, Any]]) -> dict[str, Any]:
    """The provenance of the rows in view, from the attempts that timed them."""
    unreported = sum(max(one.wall_seconds - one.row.seconds, 0) for one in view.sources)
    spent = view.history.matching_seconds + view.history.estimating_seconds
    first_cap = or_infinite(job.settings.query_timeout)
    later = [
        max(one.wall_seconds, one.row.seconds)
        for query_id in view.ids
        for one in view.history.measurements.get(query_id, ())[1:]
        if one.allowed > first_cap
    ]
    older = sorted({one.get("code", job.code) for one in attempts} - {job.code})
    return {
        **environments(attempts[-1:] or [{}])[0],
        "environments": environments(attempts),
        "code_digest": job.code,
        **({"older_code": older} if older else {}),
        "data_sha256": job.inputs.data_digest,
        "queries_sha256": _latest(attempts, "queries_sha256"),
        "finished_at": _latest(attempts, "finished_at"),
        "attempts": sum(one.get("attempts", 1) for one in attempts),
        "wall_seconds": round(sum(one.get("wall_seconds", 0) for one in attempts), 3),
        "cpu_seconds": round(sum(one.get("cpu_seconds", 0) for one in attempts), 3),
        "peak_memory_mb": _peak_memory_mb(job, view.rows, attempts),
        **_clocks(view.rows),
        "unreported_seconds": round(unreported, 6),
        "spent_seconds": round(spent, 6),
        "budget_seconds": round(sum(later), 6),
    }


def _peak_memory_mb(job: Job, rows: list[Row], attempts: list[dict[str, Any]]) -> float:
    """A program's own, unless the memory cap killed it before it was measured; or the worker's."""
    is_own = job.settings.command and all(row.cause != "memory" for row in rows)
    sources = [row.metrics for row in rows if is_own and "peak_memory_mb" in row.metrics]
    return max((one.get("peak_memory_mb", 0) for one in sources or attempts), default=0)


def _clocks(rows: list[Row]) -> dict[str, Any]:
    """The sums that `analysis.checks` compares, if any solved query has all three times."""
    times = [
        (row.seconds, row.metrics["cpu_seconds"], row.metrics["wall_seconds"])
        for row in rows
        if row.solved and "cpu_seconds" in row.metrics and "wall_seconds" in row.metrics
    ]
    if not times:
        return {}
    reported, cpu, wall = (round(sum(column), 6) for column in zip(*times, strict=True))
    above = round(sum(own for own, used, _ in times if round(own, 6) >= used), 6)
    sums = {"reported": reported, "cpu": cpu, "wall": wall, "above_cpu": above}
    return {"clocks": {"queries": len(times), **sums}}
