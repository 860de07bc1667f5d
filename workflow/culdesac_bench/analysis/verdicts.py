"""The logic of a verdict, apart from any claim.

A capped run gives no value but a range that holds it. A measurement proves a claim if its whole
range is acceptable, refutes it if none of it is, and otherwise decides nothing.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

HOLDS = "holds"
FAILS = "does not hold"
UNDECIDED = "undecided at these caps"
BY_ESTIMATE = ", by estimate"  # follows a verdict that measurements alone do not give
MOST = 0.8


@dataclass(frozen=True)
class Range:
    """The numbers from `low` to `high`, none of them negative. The default says nothing."""

    low: float = 0
    high: float = math.inf

    def __truediv__(self, other: "Range") -> "Range":
        return Range(
            self.low / other.high if other.high else 0,
            self.high / other.low if other.low else math.inf,
        )

    def verdict(self, acceptable: "Range") -> str:
        """Whether a value that lies in this range is acceptable."""
        if acceptable.low <= self.low and self.high <= acceptable.high:
            return HOLDS
        if self.high < acceptable.low or self.low > acceptable.high:
            return FAILS
        return UNDECIDED


def statistic(ranges: Sequence[Range], of: Callable[[list[float]], float]) -> Range:
    """Where a statistic of the values lies, such as their median. It must rise with each."""
    return Range(of([one.low for one in ranges]), of([one.high for one in ranges]))


def for_all(verdicts: Sequence[str]) -> str:
    """The verdict on "in every case": one counterexample settles it."""
    if FAILS in verdicts:
        return FAILS
    return HOLDS if set(verdicts) == {HOLDS} else UNDECIDED


def for_some(verdicts: Sequence[str]) -> str:
    """The verdict on "in some case": one example settles it."""
    if HOLDS in verdicts:
        return HOLDS
    return FAILS if set(verdicts) == {FAILS} else UNDECIDED


def for_most(verdicts: Sequence[str]) -> str:
    """The verdict on "in almost all cases", which is in a share of `MOST`."""
    if verdicts.count(HOLDS) >= MOST * len(verdicts):
        return HOLDS
    return FAILS if len(verdicts) - verdicts.count(FAILS) < MOST * len(verdicts) else UNDECIDED
