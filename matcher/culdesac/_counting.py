"""Count by whichever way suits the query.

Enumeration is best where embeddings are few or hard to find, and the counter, which multiplies,
where they are many. Which holds shows only by trying, so the two take turns with growing time
slices, and enumeration drops out once it has seen many embeddings. Both give way to the sums when
those are due, which for a small pattern in a large graph without labels is at once.
"""

import math
import time
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, TypeVar

from culdesac._algorithm import Outcome, Where
from culdesac._count import Counter
from culdesac._engine import default_engine
from culdesac._engine.engine import Engine
from culdesac._engine.team import search_together
from culdesac._errors import SearchTimeout
from culdesac._graph import Graph
from culdesac._problem.compiling import Terms

if TYPE_CHECKING:
    from culdesac._sums.turns import Summer

Search = TypeVar("Search", Engine, Counter)

_FEW = 20_000
_GROWTH = 3
# In seconds.
_FIRST_TURN = 0.02
_TOO_SHORT_FOR_SUMS = 0.005
_AN_EDGE_WITHOUT_LABELS = 1e-5  # about the least that a search takes when nothing narrows it


class AutoCounter:
    """Counts in one data graph. It serves one caller at a time; any other may `cancel` it."""

    def __init__(self, data: Graph, induced: bool) -> None:
        self.data, self.induced, self.cancelled = data, induced, False
        self._searches: list[Engine | Counter] = []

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
        return _Count(self, query, limit, allowed, where, unique, threads).run()

    # Each of the two indexes the graph, so it is made only when it is needed.
    @cached_property
    def engine(self) -> Engine:
        return self._enlisted(default_engine(self.data, self.induced))

    @cached_property
    def counter(self) -> Counter:
        return self._enlisted(Counter(self.data, self.induced))

    def _enlisted(self, search: Search) -> Search:
        self._searches.append(search)
        if self.cancelled:
            search.cancel()
        return search

    def cancel(self) -> None:
        """Make this and every later count end as if out of time."""
        self.cancelled = True
        for search in self._searches:
            search.cancel()


class _Count:
    def __init__(
        self,
        owner: AutoCounter,
        query: Graph,
        limit: int | None,
        allowed: float,
        where: Where | None,
        unique: bool,
        threads: int,
    ) -> None:
        self._owner, self._query, self._limit, self._allowed = owner, query, limit, allowed
        self._where, self._unique, self._threads = where, unique, threads
        self._spent = self._searched = 0.0
        is_narrowed = where or query._edges.is_labelled or len(owner.data._label_names) > 1
        if limit is None and not is_narrowed:
            self._searched = _AN_EDGE_WITHOUT_LABELS * len(owner.data.edges)

    def run(self) -> Outcome:
        limit = self._limit
        few = _FEW if limit is None else min(limit, _FEW)
        turn, best, enumerates = _FIRST_TURN, 0, True
        while True:
            if (total := self._sum()) is not None:
                if limit is not None and total >= limit:
                    return Outcome(limit, "limit", self._spent)
                return Outcome(total, "complete", self._spent)
            method, stop_at = (self._enumerate, few) if enumerates else (self._count, limit)
            try:
                outcome = method(stop_at, max(min(turn, self._allowed - self._spent), 0))
            except SearchTimeout:  # while finding the query's symmetries
                return Outcome(best, "timeout", self._allowed)
            self._spent += outcome.seconds
            self._searched += outcome.seconds
            best = max(best, outcome.embeddings)
            if outcome.status == "complete" or outcome.embeddings == limit:
                return Outcome(best, outcome.status, self._spent)
            if self._spent >= self._allowed or self._owner.cancelled:
                return Outcome(best, "timeout", self._spent)
            turn, enumerates = (
                (math.inf, False) if best >= few else (turn * _GROWTH, not enumerates)
            )

    @cached_property
    def _terms(self) -> Terms:
        left = None if self._allowed == math.inf else self._allowed - self._spent
        return self._owner.engine.compile(self._query, self._where, self._unique, left)

    @cached_property
    def _summer(self) -> "Summer":
        from culdesac._sums.turns import Summer

        owner = self._owner
        given = owner.data, self._query, owner.induced, self._where, self._threads
        return Summer(*given, lambda: owner.cancelled)

    def _enumerate(self, limit: int | None, timeout: float) -> Outcome:
        engine = self._owner.engine
        return search_together(engine, self._terms, self._threads, limit, timeout, None)

    def _count(self, limit: int | None, timeout: float) -> Outcome:
        each, started = self._terms.automorphisms, time.monotonic()
        outcome = self._owner.counter.run(
            self._query,
            limit=limit and limit * each,  # The counter counts every embedding of a copy.
            timeout=timeout,
            where=self._where,
            threads=self._threads,
            gives_way=lambda: self._sums_are_due(time.monotonic() - started),
        )
        return replace(outcome, embeddings=-(-outcome.embeddings // each))

    def _sums_are_due(self, running: float = 0) -> bool:
        searched, left = self._searched + running, self._allowed - self._spent - running
        return searched >= _TOO_SHORT_FOR_SUMS and self._summer.is_due(searched, left)

    def _sum(self) -> int | None:
        started, total = time.monotonic(), None
        if self._sums_are_due():
            left = self._allowed - self._spent - (time.monotonic() - started)
            total = self._summer.attempt(self._searched, left, self._unique)
        self._spent += time.monotonic() - started
        return total
