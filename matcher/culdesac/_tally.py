"""Count by whichever way suits the query.

Enumeration is best where embeddings are few or hard to find, and the counter, which multiplies,
where they are many. Which holds shows only by trying, so enumeration goes first and gives way
once it has seen enough embeddings.
"""

from dataclasses import replace

from culdesac._algorithm import Outcome
from culdesac._count import Counter
from culdesac._engine import CULDESAC
from culdesac._engine.engine import Engine
from culdesac._graph import Graph

_FEW = 20_000


class Tally:
    """Counts in one data graph. It serves one thread at a time; any other may `cancel` it."""

    def __init__(self, data: Graph, induced: bool) -> None:
        self._enumerator = Engine(data, induced=induced, **CULDESAC.resolve())
        self._counter = Counter(data, induced)

    def run(
        self, query: Graph, *, limit: int | None = None, timeout: float | None = None
    ) -> Outcome:
        few = _FEW if limit is None else min(limit, _FEW)
        probe = self._enumerator.run(query, limit=few, timeout=timeout)
        if probe.status != "limit" or few == limit:
            return probe
        left = None if timeout is None else max(timeout - probe.seconds, 0.0)
        counted = self._counter.run(query, limit=limit, timeout=left)
        return replace(
            counted,
            embeddings=max(counted.embeddings, probe.embeddings),
            seconds=probe.seconds + counted.seconds,
        )

    def cancel(self) -> None:
        """Make this and every later count end as if out of time."""
        self._enumerator.cancel()
        self._counter.cancel()
