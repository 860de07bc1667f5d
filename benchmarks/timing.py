"""Time one call."""

import resource
import time
from collections.abc import Callable
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

import yaml

from culdesac import InputError


class Measured(NamedTuple):
    """Processor seconds, and the most memory of a forked process with all that it inherited.

    An `answer` with `low` and `high` is an estimate.
    """

    seconds: float
    peak_mb: float | None
    answer: int | None
    low: int | None = None
    high: int | None = None


Call = Callable[[], int | Measured | None]


class Run(NamedTuple):
    """`call` gives its answer, or all that it has measured itself.

    Runs of one `work` must agree, unless one gives an estimate, or None at a cap.

    If it `forks`, each try finds no index of an earlier one, and has its own peak memory. A fork
    also adds some milliseconds of page faults.
    """

    work: str
    program: str
    call: Call
    tries: int = 3
    forks: bool = False


def measured(run: Run) -> Measured:
    """The median of its tries."""
    found = [(_forked if run.forks else _timed)(run.call) for _ in range(run.tries)]
    return sorted(found, key=lambda one: one.seconds)[len(found) // 2]


def _timed(call: Call) -> Measured:
    started = time.process_time()
    answer = call()
    seconds = time.process_time() - started
    return answer if isinstance(answer, Measured) else Measured(seconds, None, answer)


def _forked(call: Call) -> Measured:
    def measure() -> None:
        found, usage = _timed(call), resource.getrusage(resource.RUSAGE_SELF)
        theirs.send(found._replace(peak_mb=usage.ru_maxrss / 1024))

    ours, theirs = get_context("fork").Pipe()
    child = get_context("fork").Process(target=measure)
    child.start()
    theirs.close()
    found: Measured = ours.recv()
    child.join()
    return found


def data_file(name: str) -> Path:
    """A file in one of the config's `graph_folders`."""
    folders = yaml.safe_load(Path("config.yaml").read_text("utf-8"))["graph_folders"]
    for folder in folders:
        if (path := Path(folder, name)).exists():
            return path
    raise InputError(
        f"{name} is in none of {', '.join(folders)}; docs/data.md says where to get it"
    )
