"""A plan: every set of a study, and which of them one run has to time.

It is frozen in `jobs/SERIAL/plan.json`, and jobs read nothing else. So a job that waits in a queue
runs what it was submitted for. Each job leaves a marker in that folder when it is done. Work that
the last plan's jobs would not do gets a new plan, and so its markers are simply missing files.
"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from functools import cached_property
from pathlib import Path
from typing import Any

from culdesac_bench.results import SetKey, SetResult, Settings, read_result
from culdesac_bench.results.files import parse_document, read_bytes, unless_damaged, write_document
from culdesac_bench.results.journal import or_infinite
from culdesac_bench.results.layout import Study, query_set_name, set_name
from culdesac_bench.runner.digest import value_digest
from culdesac_bench.runner.job import Inputs, Job
from culdesac_bench.runner.patterns import query_files
from culdesac_bench.runner.run import BULKY_MB, SHORT_SECONDS
from culdesac_bench.runner.supervisor import GRACE
from culdesac_bench.runner.upgrade import OldSet, old_sets
from culdesac_bench.study.grids import collapsed

FORMAT = "culdesac plan"
FORMAT_VERSION = 1
# The most sets that take turns with each other. Each holds two processes and an index meanwhile.
MOST_IN_TURNS = 32
_DAY_MINUTES = 1440
_UNCAPPED_MEMORY_MB = 4000


@dataclass(frozen=True)
class Plan:
    """`jobs` is in the order of the study's keys, and `timed` lists those with work left."""

    study: Study
    jobs: dict[SetKey, Job]
    serial: int = 0
    timed: tuple[SetKey, ...] = ()

    @property
    def path(self) -> Path:
        return self.study.folder / "jobs" / str(self.serial) / "plan.json"

    @property
    def spent_file(self) -> Path:
        """Where the job that spends the budget says how many seconds are gone."""
        return self.path.with_name("spent.txt")

    @cached_property
    def digest(self) -> str:
        """Covers what the study asks for, and not how much of it is done."""
        jobs = [
            (key, job.view_digest, job.inputs.data, job.inputs.queries, job.inputs.known)
            for key, job in self.jobs.items()
        ]
        return value_digest([self.study.name, self.study.config, jobs])

    @cached_property
    def turns(self) -> dict[str, list[SetKey]]:
        """For each group of several sets that are to be timed in turns, those sets."""
        return {name: keys for name, keys in in_groups(self.timed).items() if len(keys) > 1}

    @cached_property
    def _turns_of(self) -> dict[SetKey, str]:
        return {key: name for name, keys in self.turns.items() for key in keys}

    @cached_property
    def recorded_config(self) -> Mapping[str, Any]:
        """What every set's record repeats. The names of a grid would outweigh its rows."""
        return collapsed(self.study.config)

    @cached_property
    def query_sets(self) -> dict[str, list[SetKey]]:
        """For each query set, all its sets."""
        return by_query_set(self.jobs)

    @cached_property
    def recipes(self) -> dict[Path, list[dict[str, Any]]]:
        """For the file of each generated or copied graph, the recipes that lead up to it."""
        chains = (self.jobs[keys[0]].inputs.recipes for keys in self.query_sets.values())
        return {Path(one["path"]): own[: at + 1] for own in chains for at, one in enumerate(own)}

    def current(self, key: SetKey) -> SetResult | None:
        """The stored table of a set, if it is what its journal shows under these caps."""
        result, job = unless_damaged(read_result, self.study.table(key)), self.jobs[key]
        if result is None or result.record.digest != job.view_digest:
            return None
        has_journal = self.study.journal(key, job.digest).exists()
        return result if has_journal or result.record.outcome == "skipped" else None

    def old_sets(self, key: SetKey) -> list[OldSet]:
        """What version 1 left of a set. It had no grids, whose folders are slow to search."""
        grids = self.study.config.get("grids", {}).values()
        is_member = any(key.algorithm in grid["members"] for grid in grids)
        return [] if is_member else list(old_sets(self.jobs[key], self.study.table(key)))

    def sets_of(self, stage: str, name: str) -> list[SetKey]:
        """What the job `name` times. Its stage is "turns" or "sets"."""
        keys = self.turns.get(name, []) if stage == "turns" else self.jobs
        return [key for key in keys if stage == "turns" or set_name(key) == name]

    def turns_marker(self, key: SetKey) -> list[Path]:
        """The marker of the turns that `key` takes part in, if any."""
        name = self._turns_of.get(key)
        return [self.path.parent / f"turns/{name}.done"] if name else []

    def seconds_in_turns(self, key: SetKey) -> float:
        """How long a set is timed beside others, before it goes on in a job of its own.

        A query set that makes several groups has jobs enough to run side by side.
        """
        is_split = self._turns_of[key] != query_set_name(key)
        return (
            math.inf if is_split or self.jobs[key].worst_seconds <= SHORT_SECONDS else SHORT_SECONDS
        )

    def marker(self, key: SetKey) -> Path:
        """The marker of the job that completes a timed set."""
        if key in self._turns_of and self.seconds_in_turns(key) == math.inf:
            return self.turns_marker(key)[0]
        return self.path.parent / f"sets/{set_name(key)}.done"

    def needs(self, stage: str, name: str) -> list[Path]:
        """The files that a job reads, and the markers that it waits for."""
        keys, timed = self.sets_of(stage, name), set(self.timed)
        files = [path for key in keys for path in self.files(key)]
        for key in keys:
            is_last = self.marker(key) == self.path.parent / f"{stage}/{name}.done"
            files += self.turns_marker(key) if stage == "sets" else []
            for other in timed.intersection(self.smaller_sets(key)):
                files += [self.marker(other)] if is_last else self.turns_marker(other)
        return sorted(set(files))

    def files(self, key: SetKey) -> list[Path]:
        """The data graph and the query set, for which the first of many files stands."""
        inputs = self.jobs[key].inputs
        return [Path(inputs.data["path"]), query_files(inputs.queries["path"])[0]]

    def smaller_sets(self, key: SetKey) -> list[SetKey]:
        """The sets whose DNF makes the study skip `key`: smaller, and given no less time."""

        def cap(key: SetKey) -> float:
            return or_infinite(self.jobs[key].settings.set_timeout)

        config = self.study.config
        sizes = config["sizes"][key.dataset] if config["skip_after_dnf"] else ()
        smaller = (key._replace(size=size) for size in sizes if size < key.size)
        return [other for other in smaller if other in self.jobs and cap(other) >= cap(key)]

    def first_pass(self, name: str) -> list[Path]:
        """The files of a query set, and the markers of the jobs that time it."""
        keys = self.query_sets[name]
        markers = {self.marker(key) for key in set(keys).intersection(self.timed)}
        return [*self.files(keys[0]), *sorted(markers)]

    def runtime_minutes(self, stage: str, name: str) -> int:
        """The time to ask a cluster for, at most a day. A job that outlasts it is resumed."""
        seconds = 0.0
        for key in self.sets_of(stage, name):
            longest = 2 * self.seconds_in_turns(key) if stage == "turns" else math.inf
            seconds += min(self.jobs[key].worst_seconds, longest, 60 * _DAY_MINUTES)
        return minutes_for(seconds)

    def memory_mb(self, stage: str, name: str) -> int:
        """The memory to ask for: the cap, room to notice a breach, and the other processes."""
        each = [_memory_mb(self.jobs[key]) for key in self.sets_of(stage, name)]
        return max(each, default=0) + BULKY_MB * max(len(each) - 1, 0)

    def threads(self, stage: str, name: str) -> int:
        """The cores that a job needs. Sets that take turns never run at the same time."""
        return max(
            (self.jobs[key].settings.threads for key in self.sets_of(stage, name)), default=1
        )

    @property
    def most_threads(self) -> int:
        """The cores on which any one set can run."""
        return max(job.settings.threads for job in self.jobs.values())

    @property
    def largest_memory_mb(self) -> int:
        """The memory in which any one set can run."""
        return max(map(_memory_mb, self.jobs.values()))


