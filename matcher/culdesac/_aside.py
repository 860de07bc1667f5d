"""Do work on other threads, so that Ctrl-C reaches this one meanwhile."""

import threading
from collections import deque
from collections.abc import Callable, Generator, Sequence
from queue import Empty, SimpleQueue
from typing import Any, TypeVar

T = TypeVar("T")

_MANY_EDGES = 1 << 20  # No phase of indexing takes a tenth of a second for fewer.
_STARTING = threading.Lock()


def received(mail: SimpleQueue[T]) -> T:
    """Its next item. After a call of RDKit, among others, a wait without end is deaf to Ctrl-C."""
    while True:
        try:
            return mail.get(timeout=0.1)
        except Empty:
            pass


def in_order(
    calls: Sequence[Callable[[], T]], threads: int, stack: int = 0
) -> Generator[T, None, None]:
    """Their results. Each thread has a `stack` of so many bytes, or else the usual one.

    Closing the generator starts no further call, and waits for none.
    """
    mails = [SimpleQueue[tuple[Any, BaseException | None]]() for _ in calls]
    waiting = deque(zip(calls, mails, strict=True))

    def work() -> None:
        while True:
            try:
                call, mail = waiting.popleft()
            except IndexError:
                return
            try:
                mail.put((call(), None))
            except BaseException as error:
                mail.put((None, error))

    try:
        with _STARTING:
            usual = threading.stack_size(stack)
            try:
                for _ in range(threads):
                    threading.Thread(None, work, "culdesac aside", daemon=True).start()
            finally:
                threading.stack_size(usual)
        for mail in mails:
            result, error = received(mail)
            if error is not None:
                raise error
            yield result
    finally:
        waiting.clear()


def heeding_signals(edges: int, work: Callable[[], T], cancel: Callable[[], object] = bool) -> T:
    """Do work that may index so many edges, and that releases the GIL in its long phases.

    After Ctrl-C, the present phase ends in the background.
    """
    if edges < _MANY_EDGES or threading.current_thread() is not threading.main_thread():
        return work()
    try:
        return next(in_order([work], 1))
    except KeyboardInterrupt:
        cancel()
        raise
