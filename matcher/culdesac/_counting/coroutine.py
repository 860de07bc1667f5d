"""Suspend a function in the middle of compiled code, which a generator cannot do."""

import threading
from collections.abc import Callable
from queue import SimpleQueue

from culdesac._aside import received


class Coroutine:
    """Runs `function` on a thread of its own, but only while the caller of `resume` waits."""

    def __init__(self, function: Callable[[], None]) -> None:
        self._resumed: SimpleQueue[None] = SimpleQueue()
        self._suspended: SimpleQueue[BaseException | None] = SimpleQueue()
        self._thread = threading.Thread(None, self._run, "culdesac count", (function,), daemon=True)
        self._thread.start()

    def resume(self) -> None:
        """Let the function run until it suspends itself or ends. Raises what it raises."""
        self._resumed.put(None)
        if error := received(self._suspended):
            raise error

    def suspend(self) -> None:
        """From within the function, wait to be resumed."""
        self._suspended.put(None)
        self._resumed.get()

    def finish(self) -> None:
        """Resume the function for the last time. It must end without suspending itself again."""
        self._resumed.put(None)
        self._thread.join()

    def _run(self, function: Callable[[], None]) -> None:
        self._resumed.get()
        try:
            function()
        except BaseException as error:
            self._suspended.put(error)
        else:
            self._suspended.put(None)
