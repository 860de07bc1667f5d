"""The sum for one query: whether it is within reach, and what it should cost."""

import math
from collections.abc import Mapping
from typing import Any

from culdesac._counting import tuning
from culdesac._counting.sums.expansion import expand, pattern_of, rooted, term_count
from culdesac._counting.sums.loops import MOST_VERTICES
from culdesac._counting.sums.patterns import Poll
from culdesac._counting.sums.planning import plan_count
from culdesac._counting.sums.totals import Totals, pivots
from culdesac._edges import Ints
from culdesac._features import FEATURES, accepted
from culdesac._graph import Graph


class Sum:
    """It does `without` the techniques named. `lists` holds sorted positions.

    Unless it has a `refusal`, call `plan` and then `total`. That is a number, or an array with
    one for each image of the vertex `at`.
    """

    def __init__(
        self,
        data: Graph,
        query: Graph,
        induced: bool,
        lists: Mapping[int, Ints],
        without: frozenset[str] = frozenset(),
        at: int | None = None,
    ) -> None:
        self._data, self._without, self._roots = data, without, int(at is not None)
        self._totals: Totals | None = None
        self.planning_steps = math.inf  # an estimate
        self.refusal: str | None = (
            f"it has over {MOST_VERTICES} vertices, and is no clique for pivoting, with up "
            f"to {tuning.LARGEST_CLIQUE} vertices that are all alike"
        )
        size, query = len(query), accepted(data, query, "culdesac", FEATURES)
        may_be_clique = size <= tuning.LARGEST_CLIQUE and len(query.edges) >= math.comb(size, 2)
        if size > MOST_VERTICES and not may_be_clique:
            return
        self._pattern, self._gaps = pattern_of(data, query, induced, lists)
        if at:
            self._pattern, self._gaps = rooted(self._pattern, self._gaps, at)
        if size > MOST_VERTICES and not pivots(self._pattern, without):
            return
        terms = term_count(self._pattern, self._gaps)
        if terms > tuning.MOST_TERMS:
            self.refusal = f"its sum would have over {tuning.MOST_TERMS:,} terms"
            return
        if not pivots(self._pattern, without):
            terms += plan_count(self._pattern)
        ranking = len(data.edges) * tuning.PLANNING_PER_EDGE
        self.refusal, self.planning_steps = None, terms * tuning.PLANNING_PER_TERM + ranking

    def plan(self, poll: Poll) -> float:
        """About how many steps `total` needs, beyond what the memo has."""
        if self._totals is None:
            pattern, roots, without = self._pattern, self._roots, self._without
            terms = expand(pattern, self._gaps, roots, "folding" not in without, poll)
            self._totals = Totals(self._data, [terms], pattern, roots, poll, without)
        self._totals.poll = poll
        return self._totals.steps()

    def total(self, threads: int) -> Any:
        assert self._totals is not None
        return self._totals.evaluate(threads)[0]
