"""Turn a set's journal into its published rows, and those rows into a journal's lines again.

The quick queries have no published rows, so each machine times them itself. If they make the
calls that the published ones made, the search is taken to be the same, whatever its code.
"""

from collections import Counter, defaultdict
from dataclasses import replace
from itertools import groupby
from typing import Any

from culdesac_bench.results import Row
from culdesac_bench.results.journal import History, Measurement, measurement_line, note_line
from culdesac_bench.results.rows import bare_row
from culdesac_bench.results.slow import Run, SlowSet
from culdesac_bench.runner.digest import value_digest
from culdesac_bench.runner.job import Job
from culdesac_bench.runner.provenance import environments

_LENIENCE = 100  # A query that was quick gets so many times its cap, to finish on any machine.
_DIGITS = 6  # of a published time, after the point


def is_of(job: Job, published: SlowSet) -> bool:
    """Whether `published` has the queries, data, options and limit of `job`."""
    return published.identity == _identity(job)


def retiming(job: Job, published: SlowSet) -> Job:
    """The job that times the quick queries."""
    cap = _LENIENCE * published.query_timeout
    order = tuple(number for number in published.quick if number < len(job.inputs.ids))
    settings = replace(job.settings, query_timeout=cap, set_timeout=None)
    return replace(job, settings=settings, order=order)


def is_same_search(job: Job, published: SlowSet, history: History) -> bool:
    """Whether `job`, whose measurements are `history`, may take over the published rows."""
    if published.code == job.code or not published.quick_calls:
        return published.code == job.code
    calls = 0
    for number in published.quick:
        solved = [one.row for one in history.measurements.get(str(number), ()) if one.row.solved]
        if not solved:
            return False
        calls += solved[0].calls or 0
    return calls == published.quick_calls


def missing_lines(published: SlowSet, history: History) -> bytes:
    """The lines that would add to `history` the runs and estimates that it lacks."""
    ages, waves, estimates = Counter[int](), defaultdict(list), {}
    for run in published.runs:
        name = str(number := run.row.query)
        if all(_mark(one.row) != _mark(run.row) for one in history.measurements.get(name, ())):
            waves[ages[number]].append(run)
            ages[number] += 1
        if run.estimate and _rank(run.estimate) > _rank(history.estimates.get(name)):
            estimates[name] = run.estimate
    lines = []
    # Each query's runs stay in their order, and those of one build mostly share an attempt.
    in_order = (run for wave in waves.values() for run in sorted(wave, key=lambda r: repr(r.build)))
    for build, runs in groupby(in_order, lambda run: run.build):
        lines.append(note_line("attempt", build | {"closed": True}))
        lines += (measurement_line(str(r.row.query), r.cap, r.row.seconds, r.row) for r in runs)
    return b"".join([*lines, note_line("estimates", estimates) if estimates else b""])


def slow_set(job: Job, history: History) -> SlowSet | None:
    """What to publish of `history`. None unless its queries are generated, capped and all timed."""
    cap, ids = job.settings.query_timeout, job.inputs.ids
    if not (job.inputs.recipe and cap and history.measurements.keys() >= {*ids}):
        return None
    builds = [
        environments([one])[0] | {"code": one.get("code", job.code)} for one in history.attempts
    ]
    quick, runs = [], list[Run]()
    for name in ids:
        found = history.measurements[name]
        if found and found[0].row.solved and round(found[0].row.seconds, _DIGITS) <= cap:
            quick.append(found[0].row)
        elif found:
            runs += (_run(history, one, cap, builds[one.attempt]) for one in found)
            runs[-1] = runs[-1]._replace(estimate=history.estimates.get(name))
        else:
            return None
    return SlowSet(
        identity=_identity(job),
        code=job.code,
        limit=job.settings.limit,
        round=job.settings.round,
        query_timeout=cap,
        queries=len(ids),
        quick_queries=len(quick),
        quick_seconds=round(sum(row.seconds for row in quick), _DIGITS),
        quick_calls=sum(row.calls or 0 for row in quick) or None,
        runs=runs,
    )


def _run(history: History, found: Measurement, first_cap: float, build: dict[str, Any]) -> Run:
    """Most rows are cut short at the first cap. Their other counters would double the size."""
    row, cap = found.row, history.cap_of(found)
    if row.status == "timeout":
        row = row._replace(cause=row.cause or "query-cap")
    if row.status == "timeout" and cap <= first_cap:
        kept = {name: getattr(row, name) for name in ("embeddings", "calls", "search_seconds")}
        row = bare_row(row.query, row.status, row.seconds, row.cause)._replace(**kept)
    times = ("seconds", "filter_seconds", "search_seconds")
    rounded = {n: round(value, _DIGITS) for n in times if (value := getattr(row, n)) is not None}
    return Run(row._replace(**rounded), cap, build)


def _identity(job: Job) -> str:
    return value_digest(job.identity | {"code": None})[:16]


def _mark(row: Row) -> tuple[object, ...]:
    """What tells two runs of a query apart."""
    return row.status, round(row.seconds, _DIGITS), row.calls


def _rank(estimate: dict[str, Any] | None) -> list[int]:
    return [(estimate or {}).get(name) or 0 for name in ("version", "effort", "redrawn")]
