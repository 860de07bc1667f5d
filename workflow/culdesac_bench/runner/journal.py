"""The append-only file from which a killed set continues.

Its first line is JSON with the format version and the set's digest. Each later line is a result
row, or `#` and JSON with what the run has used so far. Whatever follows the first line that is
torn or out of turn is dropped.
"""

import fcntl
import json
import os
import time
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Self

from culdesac import InputError
from culdesac_bench.results import Row
from culdesac_bench.results.files import NewerFormat, parse_document
from culdesac_bench.results.rows import parse_row

FORMAT = "culdesac journal"
FORMAT_VERSION = 1
_LOCK_PATIENCE = 5.0  # seconds for the processes of a killed run to go


@dataclass(frozen=True)
class Usage:
    """What a set has cost over all its attempts, and how long its algorithm took to index."""

    attempts: int = 0
    wall_seconds: float = 0.0
    cpu_seconds: float = 0.0
    peak_memory_mb: float = 0.0
    index_seconds: float | None = None


class Journal:
    """The rows of one set so far, as parsed `rows` and as the `lines` they came from.

    A forked worker may `append` while its parent calls `refresh`.
    """

    def __init__(self, path: Path, digest: str) -> None:
        self.path = path
        self.rows: list[Row] = []
        self.lines: list[bytes] = []
        self.spent = 0.0
        self.usage = Usage()
        self._digest = digest
        self._offset = 0  # the end of the last good line

    def __enter__(self) -> Self:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            self._file = os.open(self.path, os.O_RDWR | os.O_CREAT | os.O_APPEND, 0o666)
        except OSError as error:
            raise self._unwritable(error) from None
        try:
            self._lock()
            self._recover()
        except BaseException:
            os.close(self._file)
            raise
        return self

    def __exit__(self, *details: object) -> None:
        os.close(self._file)

    def append(self, line: bytes) -> None:
        """Add a line. It shows in `rows` after the next `refresh`."""
        try:
            while line:
                line = line[os.write(self._file, line) :]
        except OSError as error:
            raise self._unwritable(error) from None

    def note(self, usage: Usage) -> None:
        """Add `usage`, and push everything to the disk."""
        self.usage = usage
        self.append(f"#{json.dumps(asdict(usage))}\n".encode())
        try:
            os.fsync(self._file)
        except OSError as error:
            raise self._unwritable(error) from None

    def refresh(self) -> int:
        """Take in the rows that have arrived, and say how many."""
        known = len(self.rows)
        for line in self._unread().split(b"\n")[:-1]:
            try:
                self._take(line)
            except (ValueError, TypeError):
                break
            self._offset += len(line) + 1
        return len(self.rows) - known

    def mend(self) -> int:
        """Like `refresh`, and cut off a torn end. No worker may be running."""
        arrived = self.refresh()
        os.ftruncate(self._file, self._offset)
        return arrived

    def _take(self, line: bytes) -> None:
        if line.startswith(b"#"):
            self.usage = Usage(**json.loads(line[1:]))
            return
        row = parse_row(line)
        if row.query != len(self.rows):
            raise ValueError("a row out of turn")
        self.rows.append(row)
        self.lines.append(line + b"\n")
        self.spent += row.seconds
        self._last_row_at = self._offset

    def _unread(self) -> bytes:
        size = os.fstat(self._file).st_size
        return os.pread(self._file, size - self._offset, self._offset)

    def _recover(self) -> None:
        first, ended, _ = self._unread().partition(b"\n")
        if not (ended and self._is_ours(first)):
            os.ftruncate(self._file, 0)
            header = {"format": FORMAT, "format_version": FORMAT_VERSION, "digest": self._digest}
            first = json.dumps(header).encode()
            self.append(first + b"\n")
        self._offset = len(first) + 1
        self.refresh()
        if self.rows and self.rows[-1].status == "error":
            # What killed the run may have reached the algorithm first, so it gets another try.
            self.spent -= self.rows.pop().seconds
            self.lines.pop()
            self._offset = self._last_row_at
        os.ftruncate(self._file, self._offset)

    def _is_ours(self, first_line: bytes) -> bool:
        try:
            header = parse_document(first_line, self.path, FORMAT, FORMAT_VERSION)
        except NewerFormat:
            raise
        except InputError:
            return False
        return header.get("digest") == self._digest

    def _lock(self) -> None:
        deadline = time.monotonic() + _LOCK_PATIENCE
        while time.monotonic() < deadline:
            try:
                return fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                time.sleep(0.1)
            except OSError:  # Some cluster file systems have no locks.
                return None
        raise InputError(f"{self.path}: another process is running this set; let it finish")

    def _unwritable(self, error: OSError) -> InputError:
        return InputError(f"{self.path}: cannot be written: {error.strerror}")
