"""Compare a plan with the store: what can be reused, what has to be timed, and why."""

import math
from collections import Counter, defaultdict
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

from culdesac_bench.analysis.wording import duration, plural
from culdesac_bench.results import SetKey
from culdesac_bench.results.journal import History, read_header
from culdesac_bench.results.slow import has_rows
from culdesac_bench.results.view import View
from culdesac_bench.runner.job import Job
from culdesac_bench.runner.upgrade import OldSet
from culdesac_bench.study.plan import Plan

_CHANGES = {
    "data": "another data graph",
    "recipe": "other queries",
    "code": "the code has changed",
    "options": "other options",
    "induced": "the other meaning of a match",
    "limit": "another limit",
    "round": "a new round",
}


class Standing(NamedTuple):
    """How far a set has come. `untimed` counts the queries that are left, by reason."""

    outcome: str
    has_table: bool  # whether its table is up to date
    reused: int
    untimed: Counter[str]
    borrowed: Path | None = None  # the journal of another name, from which the set is to start


class _Journals:
    """Those of one query set, listed once: a search for each of a grid's sets would be slow."""

    def __init__(self, folder: Path) -> None:
        self._named: dict[str, list[Path]] = defaultdict(list)
        self._alike: dict[str, list[Path]] = defaultdict(list)
        for path in sorted(folder.glob("*.journal")):
            self._named[Path(path.stem).stem].append(path)
            self._alike[Path(path.stem).suffix].append(path)

    def of_name(self, journal: Path) -> list[Path]:
        """Those of the same set, of every identity."""
        return self._named[Path(journal.stem).stem]

    def to_borrow(self, journal: Path) -> Path | None:
        """If `journal` is missing, the longest one of its identity under another name."""
        alike = [] if journal.exists() else self._alike[Path(journal.stem).suffix]
        return max(alike, key=lambda path: path.stat().st_size, default=None)


def survey(plan: Plan) -> dict[SetKey, Standing]:
    """The standing of each set. A file from a newer release is an error."""
    found: dict[SetKey, Standing] = {}
    listed = cache(_Journals)
    for key, job in plan.jobs.items():
        skips = any(found[other].outcome == "dnf" for other in plan.smaller_sets(key))
        found[key] = _standing(plan, key, skips, listed(plan.study.journal(key, job.digest).parent))
    return found


def scheduled(plan: Plan, standings: dict[SetKey, Standing], serial: int) -> Plan:
    """`plan`, set to time what is unfinished."""
    timed = tuple(key for key, one in standings.items() if one.outcome == "unfinished")
    return replace(plan, serial=serial, timed=timed)


def forecast(plan: Plan, standings: dict[SetKey, Standing]) -> str:
    """What a run will reuse, and why it times the rest."""
    reused = sum(one.reused for one in standings.values())
    left = [key for key, one in standings.items() if one.outcome == "unfinished"]
    text = (
        f"Study {plan.study.name}: reusing {plural(reused, 'stored measurement')}; "
        f"{len(left):,} of {plural(len(standings), 'set')} left to time"
    )
    if 0 < (worst := sum(plan.jobs[key].worst_seconds for key in left)) < math.inf:
        text += f", in at most {duration(worst)} of matching"
    lines = [f"{text}."]
    if budget := plan.study.config["budget"]:
        lines[0] += f" Queries that are cut short then get what is left of {duration(budget)}."
    if left and (folder := plan.study.config.get("continue_from")):
        lines.append(
            f"  Slow queries that have a row in {folder} are not run again."
            if has_rows(Path(folder))
            else f"  {folder} has no rows to continue from."
        )
    for reason in dict.fromkeys(reason for key in left for reason in standings[key].untimed):
        counts = [count for key in left if (count := standings[key].untimed[reason])]
        lines.append(f"  {plural(sum(counts), 'query')} in {plural(len(counts), 'set')}: {reason}")
    return "\n".join(lines)


def _standing(plan: Plan, key: SetKey, skips: bool, journals: _Journals) -> Standing:
    job = plan.jobs[key]
    journal = plan.study.journal(key, job.digest)
    stored = result.record if (result := plan.current(key)) else None
    if stored and stored.outcome != "skipped" and read_header(journal):
        return Standing(stored.outcome, True, stored.queries - stored.unreached, Counter())
    old = plan.old_sets(key)
    borrowed = None if old else journals.to_borrow(journal)
    history = History.read(borrowed or journal)
    for one in old:
        if one.header is None and not one.is_in(history):
            history.take(one.lines)
            history.end_attempt()
    view = View(history, job.inputs.ids, job.settings)
    if view.complete and history.sampled:
        outcome = "dnf" if view.capped else "finished"
        return Standing(outcome, False, len(view.rows), Counter(), borrowed)
    if skips:
        return Standing("skipped", bool(stored and stored.outcome == "skipped"), 0, Counter())
    others = journals.of_name(journal)
    fresh = "not timed yet" if history.measurements else _what_changed(job, others, old)
    reasons = {"timeout": "cut short before, and given more time", "error": "failed before"}
    tries = (history.measurements.get(view.ids[number]) for number in view.untimed())
    untimed = Counter(reasons[found[-1].row.status] if found else fresh for found in tries)
    reused = len(view.rows) if view.complete else len(view.ids) - untimed.total()
    return Standing("unfinished", False, reused, untimed, borrowed)


def _what_changed(job: Job, journals: list[Path], old: list[OldSet]) -> str:
    """Why none of the set's stored measurements can be used, by those that differ least."""
    headers = [*map(read_header, journals), *(one.header for one in old)]
    mode = {"induced": False}
    ours = mode | job.identity
    changes = [
        [text for part, text in _CHANGES.items() if theirs.get(part, ours[part]) != ours[part]]
        for theirs in (mode | header["identity"] for header in headers if header)
    ]
    least = min(changes, key=len) if changes else []
    return ", ".join(least) or "not timed yet"
