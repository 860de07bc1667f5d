"""The three methods as the policy sees them: how each runs, and what it is expected to cost."""

import math
import time
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from culdesac._algorithm import OptionValue
from culdesac._core.kernel import Kernel, OutOfTime
from culdesac._counting import tuning
from culdesac._counting.counter import Counter
from culdesac._counting.options import (
    COUNTER,
    COUNTER_SWITCHES,
    ENUMERATION,
    SUMS,
    SUMS_SWITCHES,
    switched_off,
)
from culdesac._edges import Ints
from culdesac._engine import default_engine
from culdesac._engine.symmetry import break_symmetry
from culdesac._engine.team import search_together
from culdesac._errors import InputError
from culdesac._graph import Graph
from culdesac._labels import WILD
from culdesac._problem.compiling import restricting
from culdesac._request import Request

if TYPE_CHECKING:
    from culdesac._counting.sums.summing import Sum

EndTurn = Callable[["Method"], None]  # returns when the method is to go on, or else raises


class GiveWay(Exception):
    """Unwinds a method that has done so little that it may as well start again later."""


class Task:
    """One count, and the clock for its timeout. That stands still while the graph is indexed.

    With `at`, the method that answers also leaves the count for each image of that query vertex in
    `by_vertex`. The request then has no limit, and is not unique.
    """

    at: int | None = None
    by_vertex: NDArray[Any]
    most_steps = math.inf  # after which it ends as if out of time

    automorphisms: int | None = None  # of the query, once a method has found them

    def __init__(
        self, data: Graph, query: Graph, request: Request, options: Mapping[str, OptionValue]
    ) -> None:
        self.data, self.query, self.request, self.options = data, query, request, options
        self.kernels: list[Kernel] = []  # those that are running or suspended
        self._started = time.monotonic()

    def seconds(self) -> float:
        return time.monotonic() - self._started

    def seconds_left(self) -> float | None:
        timeout = self.request.timeout
        return None if timeout is None else max(timeout - self.seconds(), 0)

    def add_kernel(self, kernel: Kernel, started: float) -> None:
        """Note a kernel that is about to run, and take the time since `started` off the clock."""
        pause = time.monotonic() - started
        self._started += pause
        for other in self.kernels:
            other.extra_seconds += pause
        self.kernels.append(kernel)

    def lists(self) -> dict[int, Ints]:
        """The sorted positions that `where` allows, for each vertex that it narrows."""
        lists = restricting(self.request.where or {}, len(self.data))
        return {at: images.astype(np.int32) for at, images in lists.items()}

    def embeddings_per_copy(self, fixed: int | None = None) -> int:
        """What the counter and the sums divide by, since they count every embedding.

        Only the symmetries that leave the vertex `fixed` in its place count.
        """
        if self.request.unique and self.automorphisms is None:
            lists = self.lists() | ({} if fixed is None else {fixed: np.array([-1], np.int32)})
            symmetry = break_symmetry(self.query, lists, self.seconds_left())
            self.automorphisms = symmetry.automorphisms
        return self.automorphisms or 1


class Method:
    """What one method has done for one task."""

    name: str
    steps = 0
    found = 0  # a lower bound, until it has answered
    has_answered = False

    def run(self, task: Task, end_turn: EndTurn) -> None:
        raise NotImplementedError


