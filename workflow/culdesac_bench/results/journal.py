"""The append-only file that holds every measurement of one algorithm on one query set.

Its first line is JSON that says what was measured. Each later line is a measurement, which is a
query's id, its time allowed, its wall time and a result row; or `#` and a note in JSON:

    attempt    a process starts on the set: its machine, its query cap and its memory cap
    usage      what the attempt has cost so far, and how long its present query has been running
    pace       how fast the machine was during the measurements since the last such note
    samples    embeddings for the cross-check, by query id
    estimates  calls that queries would take, by query id; a later one replaces an earlier

A damaged line costs only itself.
"""

import fcntl
import json
import math
import os
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple, Self

from culdesac import InputError
from culdesac_bench.results.files import parse_document, read_bytes, write_atomically
from culdesac_bench.results.rows import Row, bare_row, line_of, parse_row

FORMAT = "culdesac journal"
FORMAT_VERSION = 3
# A query that was killed after this share of its cap counts as having reached it. Otherwise a cap
# of one day could never be met by jobs that get 24 hours, start-up included.
NEARLY = 0.99
_LOCK_PATIENCE = 5.0  # seconds for the processes of a killed run to go


class Measurement(NamedTuple):
    """One run of one query. A timeout holds for every cap up to `allowed` seconds."""

    row: Row
    allowed: float
    wall_seconds: float
    attempt: int  # a position in `History.attempts`
    turn: int  # a position in `History.paces`


def measurement_line(query_id: str, allowed: float, wall_seconds: float, row: Row) -> bytes:
    """The line for a measurement."""
    return f"{query_id}\t{allowed!r}\t{wall_seconds:.9f}\t".encode() + line_of(row)


def note_line(subject: str, content: object) -> bytes:
    """The line for a note."""
    return f"#{json.dumps({subject: content})}\n".encode()


def read_header(path: Path) -> dict[str, Any]:
    """The first line of a journal of any version; empty if a kill came before it was whole."""
    with path.open("rb") as file:
        line = file.readline()
    return parse_document(line, path, FORMAT, FORMAT_VERSION) if line.endswith(b"\n") else {}


class History:
    """What a journal says: each query's measurements, oldest first, and the attempts."""

    def __init__(self) -> None:
        self.measurements: dict[str, list[Measurement]] = {}
        self.attempts: list[dict[str, Any]] = []
        self.paces: list[float | None] = [None]
        self.samples: dict[str, dict[str, Any]] = {}
        self.estimates: dict[str, dict[str, Any]] = {}
        self.matching_seconds = self.estimating_seconds = 0.0
        self.sampled = False  # whether samples were taken after the last measurement
        self._last_error: str | None = None

    @classmethod
    def read(cls, path: Path) -> Self:
        """The history at `path`, which may be missing, or still be written to."""
        history = cls()
        if path.exists() and read_header(path):
            history.take(read_bytes(path).partition(b"\n")[2])
            history.end_attempt()
        return history

    def take(self, text: bytes) -> None:
        """Add the whole lines of `text`."""
        for line in text.split(b"\n")[:-1]:
            try:
                if line.startswith(b"#"):
                    ((subject, content),) = json.loads(line[1:]).items()
                    self._take_note(subject, content)
                else:
                    query_id, allowed, wall, row = line.split(b"\t", 3)
                    self._add(query_id.decode(), parse_row(row), float(allowed), float(wall))
            except (ValueError, TypeError, AttributeError, LookupError):
                continue

    def cap_of(self, found: Measurement) -> float:
        """The cap that was meant. A query that waited for a core may have been allowed more."""
        return min(found.allowed, or_infinite(self.attempts[found.attempt].get("query_timeout")))

    def end_attempt(self) -> None:
        """Draw the conclusions from an attempt that may have been killed."""
        attempt = self.attempts[-1] if self.attempts else {}
        if self._last_error is not None and not attempt.get("closed"):
            # What killed the run may have reached the algorithm first.
            self.measurements[self._last_error].pop()
        if running := attempt.get("running"):
            query_id, number, seconds = running
            self._add(query_id, bare_row(number, "timeout", seconds, ""), seconds / NEARLY, seconds)
        self._last_error = None

    def _add(self, query_id: str, row: Row, allowed: float, wall_seconds: float) -> None:
        self.attempts = self.attempts or [{}]  # The attempt's note may be damaged.
        self.attempts[-1]["running"] = None
        place = len(self.attempts) - 1, len(self.paces) - 1
        found = Measurement(row, allowed, wall_seconds, *place)
        self.measurements.setdefault(query_id, []).append(found)
        self.matching_seconds += max(wall_seconds, row.seconds)
        self._last_error = query_id if row.status == "error" else None
        self.sampled = False

    def _take_note(self, subject: str, content: Any) -> None:
        if subject == "attempt":
            self.end_attempt()
            self.attempts.append(dict(content))
            self.paces.append(None)
        elif subject == "usage":
            self.attempts[-1].update(content)
        elif subject == "pace":
            self.paces[-1:] = float(content), None
        elif subject == "samples":
            self.samples.update(content)
            self.sampled = True
        elif subject == "estimates":
            self.estimates.update(content)
            self.estimating_seconds += sum(one["seconds"] for one in content.values())


