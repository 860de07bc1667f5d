"""The clock of a census, and how far it has come."""

import math
import time

from culdesac._errors import SearchTimeout


class Progress:
    """`expected` is an estimate of all the steps, once there is one."""

    steps, expected = 0, math.inf

    def __init__(self, timeout: float | None) -> None:
        self._timeout, self._started = math.inf if timeout is None else timeout, time.monotonic()

    def poll(self, steps: int) -> None:
        self.steps += steps
        if (seconds := time.monotonic() - self._started) >= self._timeout:
            raise SearchTimeout(f"the count ran out of time after {seconds:.3g} s")

    def cancel(self) -> None:
        self._timeout = 0

    def expect(self, steps: float) -> None:
        self.steps, self.expected = 0, max(steps, 1)

    def percent(self) -> tuple[int, int]:
        return min(int(100 * self.steps / self.expected), 99), 100
