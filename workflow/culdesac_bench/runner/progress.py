"""Tell the user, on standard error, how far a set has come and how long is left."""

import sys
import time

_TERMINAL_INTERVAL = 1.0
_LOG_INTERVAL = 30.0
_MOST_WARNINGS = 20


def duration(seconds: float) -> str:
    """A time in the unit that suits it.

    >>> duration(5400)
    '1.5 h'
    """
    for unit, length in (("days", 86400), ("h", 3600), ("min", 60)):
        if seconds >= 1.5 * length:
            return f"{seconds / length:,.1f} {unit}"
    return f"{seconds:.0f} s"


class Progress:
    """Reports on a set of `total` queries, of which `done` were finished by earlier attempts."""

    def __init__(self, title: str, total: int, done: int, set_timeout: float | None) -> None:
        self._title = title
        self._total = total
        self._done_at_start = done
        self._set_timeout = set_timeout
        self._warnings = 0
        self._in_place = sys.stderr.isatty()
        self._interval = _TERMINAL_INTERVAL if self._in_place else _LOG_INTERVAL
        self._started = self._shown = time.monotonic()

    def update(self, done: int, spent: float) -> None:
        """Show the state, unless it was shown a moment ago."""
        now = time.monotonic()
        if now - self._shown < self._interval:
            return
        self._shown = now
        text = f"{self._title}: {done:,} of {self._total:,} queries{self._outlook(done, spent)}"
        # The cursor goes back to the margin, so that whatever comes next overwrites the line.
        self._write(f"{text}\r" if self._in_place else f"{text}\n")

    def say(self, text: str) -> None:
        """Print a line that stays."""
        self._write(f"{self._title}: {text}\n")

    def warn(self, text: str) -> None:
        """Like `say`, but fall silent when an algorithm fails again and again."""
        self._warnings += 1
        if self._warnings <= _MOST_WARNINGS:
            self.say(text)
        if self._warnings == _MOST_WARNINGS:
            self.say("further failures show only in the column `cause`")

    def clear(self) -> None:
        """Wipe the line that is updated in place."""
        self._write("")

    def _outlook(self, done: int, spent: float) -> str:
        pace = (time.monotonic() - self._started) / max(done - self._done_at_start, 1)
        left = pace * (self._total - done)
        if self._set_timeout is not None and self._set_timeout - spent < left:
            return f", at most {duration(max(self._set_timeout - spent, 0))} until the set cap"
        return f", about {duration(left)} left"

    def _write(self, text: str) -> None:
        print("\x1b[K" * self._in_place + text, end="", file=sys.stderr, flush=True)
