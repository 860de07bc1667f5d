"""What a person sees of a run: a progress bar or a few lines, and then the result."""

import logging
import math
import os
import shlex
import signal
import sys
import threading
import time
from collections.abc import Callable, Sequence
from logging import FileHandler, StreamHandler
from types import FrameType
from typing import Any

from tqdm import tqdm

from culdesac_bench.analysis.tables import PROVENANCE, read_tables
from culdesac_bench.results import SetKey, record_path
from culdesac_bench.study.cautions import stand_in_warnings
from culdesac_bench.study.crosscheck import CONSOLE_VARIABLE
from culdesac_bench.study.plan import Plan, read_plan

_BAR = "{desc}: {percentage:3.0f}%|{bar}| {n_fmt}/{total_fmt} {unit} [{elapsed}<{remaining}]"
_LINES = 5  # into a log, each after a further share of the work
_BANNERS = ("workflow_started", "resources_info")
_PREAMBLE = ("Assuming unrestricted", "Building DAG", "Using shell", "Conda environments")
_JOB_TABLE = "Job stats"


class Console(logging.Filter):
    """Takes the terminal over from `logger`, whose log file still gets every message."""

    def __init__(self, plan: Plan, logger: logging.Logger, is_dry_run: Callable[[], bool]) -> None:
        super().__init__()
        self._is_dry_run = is_dry_run
        self._plan = plan
        self._interrupted = False
        self._over = threading.Event()
        self._follower = threading.Thread(target=self._follow, daemon=True)
        for handler in () if logger.isEnabledFor(logging.DEBUG) else logger.handlers:
            if isinstance(handler, StreamHandler) and not isinstance(handler, FileHandler):
                handler.addFilter(self)

    def filter(self, record: logging.LogRecord) -> bool:
        """Hide the banner, and once jobs run, all but warnings and errors. Ctrl-C is neither."""
        is_chatter = self._follower.ident or getattr(record, "event", None) in _BANNERS
        hidden = _PREAMBLE if self._is_dry_run() else (*_PREAMBLE, _JOB_TABLE)
        is_chatter = is_chatter or str(record.msg).startswith(hidden)
        return not self._interrupted and (record.levelno >= logging.WARNING or not is_chatter)

    def start(self) -> None:
        """Show progress from now on."""
        os.environ[CONSOLE_VARIABLE] = "1"
        self._follower.start()
        if threading.current_thread() is threading.main_thread() and callable(
            handler := signal.getsignal(signal.SIGINT)
        ):

            def interrupt(number: int, frame: FrameType | None) -> None:
                self._interrupted = True
                handler(number, frame)

            signal.signal(signal.SIGINT, interrupt)

    def finish(self, logs: Sequence[str], *, succeeded: bool) -> None:
        """Print the result, or how to go on."""
        self._over.set()
        self._follower.join()
        folder = self._plan.study.folder
        if succeeded:
            lines = conclusion(self._plan)
        else:
            lines = [
                "Interrupted." if self._interrupted else "The study failed: see the error above.",
                "Nothing that was measured is lost. To resume, run the same command again.",
                f"To see how far it is: culdesac status {shlex.quote(str(folder))}",
            ]
        lines += [f"Snakemake's log: {os.path.relpath(log)}" for log in logs]
        print(*lines, sep="\n", file=sys.stderr)

    def _follow(self) -> None:
        while not self._plan.path.exists():
            if self._over.wait(0.2):
                return
        try:
            plan, since = read_plan(self._plan.path), self._plan.path.stat().st_mtime
        except (OSError, ValueError):  # Snakemake is about to write it again.
            return self._follow() if not self._over.wait(0.2) else None

        def is_done(key: SetKey) -> bool:
            record = record_path(plan.study.table(key))
            return record.exists() and record.stat().st_mtime >= since

        left = set(plan.timed)

        def timed() -> int:
            left.difference_update([key for key in left if is_done(key)])
            return len(plan.timed) - len(left)

        def spent() -> int:
            return int(plan.spent_file.read_bytes()) if plan.spent_file.exists() else 0

        self._show("Timing", "Timed", "sets", timed, len(plan.timed))
        while not plan.spent_file.exists():
            if not plan.study.config["budget"] or self._over.wait(0.5):
                return None
        return self._show("Budget", "Spent", "s", spent, math.ceil(plan.study.config["budget"]))

    def _show(self, title: str, verb: str, unit: str, count: Callable[[], int], total: int) -> None:
        """Follow `count` until it reaches `total` or the run is over."""
        done = told = count()
        started, disable = time.monotonic(), None if done < total else True
        terms: dict[str, Any] = {"unit": unit, "bar_format": _BAR, "smoothing": 0}
        with tqdm(desc=title, total=total, initial=done, disable=disable, **terms) as bar:
            while done < total:
                is_over = self._over.wait(0.5)
                done = min(count(), total)
                bar.update(done - bar.n)
                bar.refresh()
                if bar.disable and done >= told + total / _LINES:
                    told, elapsed = done, tqdm.format_interval(time.monotonic() - started)
                    print(f"{verb} {done:,} of {total:,} {unit} after {elapsed}.", file=sys.stderr)
                if is_over:
                    break


def opening(plan: Plan, forecast: str) -> list[str]:
    """The forecast, and the result if there is nothing left to do."""
    is_done = plan.path.with_name("checked.done").exists() and plan.study.manifest.exists()
    return [forecast, *(conclusion(plan) if is_done else stand_in_warnings(plan.study))]


def conclusion(plan: Plan) -> list[str]:
    """A short table of results, every warning, and where the rest is."""
    from culdesac_bench.analysis.overview import overview  # late, as it loads pandas

    study = plan.study
    if not study.manifest.exists():
        return []
    has_tables = all((study.folder / name).exists() for name in (PROVENANCE, "summary.tsv"))
    lines = ["", overview(read_tables(study.folder)), ""] if has_tables else []
    if study.check_log.exists():
        lines += study.check_log.read_text(encoding="utf-8").splitlines()
    if (study.folder / "figures").exists():
        lines.append(f"Figures: {study.folder / 'figures'}/")
    return [*lines, f"Tables: {study.folder}/"] if has_tables else lines
