"""Carry out a plan: bring the store up to date, time sets, and write their tables."""

import math
import os
import shutil
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack
from datetime import datetime
from pathlib import Path
from typing import TextIO

from culdesac import InputError
from culdesac_bench.analysis.outputs import derived_files
from culdesac_bench.results import SetKey
from culdesac_bench.results.journal import History, Journal
from culdesac_bench.results.layout import Study
from culdesac_bench.results.sets import write_result
from culdesac_bench.runner.digest import code_digest, graph_digest, input_digest
from culdesac_bench.runner.inheritance import retiming
from culdesac_bench.runner.job import Job
from culdesac_bench.runner.result import result_of
from culdesac_bench.runner.run import attempt, take_turns
from culdesac_bench.runner.supervisor import Supervisor
from culdesac_bench.runner.workload import Workload, load
from culdesac_bench.study.continuing import inherit, published_sets
from culdesac_bench.study.plan import Plan, write_plan
from culdesac_bench.study.survey import scheduled, survey


def begin(plan: Plan, serial: int) -> None:
    """Write the tables that need no timing, and freeze the plan for the rest."""
    set_aside(plan.study)
    for key in plan.jobs:
        _upgrade(plan, key)
    standings = survey(plan)
    for key, standing in standings.items():
        if standing.borrowed:
            journal_of(plan, key).start_from(standing.borrowed)
        if standing.outcome != "unfinished" and not standing.has_table:
            journal = plan.study.journal(key, plan.jobs[key].digest)
            write_table(plan, key, None if standing.outcome == "skipped" else History.read(journal))
    write_plan(scheduled(plan, standings, serial))


def set_aside(study: Study) -> None:
    """Move the study's manifest, tables and figures to outdated/, so none passes for current."""
    names = study.manifest.name, *derived_files(study.folder)
    if found := [name for name in names if (study.folder / name).exists()]:
        study.outdated.mkdir(exist_ok=True)
    for name in found:
        shutil.rmtree(study.outdated / name, ignore_errors=True)
        (study.folder / name).replace(study.outdated / name)


def time_sets(plan: Plan, stage: str, name: str) -> None:
    """Run one timing job. In turns, a long set gets only its first seconds."""
    jobs = {
        key: (plan.jobs[key], plan.seconds_in_turns(key) if stage == "turns" else math.inf)
        for key in plan.sets_of(stage, name)
        if not _settled_without_timing(plan, key)
    }
    published = published_sets(plan, jobs)
    quick = {key: (retiming(plan.jobs[key], one), math.inf) for key, one in published.items()}
    for key, supervisor in _in_turns(plan, quick):
        if not inherit(plan, key, published[key], supervisor.journal):
            print(f"{key} does not make the published calls; it starts anew.", file=sys.stderr)
    run_jobs(plan, jobs)


def run_jobs(plan: Plan, jobs: Mapping[SetKey, tuple[Job, float]]) -> None:
    """Run jobs of one query set in turns, each for at most its seconds, and write their tables."""
    for key, supervisor in _in_turns(plan, jobs):
        if supervisor.is_done:
            write_table(plan, key, supervisor.journal.history)


def _in_turns(
    plan: Plan, jobs: Mapping[SetKey, tuple[Job, float]]
) -> Iterator[tuple[SetKey, Supervisor]]:
    """Run the jobs, and then yield each while its journal and its log are still open."""
    if not jobs:
        return
    for key, (job, _) in jobs.items():
        if job.settings.threads > (cores := available_cores()):
            raise InputError(
                f"{key.algorithm} needs {job.settings.threads} cores, and this job has {cores}; "
                "threads that share a core would not be timed fairly"
            )
    workload = load_unchanged(plan, list(jobs))
    queries_digest = input_digest(plan.jobs[next(iter(jobs))].inputs.queries)
    turns = []
    with ExitStack() as files:
        with ExitStack() as attempts:
            for key, (job, seconds) in jobs.items():
                log = files.enter_context(open_log(plan.study.log(key), str(key)))
                journal = files.enter_context(journal_of(plan, key))
                started = attempt(job, workload, journal, log, queries_digest)
                turns.append((attempts.enter_context(started), seconds))
            take_turns(turns)
        yield from zip(jobs, (supervisor for supervisor, _ in turns), strict=True)


def available_cores() -> int:
    """Those that this process may run on, as far as the system tells."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _settled_without_timing(plan: Plan, key: SetKey) -> bool:
    """Whether an earlier job completed the set, or it is to be skipped."""

    def outcome(key: SetKey) -> str | None:
        result = plan.current(key)
        return result.record.outcome if result else None

    if outcome(key) in ("finished", "dnf"):
        return True
    if skips := "dnf" in map(outcome, plan.smaller_sets(key)):
        write_table(plan, key, None)
    return skips


def open_log(path: Path, heading: str) -> TextIO:
    """A log to append to, after a line with the time."""
    path.parent.mkdir(parents=True, exist_ok=True)
    log = path.open("a", 1, "utf-8", "backslashreplace")
    print(f"{datetime.now():%Y-%m-%d %H:%M:%S} {heading}", file=log)
    return log


def journal_of(plan: Plan, key: SetKey) -> Journal:
    """The set's journal, not yet open."""
    job = plan.jobs[key]
    return Journal(plan.study.journal(key, job.digest), job.header)


def load_unchanged(plan: Plan, keys: Sequence[SetKey]) -> Workload:
    """What these sets share. Raises InputError if it, or their code, is not as it was planned."""
    inputs = plan.jobs[keys[0]].inputs
    digest = input_digest if inputs.pairs else graph_digest
    if not inputs.recipes and digest(inputs.data) != inputs.data_digest:
        raise _changed(inputs.data["path"])
    for key in {plan.jobs[key].settings.algorithm: key for key in keys}.values():
        if code_digest(plan.jobs[key].settings) != plan.jobs[key].code:
            raise _changed(f"the code of {key.algorithm}")
    workload = load(plan.jobs[keys[0]])
    if inputs.identified(workload.queries).ids != inputs.ids:
        raise _changed(inputs.queries["path"])
    return workload


def _changed(what: str | Path) -> InputError:
    return InputError(f"{what} has changed since the run was planned; run the study again")


def write_table(plan: Plan, key: SetKey, history: History | None) -> None:
    """Store what `history` shows of a set. With no history, the set was skipped."""
    write_result(plan.study.table(key), result_of(plan.jobs[key], history, plan.recorded_config))


def _upgrade(plan: Plan, key: SetKey) -> None:
    job, table = plan.jobs[key], plan.study.table(key)
    for old in plan.old_sets(key):
        digest, header = (old.digest, old.header) if old.header else (job.digest, job.header)
        with Journal(plan.study.journal(key, digest), header) as journal:
            if not old.is_in(journal.history):
                journal.commit(old.lines)
        if old.path != table:
            old.path.unlink()