def _memory_mb(job: Job) -> int:
    cap = job.settings.memory_mb
    return _UNCAPPED_MEMORY_MB if cap is None else math.ceil(cap * 1.25) + 500


def minutes_for(seconds: float) -> int:
    """The minutes to ask a cluster for, at most a day, for so many seconds of matching."""
    return min(math.ceil((seconds * 1.1 + GRACE) / 60) + 10, _DAY_MINUTES)


def by_query_set(keys: Iterable[SetKey]) -> dict[str, list[SetKey]]:
    groups: dict[str, list[SetKey]] = {}
    for key in keys:
        groups.setdefault(query_set_name(key), []).append(key)
    return groups


def in_groups(keys: Iterable[SetKey]) -> dict[str, list[SetKey]]:
    """The sets that take turns together: those of a query set, unless they are too many.

    Then they are shuffled and dealt out, so that no option's value is timed at a moment of its own.
    """
    groups = {}
    for name, own in by_query_set(keys).items():
        if (count := math.ceil(len(own) / MOST_IN_TURNS)) == 1:
            groups[name] = own
        else:
            own.sort(key=value_digest)
            groups |= {f"{name}/{number}": own[number::count] for number in range(count)}
    return groups


def write_plan(plan: Plan) -> None:
    """Freeze `plan`."""
    jobs = plan.jobs.items()
    inputs = {query_set_name(key): job.inputs for key, job in jobs}
    content = {
        "name": plan.study.name,
        "date": datetime.now(UTC).isoformat(timespec="seconds"),
        "config": plan.study.config,
        "inputs": {name: asdict(one) for name, one in inputs.items()},
        "sets": [(key, asdict(job.settings), job.code) for key, job in jobs],
        "timed": plan.timed,
    }
    write_document(plan.path, FORMAT, FORMAT_VERSION, content)


def read_plan(path: Path) -> Plan:
    """Open a frozen plan. Its study's folder may have been moved."""
    content = parse_document(read_bytes(path), path, FORMAT, FORMAT_VERSION)
    inputs = {name: Inputs(**fields) for name, fields in content["inputs"].items()}
    jobs, has_budget = {}, bool(content["config"].get("budget"))
    for fields, settings, code in content["sets"]:
        key = SetKey(*fields)
        jobs[key] = Job(inputs[query_set_name(key)], Settings(**settings), code, key, has_budget)
    study = Study(content["name"], path.parents[2], content["config"], tuple(jobs))
    return Plan(study, jobs, int(path.parent.name), tuple(SetKey(*k) for k in content["timed"]))


def plan_paths(folder: Path) -> list[Path]:
    """The frozen plans in a study's folder, oldest first."""
    paths = [path for path in folder.glob("jobs/*/plan.json") if path.parent.name.isdecimal()]
    return sorted(paths, key=lambda path: int(path.parent.name))


def latest_plan(folder: Path) -> Plan | None:
    """The plan of the last run in a study's folder."""
    return read_plan(paths[-1]) if (paths := plan_paths(folder)) else None
