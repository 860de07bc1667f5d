"""The rule that shares a budget among the sets that a first pass left unfinished.

Every set is due the same seconds in all, times its weight, and climbs to that in rungs. At a rung
it gives each query that it has left the same cap, in a seeded random order, until the seconds of
that rung are used up. So the queries that go on are a random sample of the rest.

The next rung follows from the stored rows alone, which lets a run stop and resume at any point.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from culdesac_bench.analysis.checks import CHECKED_CALLS, CHECKED_QUERIES
from culdesac_bench.analysis.expected import expected
from culdesac_bench.results import SetKey, SetResult
from culdesac_bench.runner.digest import value_digest

SAMPLE = 20  # A rung pays for so many queries to reach its cap.
_GROWTH = 4  # of a set's seconds, from one rung to the next
_LEAST_GROWTH = 2  # of a cap. Less would mostly repeat what the query has done.
_LEAST_SECONDS = 1.0  # of any rung but a set's last, since each must load the set again
_USABLE = 0.95  # the share of a rung that its caps add up to. A query overruns its cap a little.


class Rung(NamedTuple):
    """Run `queries` in this order, for `cap` seconds each and `seconds` in all."""

    queries: tuple[int, ...]
    cap: float
    seconds: float


class Left(NamedTuple):
    """A query that was cut short at `cap`. `expected` is its estimated seconds, if it has any."""

    number: int
    cap: float
    expected: float = math.inf
    is_check: bool = False  # whether finishing it would check its estimate


@dataclass(frozen=True)
class Unfinished:
    """A set with queries `left`, in random order, that has had `spent` seconds of the budget.

    `overhead` is what a query costs beside its own time, such as a program's start. `checks` is
    how many more of its estimates should be checked, and None if it has no estimates. Each query
    is due `least_cap` seconds before any are shared.
    """

    left: Sequence[Left]
    spent: float = 0
    weight: float = 1
    overhead: float = 0
    checks: int | None = None
    least_cap: float = 0

    @classmethod
    def of(
        cls, result: SetResult, ids: Sequence[str], weight: float, least_cap: float, estimates: bool
    ) -> Self:
        """The order is the same for every algorithm, so that their samples overlap."""
        record, rows = result.record, result.rows
        known = {one.query: one for one in record.estimates if estimates}
        left = []
        for number, cap in sorted(record.caps, key=lambda one: value_digest(ids[one[0]])):
            if (one := known.get(number)) and one.high:
                seconds = expected(one, rows[number]).seconds
                left.append(Left(number, cap, seconds or math.inf, one.calls > CHECKED_CALLS))
            else:
                left.append(Left(number, cap))
        checked = sum(
            rows[number].solved and one.calls > CHECKED_CALLS
            for number, one in known.items()
            if one.seconds_per_call
        )
        return cls(
            left,
            record.provenance["budget_seconds"],
            weight,
            record.provenance["unreported_seconds"] / len(rows),
            max(CHECKED_QUERIES - checked, 0) if known else None,
            least_cap,
        )

    def worth_running(self, due: float) -> Self:
        """With estimates, a set goes on only to finish within `due` seconds, or to check them.

        A set that the study favours with a weight goes on in any case.
        """
        if self.checks is None or self.weight > 1:
            return self
        if _GROWTH * sum(one.expected for one in self.left) <= due:
            return self
        longest = due / (_GROWTH * CHECKED_QUERIES)
        cheap = [one for one in self.left if one.is_check and one.expected <= longest]
        return replace(self, left=cheap[: self.checks])

    @property
    def least_seconds(self) -> float:
        """Of a rung that is worth running."""
        cap = _LEAST_GROWTH * max(one.cap for one in self.left)
        return min(len(self.left), SAMPLE) * (cap + self.overhead) / _USABLE

    def rung(self, seconds: float) -> Rung:
        cap = _USABLE * seconds / min(len(self.left), SAMPLE) - self.overhead
        return Rung(tuple(one.number for one in self.left), cap, seconds)

    def catching_up(self, due: float) -> Rung | None:
        """If few are left, a rung for those that the last one did not reach, at about its cap."""
        top = max(one.cap for one in self.left)
        behind = replace(self, left=[one for one in self.left if _LEAST_GROWTH * one.cap <= top])
        if len(self.left) > SAMPLE or not behind.left or due < behind.least_seconds:
            return None
        return behind.rung(min(due, len(behind.left) * (top + self.overhead) / _USABLE))


def next_rung(sets: Mapping[SetKey, Unfinished], seconds: float) -> dict[SetKey, Rung]:
    """What to run next with `seconds` of the budget left. Nothing, if that doubles no cap.

    The sets with the most rungs ahead go first. What a set saves by finishing goes to the others.
    """
    sets = {key: one for key, one in sets.items() if one.left and one.weight}
    if first := _to_least_caps(sets, seconds):
        return first
    sets = {key: sets[key].worth_running(due) for key, due in _dues(sets, seconds).items()}
    sets = {key: one for key, one in sets.items() if one.left}
    rungs: dict[float, dict[SetKey, Rung]] = {}
    for key, due in _dues(sets, seconds).items():
        if rung := (one := sets[key]).catching_up(due):
            rungs.setdefault(math.inf, {})[key] = rung
        elif due >= one.least_seconds:
            lowest = max(one.least_seconds, one.spent, _LEAST_SECONDS)
            ahead = max(math.floor(math.log(due / lowest, _GROWTH)), 0)
            rungs.setdefault(ahead, {})[key] = one.rung(due / _GROWTH**ahead)
    return rungs[max(rungs)] if rungs else {}


def _to_least_caps(sets: Mapping[SetKey, Unfinished], seconds: float) -> dict[SetKey, Rung]:
    """Rungs for the queries below their set's least cap, as far as `seconds` pay for them."""
    rungs = {}
    for key, one in sets.items():
        each = (one.least_cap + one.overhead) / _USABLE
        below = tuple(query.number for query in one.left if query.cap < one.least_cap)
        if below and seconds >= each:
            rungs[key] = Rung(below, one.least_cap, min(seconds, len(below) * each))
            seconds -= rungs[key].seconds
    return rungs


def _dues(sets: Mapping[SetKey, Unfinished], seconds: float) -> dict[SetKey, float]:
    """Share out `seconds` so that the sets that have had least, for their weight, draw level."""
    level, weight = math.inf, 0.0
    for one in sorted(sets.values(), key=lambda one: one.spent / one.weight):
        seconds, weight = seconds + one.spent, weight + one.weight
        level = min(level, seconds / weight)
    return {key: max(level * one.weight - one.spent, 0) for key, one in sets.items()}
