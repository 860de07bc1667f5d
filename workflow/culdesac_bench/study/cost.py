"""What a set may cost under its caps, and how much of a running study is left."""

import math
import sys
import threading
import time

from culdesac_bench.results import Record, SetKey
from culdesac_bench.runner import Job
from culdesac_bench.runner.progress import duration
from culdesac_bench.runner.supervisor import GRACE
from culdesac_bench.study.plan import Plan

_DAY = 86_400
_UNCAPPED_MEMORY_MB = 4000
_REPORT_INTERVAL = 60.0


def worst_seconds(job: Job) -> float:
    """The most matching time that the caps of `job` allow; infinite without any."""
    each = job.settings.query_timeout or math.inf
    return min(job.settings.set_timeout or math.inf, each * (job.count or math.inf))


def runtime_minutes(job: Job) -> int:
    """The time to ask a cluster for. A job that outlasts it continues from its journal."""
    seconds = worst_seconds(job)
    return math.ceil(((seconds if seconds < math.inf else _DAY) * 1.1 + GRACE) / 60) + 10


def memory_mb(job: Job) -> int:
    """The memory to ask a cluster for: the cap, the supervisor, and room to notice a breach."""
    cap = job.settings.memory_mb
    return _UNCAPPED_MEMORY_MB if cap is None else math.ceil(cap * 1.25) + 500


class Forecast:
    """Follows a study whose sets run `at_once` at a time."""

    def __init__(self, plan: Plan, at_once: int) -> None:
        self._plan = plan
        self._at_once = at_once
        self._done: dict[SetKey, Record] = {}

    def start(self) -> None:
        """Print the outlook now, and then every minute for as long as the process lives."""
        print(self.outlook(), file=sys.stderr)
        threading.Thread(target=self._repeat, daemon=True).start()

    def outlook(self) -> str:
        """One line: how many sets are stored, and how long the others may take."""
        for key in self._plan.jobs.keys() - self._done.keys():
            if record := self._plan.current(key):
                self._done[key] = record
        text = f"Study {self._plan.study.name}: {len(self._done)} of {len(self._plan.jobs)} sets"
        if not (left := self._plan.jobs.keys() - self._done.keys()):
            return f"{text} are stored."
        at_once = min(self._at_once, len(left))
        text += " are stored"
        if self._done:
            text += f"; roughly {duration(sum(map(self._guess, left)) / at_once)} left"
        if (worst := sum(worst_seconds(self._plan.jobs[key]) for key in left)) < math.inf:
            text += f"; the caps allow up to {duration(worst / at_once)} more of matching"
        return f"{text}."

    def _guess(self, key: SetKey) -> float:
        """A set takes as long as its nearest stored size, or else as the mean stored set."""
        sizes = sorted(
            self._plan.study.config["sizes"][key.dataset], key=lambda size: abs(size - key.size)
        )
        kin = [self._done[k] for size in sizes if (k := key._replace(size=size)) in self._done]
        models = kin[:1] or list(self._done.values())
        mean = float(sum(record.provenance["wall_seconds"] for record in models)) / len(models)
        return min(mean, worst_seconds(self._plan.jobs[key]))

    def _repeat(self) -> None:
        while True:
            time.sleep(_REPORT_INTERVAL)
            print(self.outlook(), file=sys.stderr)
