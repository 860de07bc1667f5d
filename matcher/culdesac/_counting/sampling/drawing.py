"""Uniform and independent embeddings, by whichever of three exact ways should be the quickest.

Rejection needs no count. Given the count, few embeddings are listed and chosen from. Otherwise the
counts by vertex split the sample among the images of one query vertex, and each part is drawn in
the same way with that vertex pinned. Every choice goes by steps, so a seed repeats.
"""

import math
import time

import numpy as np
from numpy.typing import NDArray

from culdesac._core.kernel import OutOfTime
from culdesac._counting import tuning
from culdesac._counting.policy import AutoCounter
from culdesac._counting.sampling.preparing import Samplers
from culdesac._edges import Ints
from culdesac._engine import default_engine
from culdesac._errors import SearchTimeout
from culdesac._graph import Graph
from culdesac._request import Request


class Drawing:
    """One sample. `done` is how many of its rows have been drawn."""

    done = 0

    def __init__(self, data: Graph, query: Graph, request: Request, rng: np.random.Generator):
        self._data, self._query, self._request, self._rng = data, query, request, rng
        self._counter = AutoCounter(data, {"reuse": False})  # Earlier counts must change no choice.
        self._parts: list[Ints] = [np.empty((0, len(query)), np.int32)]

    def rows(self, size: int) -> Ints:
        """So many embeddings as positions, or none if there is none."""
        if not len(self._query):
            return np.empty((size, 0), np.int32)
        samplers = Samplers(self._data, self._query, self._request)
        self._started = time.monotonic()
        try:
            self._start(samplers, size)
        except (OutOfTime, SearchTimeout):
            seconds = time.monotonic() - self._started
            raise SearchTimeout(f"the sample ran out of time after {seconds:.3g} s") from None
        return self._rng.permutation(np.concatenate(self._parts))

    def _start(self, samplers: Samplers, size: int) -> None:
        """Rejection and counting take turns, until one of them is through."""
        steps, request = int(tuning.WORTH_KEEPING), self._request
        if (bound := samplers.prepare(self._rng)) == -math.inf:
            return
        while size := size - self._reject(samplers, size, steps):
            outcome = self._counter.run(self._query, self._in_time(request), steps)
            if outcome.status == "complete":
                self._draw(request, size, outcome.embeddings, samplers, bound)
                return
            steps *= 4

    def _draw(
        self,
        request: Request,
        size: int,
        count: int,
        samplers: Samplers | None = None,
        bound: float = 0,
    ) -> None:
        """The request has `count` embeddings. `bound` is what `samplers` gave when prepared."""
        if self._is_worth_listing(count, tuning.PIN_STEPS):
            return self._choose(request, size, count)
        if samplers is None:
            samplers = Samplers(self._data, self._query, self._in_time(request))
            bound = samplers.prepare(self._rng)
        splitting = (1 + size) * (tuning.PIN_STEPS + samplers.preparing_steps)
        rejecting = size * tuning.TRIAL_STEPS * math.exp(min(bound - math.log(count), 100))
        if self._is_worth_listing(count, min(splitting, rejecting)):
            return self._choose(request, size, count)
        if rejecting <= splitting:
            size -= self._reject(samplers, size, 4 * splitting)
        return self._split(request, size, samplers.order) if size else None

    def _is_worth_listing(self, count: int, steps: float) -> bool:
        return count * tuning.ROW_STEPS <= steps

    def _reject(self, samplers: Samplers, size: int, steps: int) -> int:
        each, trials = -(-size // len(samplers.all)), steps // tuning.TRIAL_STEPS + 1
        rows = np.concatenate(samplers.on_each(lambda sampler: sampler.draw(each, trials)))[:size]
        self._keep(rows)
        return len(rows)

    def _choose(self, request: Request, size: int, count: int) -> None:
        if not count:
            return
        wanted, passed = np.sort(self._rng.integers(count, size=size)), 0

        def pick(batch: Ints) -> None:
            nonlocal passed
            start, end = np.searchsorted(wanted, [passed, passed + len(batch)])
            self._keep(batch[wanted[start:end] - passed])
            passed += len(batch)

        engine, timeout = (
            default_engine(self._data, request.induced),
            self._in_time(request).timeout,
        )
        last = int(wanted[-1]) + 1
        engine.run(self._query, limit=last, timeout=timeout, sink=pick, where=request.where)
        if passed < last:
            raise OutOfTime

    def _split(self, request: Request, size: int, order: Ints) -> None:
        where = request.where or {}
        at = next(at for at in order.tolist() if at not in where or len(where[at]) > 1)
        counts = self._counter.by_vertex(self._query, self._in_time(request), at)
        images = np.flatnonzero(counts)
        sizes = self._rng.multinomial(size, _shares(counts[images]))
        for image, own in zip(images[sizes > 0], sizes[sizes > 0].tolist(), strict=True):
            pinned = request._replace(where={**where, at: np.array([image], np.int32)})
            self._draw(pinned, own, int(counts[image]))

    def _keep(self, rows: Ints) -> None:
        self._parts.append(rows)
        self.done += len(rows)

    def _in_time(self, request: Request) -> Request:
        if (timeout := self._request.timeout) is None:
            return request
        if (left := timeout - (time.monotonic() - self._started)) <= 0:
            raise OutOfTime
        return request._replace(timeout=left)


def _shares(counts: NDArray[np.int64]) -> NDArray[np.float64]:
    exact = counts.astype(object)
    return (exact / exact.sum()).astype(np.float64)  # type: ignore[no-any-return]
