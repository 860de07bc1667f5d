"""Compare a plan with the store: what can be reused, what has to be timed, and why."""

import math
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from culdesac_bench.analysis.wording import duration, plural
from culdesac_bench.results import SetKey
from culdesac_bench.results.journal import History, read_header
from culdesac_bench.results.view import View
from culdesac_bench.runner.upgrade import OldSet, old_sets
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


def survey(plan: Plan) -> dict[SetKey, Standing]:
    """The standing of each set. A file from a newer release is an error."""
    found: dict[SetKey, Standing] = {}
    for key in plan.jobs:
        skips = any(found[other].outcome == "dnf" for other in plan.smaller_sets(key))
        found[key] = _standing(plan, key, skips)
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
    for reason in dict.fromkeys(reason for key in left for reason in standings[key].untimed):
        counts = [count for key in left if (count := standings[key].untimed[reason])]
        lines.append(f"  {plural(sum(counts), 'query')} in {plural(len(counts), 'set')}: {reason}")
    return "\n".join(lines)


def _standing(plan: Plan, key: SetKey, skips: bool) -> Standing:
    job, table = plan.jobs[key], plan.study.table(key)
    journal = plan.study.journal(key, job.digest)
    stored = result.record if (result := plan.current(key)) else None
    if stored and stored.outcome != "skipped" and read_header(journal):
        return Standing(stored.outcome, True, stored.queries - stored.unreached, Counter())
    history, old = History.read(journal), list(old_sets(job, table))
    for one in old:
        if one.header is None and not one.is_in(history):
            history.take(one.lines)
            history.end_attempt()
    view = View(history, job.inputs.ids, job.settings)
    if view.complete and history.sampled:
        return Standing("dnf" if view.capped else "finished", False, len(view.rows), Counter())
    if skips:
        return Standing("skipped", bool(stored and stored.outcome == "skipped"), 0, Counter())
    fresh = "not timed yet" if history.measurements else _what_changed(plan, key, old)
    reasons = {"timeout": "cut short before, and given more time", "error": "failed before"}
    tries = (history.measurements.get(view.ids[number]) for number in view.untimed())
    untimed = Counter(reasons[found[-1].row.status] if found else fresh for found in tries)
    reused = len(view.rows) if view.complete else len(view.ids) - untimed.total()
    return Standing("unfinished", False, reused, untimed)


def _what_changed(plan: Plan, key: SetKey, old: list[OldSet]) -> str:
    """Why none of the set's stored measurements can be used, by those that differ least."""
    headers = [*map(read_header, plan.study.journals(key)), *(one.header for one in old)]
    mode = {"induced": False}
    ours = mode | plan.jobs[key].identity
    changes = [
        [text for part, text in _CHANGES.items() if theirs.get(part, ours[part]) != ours[part]]
        for theirs in (mode | header["identity"] for header in headers if header)
    ]
    least = min(changes, key=len) if changes else []
    return ", ".join(least) or "not timed yet"
