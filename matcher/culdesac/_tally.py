"""Count by whichever way suits the query.

Enumeration is best where embeddings are few or hard to find, and the counter, which multiplies,
where they are many. Which holds shows only by trying, so the two take turns with growing time
slices, and enumeration drops out once it has seen many embeddings.
"""

import math
from collections.abc import Iterator
from itertools import cycle, repeat

from culdesac._algorithm import Outcome
from culdesac._core.kernel import Kernel
from culdesac._count import Counter
from culdesac._engine import CULDESAC
from culdesac._engine.engine import Engine
from culdesac._graph import Graph

_FEW = 20_000
_FIRST_TURN = 0.1  # seconds
_GROWTH = 3


class Tally:
    """Counts in one data graph. It serves one thread at a time; any other may `cancel` it."""

    def __init__(self, data: Graph, induced: bool) -> None:
        self._enumerator = Engine(data, induced=induced, **CULDESAC.resolve())
        self._counter = Counter(data, induced)
        self._cancelled = False

    def run(
        self, query: Graph, *, limit: int | None = None, timeout: float | None = None
    ) -> Outcome:
        """Count up to `limit`. After a timeout, `embeddings` is a lower bound."""
        few = _FEW if limit is None else min(limit, _FEW)
        allowed = math.inf if timeout is None else timeout
        turns: Iterator[tuple[Kernel, int | None]] = cycle(
            [(self._enumerator, few), (self._counter, limit)]
        )
        turn, spent, best = _FIRST_TURN, 0.0, 0
        while True:
            kernel, stop_at = next(turns)
            outcome = kernel.run(query, limit=stop_at, timeout=min(turn, allowed - spent))
            turn *= _GROWTH
            spent += outcome.seconds
            best = max(best, outcome.embeddings)
            if outcome.status == "complete" or outcome.embeddings == limit:
                return Outcome(best, outcome.status, spent)
            if spent >= allowed or self._cancelled:
                return Outcome(best, "timeout", spent)
            if best >= few:
                turns, turn = repeat((self._counter, limit)), math.inf

    def cancel(self) -> None:
        """Make this and every later count end as if out of time."""
        self._cancelled = True
        self._enumerator.cancel()
        self._counter.cancel()
