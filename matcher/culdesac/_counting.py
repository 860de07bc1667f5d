"""Count by whichever way suits the query.

Enumeration is best where embeddings are few or hard to find, and the counter, which multiplies,
where they are many. Which holds shows only by trying, so the two take turns with growing time
slices, and enumeration drops out once it has seen many embeddings.
"""

import math
from dataclasses import replace

from culdesac._algorithm import Outcome, Where
from culdesac._count import Counter
from culdesac._engine import CULDESAC
from culdesac._engine.engine import Engine
from culdesac._engine.team import search_together
from culdesac._errors import SearchTimeout
from culdesac._graph import Graph

_FEW = 20_000
_FIRST_TURN = 0.1  # seconds
_GROWTH = 3


class AutoCounter:
    """Counts in one data graph. It serves one caller at a time; any other may `cancel` it."""

    def __init__(self, data: Graph, induced: bool) -> None:
        self._enumerator = Engine(data, induced=induced, **CULDESAC.resolve())
        self._counter = Counter(data, induced)

    def run(
        self,
        query: Graph,
        *,
        limit: int | None = None,
        timeout: float | None = None,
        where: Where | None = None,
        unique: bool = False,
        threads: int = 1,
    ) -> Outcome:
        """Count up to `limit`. After a timeout, `embeddings` is a lower bound."""
        allowed = math.inf if timeout is None else timeout
        try:
            terms = self._enumerator.compile(query, where, unique, timeout)
        except SearchTimeout:
            return Outcome(0, "timeout", allowed)

        def enumerate_(limit: int | None, timeout: float) -> Outcome:
            return search_together(self._enumerator, terms, threads, limit, timeout, None)

        def count(limit: int | None, timeout: float) -> Outcome:
            each = terms.automorphisms  # The counter counts every embedding of a copy.
            outcome = self._counter.run(
                query, limit=limit and limit * each, timeout=timeout, where=where, threads=threads
            )
            return replace(outcome, embeddings=-(-outcome.embeddings // each))

        few = _FEW if limit is None else min(limit, _FEW)
        turn, spent, best, enumerates = _FIRST_TURN, 0.0, 0, True
        while True:
            method, stop_at = (enumerate_, few) if enumerates else (count, limit)
            outcome = method(stop_at, min(turn, allowed - spent))
            spent += outcome.seconds
            best = max(best, outcome.embeddings)
            if outcome.status == "complete" or outcome.embeddings == limit:
                return Outcome(best, outcome.status, spent)
            if spent >= allowed or self._counter.cancelled:
                return Outcome(best, "timeout", spent)
            turn, enumerates = (
                (math.inf, False) if best >= few else (turn * _GROWTH, not enumerates)
            )

    def cancel(self) -> None:
        """Make this and every later count end as if out of time."""
        self._counter.cancel()
        self._enumerator.cancel()
