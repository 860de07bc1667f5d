"""Run the rungs of a study's budget, a process for each core, until it pays for no more."""

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from multiprocessing.connection import Connection
from typing import TextIO

from culdesac import InputError
from culdesac_bench.analysis.wording import duration, plural
from culdesac_bench.results import SetKey
from culdesac_bench.results.files import write_atomically
from culdesac_bench.results.journal import History
from culdesac_bench.results.slow import SlowSet
from culdesac_bench.runner.child import Child
from culdesac_bench.runner.supervisor import TICK
from culdesac_bench.study.budget import Rung, Unfinished, next_rung
from culdesac_bench.study.continuing import inherit, published_sets
from culdesac_bench.study.estimating import estimate_sets
from culdesac_bench.study.measuring import journal_of, open_log, run_jobs, write_table
from culdesac_bench.study.plan import Plan, in_groups
from culdesac_bench.study.resolve import settings_of


def spend_budget(plan: Plan, cores: str) -> None:
    """Give the queries that were cut short what is left of the study's budget."""
    config = plan.study.config
    spent: dict[SetKey, float] = {}
    sets: dict[SetKey, Unfinished] = {}

    def take_in(keys: Iterable[SetKey]) -> None:
        for key in keys:
            if (result := plan.current(key)) is None:
                raise InputError(f"the files of {key} changed while the study ran; run it again")
            spent[key] = result.record.provenance["spent_seconds"]
            before = sets.pop(key, None)
            if result.record.outcome == "finished" and result.record.caps:
                weight, cap = settings_of(config, key, ["budget_weight", "least_cap"]).values()
                ids = plan.jobs[key].inputs.ids
                now = Unfinished.of(result, ids, weight, cap, config["estimates"])
                # A rung that changed nothing would be chosen again for ever.
                sets[key] = replace(now, weight=0) if now == before else now

    for key, job in plan.jobs.items():  # A rung that was killed has rows that its table lacks.
        journal, table = plan.study.journal(key, job.digest), plan.study.table(key)
        if journal.exists() and journal.stat().st_mtime_ns > table.stat().st_mtime_ns:
            write_table(plan, key, History.read(journal))
    take_in(plan.jobs)
    for key, published in published_sets(plan, sets).items():  # They may have grown meanwhile.
        if _is_ahead(published, sets[key]):
            with journal_of(plan, key) as opened:
                inherit(plan, key, published, opened)
                write_table(plan, key, opened.history)
            del sets[key]
            take_in([key])
    with open_log(plan.study.folder / "logs/budget.log", "spending") as log:
        while rungs := next_rung(sets, config["budget"] - sum(spent.values())):
            for key, (queries, cap, seconds) in rungs.items():
                terms = f"{plural(len(queries), 'query')}, cap {duration(cap)}"
                print(f"{key}: {terms}, {duration(seconds)} in all", file=log)
            groups = in_groups(rungs)
            tasks = {
                name: partial(_run, plan, {key: rungs[key] for key in keys})
                for name, keys in groups.items()
            }
            at_once = 1 if config["alone"] else max(int(cores) // plan.most_threads, 1)
            for name in _side_by_side(tasks, at_once, log):
                take_in(groups[name])
                write_atomically(plan.spent_file, f"{sum(spent.values()):.0f}\n".encode())
        left = sum(len(one.left) for one in sets.values())
        for stream in (log, sys.stderr):
            print(
                f"Spent {duration(sum(spent.values()))} of the budget of "
                f"{duration(config['budget'])}; {plural(left, 'query')} still cut short, "
                f"in {plural(len(sets), 'set')}.",
                file=stream,
            )


def _is_ahead(published: SlowSet, ours: Unfinished) -> bool:
    caps = {one.number: one.cap for one in ours.left}
    runs = (run for run in published.runs if run.row.query in caps)
    return any(run.row.solved or run.cap > caps[run.row.query] for run in runs)


def _run(plan: Plan, rungs: Mapping[SetKey, Rung], pipe: Connection) -> None:
    """A rung is a run like any other: some of a set's queries, under two caps."""
    jobs = {}
    for key, (queries, cap, seconds) in rungs.items():
        settings = replace(plan.jobs[key].settings, query_timeout=cap, set_timeout=seconds)
        jobs[key] = replace(plan.jobs[key], settings=settings, order=queries), seconds
    try:
        run_jobs(plan, jobs)
        if plan.study.config["estimates"]:  # The runs may have refuted some.
            estimate_sets(plan, list(jobs))
        pipe.send(("done", ""))
    except InputError as error:
        pipe.send(("refused", str(error)))


def _side_by_side(
    tasks: Mapping[str, Callable[[Connection], None]], cores: int, log: TextIO
) -> Iterator[str]:
    """Run each task in a process of its own, and yield its name when it is done."""
    waiting = list(tasks)
    running: dict[str, tuple[Child, ExitStack]] = {}
    with ExitStack() as everything:
        while waiting or running:
            while waiting and len(running) < cores:
                name, closing = waiting.pop(0), everything.enter_context(ExitStack())
                running[name] = closing.enter_context(Child(tasks[name], log)), closing
            for name, (child, closing) in list(running.items()):
                has_ended = child.exit_code is not None  # first, to miss no last word
                subject, content = child.receive(TICK) or ("", "")
                if subject == "done":
                    closing.close()
                    del running[name]
                    yield name
                elif subject or has_ended:
                    raise InputError(content or f"a rung on {name} died; see {log.name}")
