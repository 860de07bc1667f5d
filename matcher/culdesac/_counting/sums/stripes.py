"""Share a loop over all data vertices between threads."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Protocol

from culdesac._core.kernel import OutOfTime
from culdesac._counting import tuning
from culdesac._counting.sums.patterns import Poll

_LONGEST_WAIT = 0.01


class Striped(Protocol):
    def total(self, first: int, stride: int, /) -> int: ...


def total_of(makers: Sequence[Callable[[Poll], Striped]], poll: Poll) -> int:
    """Add up the totals of all vertices, on a thread for each of `makers`.

    Only this thread polls, and meanwhile the others wait.
    """
    if (threads := len(makers)) == 1:
        return makers[0](poll).total(0, 1)
    stride, lock = threads * tuning.STRIPES_PER_THREAD, threading.Lock()
    stripes, unreported, is_over = iter(range(stride)), 0, False

    def note(steps: int) -> None:
        nonlocal unreported
        with lock:
            unreported += steps
        if is_over:
            raise OutOfTime

    def report(steps: int) -> None:
        nonlocal unreported
        with lock:
            steps, unreported = steps + unreported, 0
            poll(steps)

    def work(kernel: Striped) -> int:
        return sum(kernel.total(first, stride) for first in stripes)

    own, others = makers[0](report), [make(note) for make in makers[1:]]
    with ThreadPoolExecutor(threads - 1, "culdesac search") as pool:
        try:
            helpers = [pool.submit(work, kernel) for kernel in others]
            total = work(own)
            while wait(helpers, _LONGEST_WAIT).not_done:
                report(0)
            report(0)
            return total + sum(helper.result() for helper in helpers)
        finally:
            is_over = True