class Journal:
    """A journal that is locked for writing. A forked worker may `append` to it too."""

    def __init__(self, path: Path, header: Mapping[str, Any]) -> None:
        self.path = path
        self.history = History()
        self._header = {"format": FORMAT, "format_version": FORMAT_VERSION, **header}

    def __enter__(self) -> Self:
        with self._writing():
            self.path.parent.mkdir(parents=True, exist_ok=True)
            self._file = os.open(self.path, os.O_RDWR | os.O_CREAT | os.O_APPEND, 0o666)
        try:
            self._lock()
            if not read_header(self.path):
                os.ftruncate(self._file, 0)
                self.append(json.dumps(self._header).encode() + b"\n")
            with self.path.open("rb") as file:
                self._offset = len(file.readline())  # the end of the last line taken in
            self.mend()
            self.history.end_attempt()
        except BaseException:
            os.close(self._file)
            raise
        return self

    def __exit__(self, *details: object) -> None:
        os.close(self._file)

    def start_from(self, other: Path) -> None:
        """Before it is first opened, fill it with the lines of another of the same identity."""
        lines = read_bytes(other).partition(b"\n")[2]
        write_atomically(self.path, json.dumps(self._header).encode() + b"\n" + lines)

    def append(self, lines: bytes) -> None:
        """Add lines. They show in `history` after the next `refresh`."""
        with self._writing():
            while lines:
                lines = lines[os.write(self._file, lines) :]

    def commit(self, lines: bytes) -> None:
        """Add lines, and push everything to the disk."""
        self.append(lines)
        with self._writing():
            os.fsync(self._file)

    def refresh(self) -> None:
        """Take in the lines that have arrived."""
        text = os.pread(self._file, os.fstat(self._file).st_size - self._offset, self._offset)
        self.history.take(text)
        self._offset += text.rfind(b"\n") + 1

    def mend(self) -> None:
        """Like `refresh`, and cut off a torn last line. No worker may be running."""
        self.refresh()
        os.ftruncate(self._file, self._offset)

    def _lock(self) -> None:
        deadline = time.monotonic() + _LOCK_PATIENCE
        with suppress(OSError):  # Some cluster file systems have no locks.
            while time.monotonic() < deadline:
                with suppress(BlockingIOError):
                    return fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                time.sleep(0.1)
            raise InputError(f"{self.path}: another process is running this set; let it finish")
        return None

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(f"{self.path}: cannot be written: {error.strerror}") from None


def or_infinite(cap: float | None) -> float:
    """A cap as a number."""
    return math.inf if cap is None else cap
