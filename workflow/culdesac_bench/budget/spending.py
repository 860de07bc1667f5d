"""Run the best steps, a process for each core, until the budget pays for no more."""

import sys
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from multiprocessing.connection import Connection
from typing import NamedTuple, TextIO, cast

from culdesac import InputError
from culdesac_bench.analysis.frames import timings_of
from culdesac_bench.analysis.rows import Total
from culdesac_bench.analysis.totals import TimedSet, totals_of
from culdesac_bench.analysis.wording import duration, plural
from culdesac_bench.budget.choice import ranked_steps
from culdesac_bench.budget.remainder import GROWTH, Remainder, Step
from culdesac_bench.results import SetKey
from culdesac_bench.results.files import write_atomically
from culdesac_bench.results.journal import note_line
from culdesac_bench.runner.child import Child
from culdesac_bench.runner.digest import input_digest
from culdesac_bench.runner.result import uncapped
from culdesac_bench.runner.run import attempt
from culdesac_bench.runner.supervisor import TICK
from culdesac_bench.runner.worker import next_allowance
from culdesac_bench.study.layout import query_set_name
from culdesac_bench.study.measuring import journal_of, load_unchanged, open_log, write_table
from culdesac_bench.study.plan import Plan


class _State(NamedTuple):
    """Of one query set."""

    totals: list[Total]
    remainders: dict[SetKey, Remainder]
    spent: float


class _Task(NamedTuple):
    steps: list[Step]
    child: Child
    closing: ExitStack


def spend_budget(plan: Plan, cores: int) -> None:
    """Give the queries that were cut short what is left of the study's budget."""
    with open_log(plan.study.folder / "logs/budget.log", "spending") as log, ExitStack() as stack:
        spender = _Spender(plan, log, stack)
        while spender.start_tasks(cores):
            write_atomically(plan.spent_file, f"{spender.spent:.0f}\n".encode())
            spender.await_task()
        print(spender.outcome(), file=log)
        print(spender.outcome(), file=sys.stderr)


class _Spender:
    """One process at a time works on a query set, since its sets' tables are read together."""

    def __init__(self, plan: Plan, log: TextIO, stack: ExitStack) -> None:
        self._plan, self._log, self._stack = plan, log, stack
        self._states = {name: _state_of(plan, name) for name in plan.query_sets}
        self._tasks: dict[str, _Task] = {}
        self._stuck: set[SetKey] = set()  # Their last step changed nothing.

    @property
    def spent(self) -> float:
        return sum(state.spent for state in self._states.values())

    def start_tasks(self, cores: int) -> bool:
        """Keep the cores busy, and say whether any is."""
        config = self._plan.study.config
        while len(self._tasks) < cores:
            running = {step.key: step.cost for task in self._tasks.values() for step in task.steps}
            seconds = config["budget"] - self.spent - sum(running.values())
            totals = [total for state in self._states.values() for total in state.totals]
            ranked = ranked_steps(
                totals, self._remainders(), seconds, "claims" in config["outputs"], running
            )
            ranked = [one for one in ranked if query_set_name(one[1].key) not in self._tasks]
            if not ranked:
                break
            self._start(_batch(ranked, seconds), seconds)
        return bool(self._tasks)

    def await_task(self) -> None:
        """Take in the result of the next task to end."""
        while True:
            for name, task in self._tasks.items():
                has_ended = task.child.exit_code is not None  # first, to miss no last word
                subject, content = task.child.receive(TICK) or ("", "")
                if subject == "done":
                    return self._end(name, cast(_State, content))
                if subject or has_ended:
                    raise InputError(content or f"a step on {name} died; see {self._log.name}")

    def outcome(self) -> str:
        """A line on what was spent and what is left."""
        left = [one for state in self._states.values() for one in state.remainders.values()]
        return (
            f"Spent {duration(self.spent)} of the budget of "
            f"{duration(self._plan.study.config['budget'])}; "
            f"{plural(sum(len(one.used) for one in left), 'query')} still cut short, "
            f"in {plural(len(left), 'set')}."
        )

    def _remainders(self) -> dict[SetKey, Remainder]:
        pairs = (pair for state in self._states.values() for pair in state.remainders.items())
        return {key: remainder for key, remainder in pairs if key not in self._stuck}

    def _start(self, steps: list[Step], seconds: float) -> None:
        for step in steps:
            plan = f"cap {duration(step.cap)}, for about {duration(step.cost)}"
            print(f"{step.key}: {plan}", file=self._log)
        closing = self._stack.enter_context(ExitStack())
        child = closing.enter_context(Child(partial(_work, self._plan, steps, seconds), self._log))
        self._tasks[query_set_name(steps[0].key)] = _Task(steps, child, closing)

    def _end(self, name: str, state: _State) -> None:
        task, before = self._tasks.pop(name), self._states[name]
        task.closing.close()
        self._stuck |= {step.key for step in task.steps} & {
            old.key
            for old, new in zip(before.totals, state.totals, strict=True)
            if (old.left, old.seconds) == (new.left, new.seconds)
        }
        self._states[name] = state


def _batch(ranked: Sequence[tuple[float, Step]], seconds: float) -> list[Step]:
    """The best step, and those of its query set that are nearly as good, to load that once."""
    (least, best), steps = ranked[0], []
    for price, step in ranked:
        if step.key[:-1] == best.key[:-1] and price <= GROWTH * least and step.cost <= seconds:
            steps.append(step)
            seconds -= step.cost
    return steps


def _work(plan: Plan, steps: Sequence[Step], seconds: float, pipe: Connection) -> None:
    try:
        _take_steps(plan, steps, seconds)
        pipe.send(("done", _state_of(plan, query_set_name(steps[0].key))))
    except InputError as error:
        pipe.send(("refused", str(error)))


def _take_steps(plan: Plan, steps: Sequence[Step], seconds: float) -> None:
    """Stop after `seconds`, whatever the steps were expected to cost."""
    workload = load_unchanged(plan, [step.key for step in steps])
    digest = input_digest(plan.jobs[steps[0].key].inputs.queries)
    for key, cap, _, most in steps:
        job = replace(plan.jobs[key], settings=uncapped(plan.jobs[key].settings, cap))
        heading = f"{key}, with a cap of {duration(cap)}"
        with open_log(plan.study.log(key), heading) as log, journal_of(plan, key) as journal:
            with attempt(job, workload, journal, log, digest) as supervisor:
                view, before = supervisor.view, journal.history.matching_seconds
                end = before + min(seconds, most)
                while (left := end - journal.history.matching_seconds) > 0:
                    if not next_allowance(view, left):
                        break
                    supervisor.take_turn(left)
            seconds -= journal.history.matching_seconds - before
            journal.commit(note_line("samples", {}))  # Those of the first pass will do.
            journal.refresh()
            write_table(plan, key, journal.history)


def _state_of(plan: Plan, name: str) -> _State:
    sets = []
    for key in plan.query_sets[name]:
        if (result := plan.current(key)) is None:
            raise InputError(f"the files of {key} changed while the study ran; run it again")
        timings = timings_of(result, key)
        sets.append(TimedSet(key, result.record, timings, plan.study.config["estimates"]))
    totals = totals_of(sets)
    remainders = {
        one.key: remainder
        for one, total in zip(sets, totals, strict=True)
        if total.outcome == "finished" and len((remainder := Remainder.of(one, total)).used)
    }
    return _State(totals, remainders, sum(one.record.provenance["spent_seconds"] for one in sets))
