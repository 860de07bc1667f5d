"""Run a program so that neither it nor its children outlive the call."""

import os
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from subprocess import DEVNULL, PIPE, STDOUT, Popen
from typing import NamedTuple

# Nothing is ever written to its input, so it wakes only if this process dies, by kill -9 too.
_GUARD = 'read _; rm -rf -- "$1"; kill -s KILL 0'


class Ending(NamedTuple):
    code: int  # negative for a signal
    seconds: float
    output: str  # standard output and standard error together


def run_program(words: list[str], scratch: Path, patience: float) -> Ending:
    """Run `words`, and kill it after `patience` seconds.

    `scratch` is a folder that takes the output, and is deleted if this process dies meanwhile.
    """
    log = scratch / "output"
    with log.open("wb") as output, _guarded_group(scratch) as group:
        started = time.monotonic()
        child = Popen(words, stdin=DEVNULL, stdout=output, stderr=STDOUT, process_group=group)

        def stop() -> None:
            _kill(group)
            child.kill()  # It may have left the group.

        # A timer, because waiting with a timeout polls, which would blur the time taken.
        timer = threading.Timer(min(patience, threading.TIMEOUT_MAX), stop)
        try:
            timer.start()
            code = child.wait()
            seconds = time.monotonic() - started
        finally:
            timer.cancel()
            stop()
            child.wait()
    return Ending(code, seconds, log.read_text(encoding="utf-8", errors="replace"))


@contextmanager
def _guarded_group(scratch: Path) -> Iterator[int]:
    """A new process group, killed when the block or this process ends."""
    words = ["/bin/sh", "-c", _GUARD, "guard", str(scratch)]
    with Popen(words, stdin=PIPE, stdout=DEVNULL, stderr=DEVNULL, process_group=0) as guard:
        try:
            yield guard.pid
        finally:
            _kill(guard.pid)


def _kill(group: int) -> None:
    with suppress(ProcessLookupError, PermissionError):  # macOS refuses a group of zombies
        os.killpg(group, signal.SIGKILL)
