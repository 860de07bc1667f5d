"""What it takes to read the same files again, when a graph's columns are first asked for."""

import os
import stat
import sys
from pathlib import Path

from culdesac._errors import InputError

_MOST_BYTES = 1 << 24  # Files are held up to so much in all. Any others must stay as they are.


class Snapshot:
    """The first `read` of a name reads that file, and each later one gives the same bytes."""

    listing: tuple[list[str | os.PathLike[str]], str | None] | None = None  # files, and a format

    def __init__(self) -> None:
        self._files: dict[str, bytes | tuple[Path, object]] = {}
        self._room = _MOST_BYTES

    def read(self, name: str) -> bytes:
        if (known := self._files.get(name)) is not None:
            if isinstance(known, bytes):
                return known
            if known[1] is None or _stamp(known[0]) != known[1]:
                raise InputError(
                    "it was a pipe, or has changed since it was read; the columns of a large file "
                    "are read when they are first used, so read the graph from a file that stays"
                )
            return known[0].read_bytes()
        path = Path(name).absolute()
        stamp = None if name == "-" else _stamp(path)
        content = sys.stdin.buffer.read() if name == "-" else path.read_bytes()
        is_held = len(content) <= self._room
        self._files[name] = content if is_held else (path, stamp)
        self._room -= is_held * len(content)
        return content


def _stamp(path: Path) -> object:
    """None unless it is a regular file."""
    try:
        found = path.stat()
    except OSError:
        return None
    return (found.st_size, found.st_mtime_ns) if stat.S_ISREG(found.st_mode) else None
