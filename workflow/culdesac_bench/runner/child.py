"""A forked process that can be watched and stopped, and that never outlives its parent."""

import multiprocessing
import os
import resource
import signal
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from multiprocessing.connection import Connection
from typing import Any, Self, TextIO

import psutil

MEGABYTE = 1e6
_FORK = multiprocessing.get_context("fork")
_FAMILY_INTERVAL = 0.5  # seconds between searches for descendants, which read all of /proc


class Child:
    """Runs `task(pipe)`, which posts (subject, content) messages and prints to `log`.

    The child leads a process group. A second process, the guard, waits on a pipe that closes
    when the parent dies, even by SIGKILL, and then kills the child and all that it started.
    """

    def __init__(self, task: Callable[[Connection], None], log: TextIO) -> None:
        self._work = partial(_work, task, log)
        self._descendants: list[psutil.Process] = []
        self._next_search = 0.0

    def __enter__(self) -> Self:
        self._pipe, theirs = _FORK.Pipe()
        self._worker = _FORK.Process(target=self._work, args=(theirs, self._pipe))
        self._worker.start()
        theirs.close()
        self._process = psutil.Process(self._worker.pid)
        watched, self._lifeline = _FORK.Pipe()
        self._guard = _FORK.Process(target=_guard, args=(self._process, watched, self._lifeline))
        self._guard.start()
        watched.close()
        self._lifeline.recv()
        self._pipe.send("start")
        return self

    def __exit__(self, *details: object) -> None:
        _kill_family(self._process)
        self._guard.kill()
        for process in (self._worker, self._guard):
            process.join()
        self._pipe.close()
        self._lifeline.close()

    @property
    def exit_code(self) -> int | None:
        """None while it runs, and minus the signal's number if one ended it."""
        return self._worker.exitcode

    @property
    def is_stopped(self) -> bool:
        """Whether a signal has suspended it."""
        try:
            return self._process.status() == psutil.STATUS_STOPPED
        except psutil.Error:
            return False

    def send(self, message: object) -> None:
        """Post a message to the child, unless it has died."""
        with suppress(ConnectionError):
            self._pipe.send(message)

    def receive(self, timeout: float) -> tuple[str, Any] | None:
        """The next message, if one comes within `timeout` seconds."""
        try:
            return self._pipe.recv() if self._pipe.poll(timeout) else None
        except (EOFError, ConnectionError):
            self._worker.join(timeout)
            return None

    def memory_mb(self, *, with_descendants: bool) -> float:
        """The resident memory of the child now."""
        if with_descendants and time.monotonic() >= self._next_search:
            self._descendants = _descendants(self._process)
            self._next_search = time.monotonic() + _FAMILY_INTERVAL
        total = 0
        for process in (self._process, *self._descendants):
            with suppress(psutil.Error):
                total += process.memory_info().rss
        return total / MEGABYTE

    def cpu_seconds(self) -> float:
        """The CPU time of the child, or 0 once it has ended."""
        try:
            return float(sum(self._process.cpu_times()[:4]))
        except psutil.Error:
            return 0.0


def peak_memory_mb(who: int) -> float:
    """The largest resident memory so far, of RUSAGE_SELF or of RUSAGE_CHILDREN."""
    return resource.getrusage(who).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / MEGABYTE


def _work(
    task: Callable[[Connection], None], log: TextIO, pipe: Connection, parents_end: Connection
) -> None:
    os.setpgid(0, 0)
    parents_end.close()
    for stream in (1, 2):  # Standard output may carry the table.
        os.dup2(log.fileno(), stream)
    sys.stdout = sys.stderr = log
    with suppress(EOFError, ConnectionError):
        pipe.recv()  # Nothing starts until the guard is in place.
        task(pipe)


def _guard(worker: psutil.Process, lifeline: Connection, parents_end: Connection) -> None:
    os.setsid()
    parents_end.close()
    with suppress(EOFError, ConnectionError):
        lifeline.send("ready")
        lifeline.recv()
    _kill_family(worker)


def _kill_family(leader: psutil.Process) -> None:
    # Descendants may have left the group, and orphans may have stayed in it.
    for process in (leader, *_descendants(leader)):
        with suppress(psutil.Error):
            process.kill()
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(leader.pid, signal.SIGKILL)


def _descendants(process: psutil.Process) -> list[psutil.Process]:
    try:
        return process.children(recursive=True)
    except psutil.Error:
        return []
