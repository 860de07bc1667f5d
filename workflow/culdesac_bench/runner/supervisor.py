"""Keep a worker going until the set is over, and name the outcome when one fails."""

import math
import os
import signal
import time
from collections.abc import Callable
from functools import partial
from resource import RUSAGE_CHILDREN
from typing import NamedTuple

from culdesac import InputError
from culdesac_bench.results.rows import format_row
from culdesac_bench.runner.child import Child, peak_memory_mb
from culdesac_bench.runner.job import Workload
from culdesac_bench.runner.journal import Journal, Usage
from culdesac_bench.runner.progress import Progress
from culdesac_bench.runner.worker import allowance, time_queries

TICK = 0.05  # seconds between looks at the worker
GRACE = 2.0  # seconds that an algorithm may overrun its cap before it is killed
_LOADING_SECONDS_AN_ITEM = 1e-5  # a command reads the data graph anew for every query
_SYNC_INTERVAL = 2.0
_LEAST_INDEX_ALLOWANCE = 600.0
# These come from a scheduler, a user or the kernel more often than from the algorithm.
_OUTSIDE_SIGNALS = (signal.SIGKILL, signal.SIGTERM, signal.SIGINT, signal.SIGHUP)


class _Failure(NamedTuple):
    cause: str
    detail: str
    doubtful: bool = False  # whether something other than the running query may be at fault


class Supervisor:
    """Fills `journal` with the rows that it lacks. `on_rows` hears of each batch of lines."""

    def __init__(
        self,
        workload: Workload,
        journal: Journal,
        progress: Progress,
        on_rows: Callable[[list[bytes]], None] = lambda lines: None,
    ) -> None:
        self._workload = workload
        self._settings = workload.settings
        self._journal = journal
        self._progress = progress
        self._on_rows = on_rows
        items = len(workload.data) + len(workload.data.edges) if self._settings.command else 0
        self._grace = GRACE + items * _LOADING_SECONDS_AN_ITEM
        self._announced = 0
        self._retried: int | None = None
        self._earlier = journal.usage
        self._index_seconds = journal.usage.index_seconds
        self._peak_mb = journal.usage.peak_memory_mb
        self._started = self._synced = time.monotonic()
        self._cpu_at_start = sum(os.times()[:4])

    @property
    def capped(self) -> bool:
        """Whether the set has used up its cap."""
        rows, cap = self._journal.rows, self._settings.set_timeout
        if cap is None or not rows:
            return False
        return self._journal.spent >= cap or rows[-1].cause == "set-cap"

    def run(self) -> None:
        """Start one worker after another until no query or no time is left."""
        self._sync()
        while self._unfinished():
            self._run_worker()
            self._announce()
        self._sync()

    def _unfinished(self) -> bool:
        return len(self._journal.rows) < len(self._workload.queries) and not self.capped

    def _run_worker(self) -> None:
        self._ready = False
        self._first = len(self._journal.rows)
        self._since = time.monotonic()  # when the running query, or the indexing, began
        with Child(partial(time_queries, self._workload, self._journal)) as child:
            failure = self._watch(child)
            seconds = time.monotonic() - self._since
        overtaken = self._journal.mend() > 0  # The suspect finished before the kill landed.
        if failure is None or overtaken or not self._unfinished():
            return
        query = len(self._journal.rows)
        if failure.doubtful and self._retried != query:
            self._retried = query
            self._progress.warn(f"query {query}: {failure.detail}; trying it in a new process")
        elif self._ready:
            self._progress.warn(f"query {query}: {failure.detail}")
            self._blame(range(query, query + 1), failure.cause, seconds)
        else:
            self._progress.warn(f"while indexing, so for all queries left: {failure.detail}")
            self._blame(range(query, len(self._workload.queries)), failure.cause, 0.0)

    def _watch(self, child: Child) -> _Failure | None:
        """Follow one worker to its end, or until it has to be killed."""
        while True:
            exit_code = child.exit_code  # Read first, so that no last word is missed.
            subject, content = child.receive(TICK) or ("", "")
            if self._journal.refresh() or subject == "ready":
                self._since = time.monotonic()
            self._announce()
            if subject == "ready":
                self._ready, self._index_seconds = True, float(content)
            elif subject == "done":
                return None
            elif subject == "refused":
                raise InputError(content)
            elif subject == "exception":
                return _Failure("exception", content)
            elif subject == "memory" or self._outgrown(child):
                # Memory that earlier queries left behind is not this one's doing.
                inherited = len(self._journal.rows) > self._first
                return _Failure("memory", "ran out of memory or passed the cap", inherited)
            elif exit_code is not None:
                return _crash(exit_code)
            elif time.monotonic() - self._since > self._patience():
                return _Failure("hang", "ignored its clock and was killed")
            if time.monotonic() - self._synced > _SYNC_INTERVAL:
                self._sync(child.cpu_seconds())

    def _outgrown(self, child: Child) -> bool:
        cap = self._settings.memory_mb
        used = child.memory_mb(with_descendants=cap is not None)
        self._peak_mb = max(self._peak_mb, used)
        return cap is not None and used > cap

    def _patience(self) -> float:
        timeout, _ = allowance(self._settings, self._journal.spent)
        if timeout is None:
            return math.inf
        if self._ready:
            return timeout + self._grace
        return max(self._settings.set_timeout or 0.0, _LEAST_INDEX_ALLOWANCE)

    def _blame(self, queries: range, cause: str, seconds: float) -> None:
        status = "timeout" if cause == "hang" and self._ready else "error"
        for query in queries:
            self._journal.append(format_row(query, None, status, seconds, None, {}, cause))
        self._journal.refresh()

    def _announce(self) -> None:
        if lines := self._journal.lines[self._announced :]:
            self._announced += len(lines)
            self._on_rows(lines)
        self._progress.update(len(self._journal.rows), self._journal.spent)

    def _sync(self, child_cpu_seconds: float = 0.0) -> None:
        self._synced = time.monotonic()
        cpu_seconds = sum(os.times()[:4]) - self._cpu_at_start + child_cpu_seconds
        self._journal.note(
            Usage(
                self._earlier.attempts + 1,
                round(self._earlier.wall_seconds + self._synced - self._started, 3),
                round(self._earlier.cpu_seconds + cpu_seconds, 3),
                round(max(self._peak_mb, peak_memory_mb(RUSAGE_CHILDREN)), 1),
                self._index_seconds,
            )
        )


def _crash(exit_code: int) -> _Failure:
    if exit_code >= 0:
        return _Failure("crash", f"crashed with exit code {exit_code}")
    detail = f"ended by signal {-exit_code} ({signal.strsignal(-exit_code)})"
    return _Failure("crash", detail, -exit_code in _OUTSIDE_SIGNALS)
