"""Choose among the three methods by the work that each has done, so that runs repeat.

Which method suits a query often shows only by trying. So each has a *price* in steps, which rises
as it works, and after every turn the cheapest goes on. methods.py sets the prices. The first method
runs on the caller's thread. One that has to run meanwhile gets a thread of its own, only so that it
can be suspended and lose no work: no two methods ever run at once.
"""

import math
from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from culdesac._algorithm import Algorithm, Outcome, Status
from culdesac._aside import heeding_signals
from culdesac._core.kernel import OutOfTime
from culdesac._counting import tuning
from culdesac._counting.coroutine import Coroutine
from culdesac._counting.methods import ByCounter, ByEnumeration, BySums, GiveWay, Method, Task
from culdesac._counting.options import OPTIONS
from culdesac._errors import SearchTimeout
from culdesac._graph import Graph
from culdesac._request import Request


class AutoCounter:
    """Counts in one data graph, for any number of threads at once. Any may `cancel` it."""

    cancelled = False
    steps = 0  # of the running count, as of its last turn

    def __init__(self, data: Graph, options: Mapping[str, object] | None = None) -> None:
        self.data, self.options = data, _COUNT.resolve(options) if options else _DEFAULTS

    def run(self, query: Graph, request: Request, most_steps: float = math.inf) -> Outcome:
        """Count up to the limit. After a timeout, the count is the best lower bound of any method.

        The outcome names the method that gave it, and has the steps of all three.
        """
        task = Task(self.data, query, request, self.options)
        task.most_steps = most_steps
        return self._run(task)

    def by_vertex(self, query: Graph, request: Request, at: int) -> NDArray[Any]:
        """The count for each image of the vertex `at`, as int64 or as Python's integers."""
        task = Task(self.data, query, request, self.options)
        each = task.embeddings_per_copy(at)
        task.at, task.automorphisms = at, None
        task.request = request._replace(unique=False, limit=None)
        if (outcome := self._run(task)).status == "timeout":
            message = f"the count ran out of time after {outcome.seconds:.3g} s"
            raise SearchTimeout(message, outcome.embeddings // each)
        return divided(task.by_vertex, each)

    def cancel(self) -> None:
        """Make this and every later count end as if out of time."""
        self.cancelled = True

    def _run(self, task: Task) -> Outcome:
        return heeding_signals(len(self.data.edges), _Schedule(self, task).run, self.cancel)


def divided(counts: NDArray[Any], divisor: int) -> NDArray[Any]:
    """As int64 if all fit, and otherwise as Python's integers."""
    counts = (counts if divisor < 2**63 else counts.astype(object)) // divisor
    return np.asarray(counts, np.int64 if int(counts.max(initial=0)) < 2**63 else object)


# Only for its checks of the options: a count has no sink, so it is no registered algorithm.
_COUNT = Algorithm("count", AutoCounter, options=OPTIONS)  # type: ignore[arg-type]
_DEFAULTS = _COUNT.resolve()


class _Schedule:
    _is_over = False
    _last: Method  # the one that answered, or that ran out of time

    def __init__(self, owner: AutoCounter, task: Task) -> None:
        self._owner, self._task = owner, task
        self._methods = ByEnumeration(), ByCounter(), BySums()
        self._coroutines: dict[Method, Coroutine] = {}

    def run(self) -> Outcome:
        try:
            while not self._is_over:
                try:
                    self._run(self._next())
                except GiveWay:
                    continue
        finally:
            self._is_over = True
            for coroutine in self._coroutines.values():
                coroutine.finish()
        enumeration, counter, sums = self._methods
        method, limit = self._last, self._task.request.limit
        if not method.has_answered:
            method = max(method, *self._methods, key=lambda one: one.found)
        found = method.found
        status: Status = "complete" if method.has_answered else "timeout"
        if limit is not None and found >= limit:
            found, status = limit, "limit"
        outcome = object.__new__(Outcome)  # A frozen class sets its fields slowly.
        fields = vars(outcome)
        fields["embeddings"], fields["status"], fields["method"] = found, status, method.name
        fields["seconds"] = self._task.seconds()
        fields["counters"] = {"steps": enumeration.steps + counter.steps + sums.steps}
        return outcome

    def _next(self) -> Method:
        forced = self._task.options["method"]
        if forced != "auto":
            return next(method for method in self._methods if method.name == forced)
        enumeration, counter, sums = self._methods
        if sums.is_due(self._task, enumeration.steps + counter.steps):
            return sums
        price = enumeration.price_beside(counter)
        return enumeration if price <= 0 or price <= counter.price(self._task) else counter

    def _run(self, method: Method) -> None:
        try:  # noqa: SIM105 (`suppress` would show in a count of some microseconds)
            method.run(self._task, self._end_turn)
        except (OutOfTime, SearchTimeout):  # in the sums, or while finding the query's symmetries
            pass
        if not self._is_over:
            self._last, self._is_over = method, True

    def _end_turn(self, method: Method) -> None:
        """Return once `method` is to go on. It calls this between its turns."""
        while not (self._is_over or self._owner.cancelled):
            self._owner.steps = steps = sum(one.steps for one in self._methods)
            if steps > self._task.most_steps:
                break
            chosen = self._next()
            if chosen is method:
                return
            if method in self._coroutines:
                self._coroutines[method].suspend()
            elif method.steps < tuning.WORTH_KEEPING and not self._coroutines:
                raise GiveWay
            else:
                if chosen not in self._coroutines:
                    self._coroutines[chosen] = Coroutine(partial(self._run, chosen))
                self._coroutines[chosen].resume()
        raise OutOfTime
