"""Continue from published rows, and add to them. docs/store.md has the rules."""

from collections.abc import Collection
from pathlib import Path

from culdesac import InputError
from culdesac_bench.results import SetKey
from culdesac_bench.results.journal import History, Journal
from culdesac_bench.results.slow import SlowSet, read_slow_sets, write_slow_sets
from culdesac_bench.runner.inheritance import is_of, is_same_search, missing_lines, slow_set
from culdesac_bench.study.plan import Plan, latest_plan


def published_sets(plan: Plan, keys: Collection[SetKey]) -> dict[SetKey, SlowSet]:
    """What those sets can continue from."""
    folder = plan.study.config.get("continue_from")
    found = read_slow_sets(Path(folder), keys) if folder and keys else {}
    return {key: one for key, one in found.items() if is_of(plan.jobs[key], one)}


def inherit(plan: Plan, key: SetKey, published: SlowSet, journal: Journal) -> bool:
    """Add to an open journal the published rows that it lacks, unless the search has changed."""
    if is_same := is_same_search(plan.jobs[key], published, journal.history):
        journal.commit(missing_lines(published, journal.history))
        journal.refresh()
    return is_same


def publish_rows(study: Path, folder: Path) -> None:
    """Add to the rows in `folder` those of the last run in `study`, whether it ended or not.

    A set that was measured with another search, limit or round replaces the published one.
    """
    if (plan := latest_plan(study)) is None:
        raise InputError(f"{study}: no study has run there")
    sets = read_slow_sets(folder)
    for key, job in plan.jobs.items():
        history, old = History.read(plan.study.journal(key, job.digest)), sets.get(key)
        if old and len(job.inputs.ids) < old.queries:
            continue
        if old and is_of(job, old) and is_same_search(job, old, history):
            history.take(missing_lines(old, history))
        if new := slow_set(job, history):
            sets[key] = new
    write_slow_sets(folder, sets)