class ByEnumeration(Method):
    """Best where embeddings are few or hard to find, or where the limit is near."""

    name = ENUMERATION
    price = 0

    def price_beside(self, counter: "ByCounter") -> float:
        """Where the counter's bound is watched, the two share the work by how fast they count."""
        if counter.rate is None or not self.found:
            return self.price
        lag = max(counter.rate * self.steps / self.found, 1 / tuning.STEPS_PER_COUNTER_STEP)
        return min(self.price, self.steps * lag)

    def run(self, task: Task, end_turn: EndTurn) -> None:
        induced, limit, _, where, unique, threads = task.request
        earlier, left, started = self.steps, task.seconds_left(), time.monotonic()

        def visit(steps: int, found: int) -> int:
            self.steps, self.found = earlier + steps, max(self.found, found)
            if found < tuning.MANY_EMBEDDINGS:
                self.price = steps - tuning.LONGEST_TURN
            else:  # The more it has found, the more there are likely to be, but for the limit.
                self.price = steps + found * (tuning.LAG_PER_EMBEDDING + found // tuning.LAG_GROWTH)
                if limit is not None:
                    self.price = min(self.price, steps * limit // found)
            end_turn(self)
            return _end_of_turn(steps)

        tally = None if task.at is None else np.zeros(len(task.data), np.int64)
        sink = None if tally is None else lambda rows: np.add.at(tally, rows[:, task.at], 1)
        engine = default_engine(task.data, induced)
        terms = engine.compile(task.query, where, unique, left)
        task.automorphisms, engine.visitor = terms.automorphisms, visit
        task.add_kernel(engine, started)
        try:
            outcome = search_together(engine, terms, threads, limit, left, sink)
        except GiveWay:
            self.price += tuning.LONGEST_TURN  # It is not worth starting again any sooner.
            raise
        finally:
            task.kernels.remove(engine)
        self.steps = earlier + int(outcome.counters["steps"])
        self.found = max(self.found, outcome.embeddings)
        self.has_answered = outcome.status != "timeout"
        if self.has_answered and tally is not None:
            task.by_vertex = tally


class ByCounter(Method):
    """Best where embeddings are many, and labels split the query."""

    name = COUNTER
    rate: float | None = None  # embeddings for each step; only in induced mode, where it gains less
    _start: int | None = None

    def price(self, task: Task) -> int:
        if self._start is None:  # Its filter reads every data vertex with a query vertex's label.
            sizes = task.data._derived(_label_sizes)
            by_label = [sizes.get(code, 0) for code in task.data._codes_of(task.query)]
            candidates = sum(map(by_label.__getitem__, task.query._label_codes.tolist()))
            self._start = tuning.COUNTER_START + tuning.COUNTER_START_PER_CANDIDATE * candidates
        return self._start + self.steps

    def run(self, task: Task, end_turn: EndTurn) -> None:
        induced, limit, _, where, _, threads = task.request

        def visit(steps: int, _: int) -> int:
            self.steps = steps
            if steps < tuning.WORTH_KEEPING:
                return tuning.WORTH_KEEPING
            if induced:
                self.rate = min(counter.certain() // each, 1 << 200) / steps
            end_turn(self)
            return _end_of_turn(steps)

        each, started = task.embeddings_per_copy(), time.monotonic()
        counter = Counter(task.data, induced, switched_off(task.options, COUNTER_SWITCHES))
        terms, counter.visitor = counter.compile(task.query, where), visit
        task.add_kernel(counter, started)
        try:
            most = limit and limit * each
            outcome = counter.count(terms, most, task.seconds_left(), threads, task.at)
        finally:
            task.kernels.remove(counter)
        self.steps = int(outcome.counters["steps"])
        self.found = -(-outcome.embeddings // each)
        self.has_answered = outcome.status != "timeout"
        if self.has_answered and task.at is not None:
            task.by_vertex = counter.by_vertex()


class BySums(Method):
    """Best for small patterns and cliques, where labels say little.

    What they cost can be estimated, and what a search costs cannot. So they wait until the searches
    have taken about as long as they would: first for their planning, and then for their loops.
    """

    name = SUMS
    _sum: "Sum | None" = None
    _wait: float = 0  # the steps of search before they go on

    def is_due(self, task: Task, searched: int) -> bool:
        if _is_unnarrowed(task):
            searched += tuning.HEAD_START_PER_EDGE * len(task.data._edges.ends)
        if searched < tuning.SUMS_START:
            return False
        self._sum_for(task)
        return self._wait <= searched and self.steps <= tuning.SUMS_PER_SEARCH_STEP * searched

    def run(self, task: Task, end_turn: EndTurn) -> None:
        whole, timeout = self._sum_for(task), task.request.timeout
        allowed = math.inf if timeout is None else timeout * tuning.SUMS_TIMEOUT_PERCENT / 100

        def poll(steps: int) -> None:
            self.steps += steps
            if task.seconds() >= allowed:
                self._wait = math.inf  # An unfinished sum knows nothing; a search finds a bound.
            end_turn(self)
            if task.seconds_left() == 0:
                raise OutOfTime

        if whole.refusal:
            raise InputError(f"the method sums cannot count this query: {whole.refusal}")
        if task.request.limit != 0:
            poll(0)
            least, usual = 1 / tuning.SUMS_PER_SEARCH_STEP, tuning.WAIT_PERCENT / 100
            self._wait = whole.plan(poll) * (least if _is_unnarrowed(task) else usual)
            poll(0)
            each = task.embeddings_per_copy()
            if task.at is None:
                self.found = whole.total(task.request.threads) // each
            else:
                task.by_vertex = whole.total(task.request.threads)
        self.has_answered = True

    def _sum_for(self, task: Task) -> "Sum":
        if self._sum is None:
            from culdesac._counting.sums.summing import Sum  # Few counts get this far.

            without, induced = switched_off(task.options, SUMS_SWITCHES), task.request.induced
            self._sum = Sum(task.data, task.query, induced, task.lists(), without, task.at)
            self._wait = self._sum.planning_steps
        return self._sum


def _is_unnarrowed(task: Task) -> bool:
    """Then a search rarely beats the sums."""
    has_labels = len(task.data._label_names) > 1 or task.query._edges.is_labelled
    return not (has_labels or task.request.where) and task.request.limit is None


def _end_of_turn(steps: int) -> int:
    return steps + min(steps // 4, tuning.LONGEST_TURN)


def _label_sizes(graph: Graph) -> dict[int, int]:
    return dict(enumerate(np.bincount(graph._label_codes).tolist())) | {WILD: len(graph)}
