"""The logic of a verdict, apart from any claim.

A capped run gives no value but a range that holds it. A measurement proves a claim if its whole
range is acceptable, refutes it if none of it is, and otherwise decides nothing.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from statistics import median

from culdesac_bench.analysis.rows import Total

HOLDS = "holds"
FAILS = "does not hold"
PARTLY = "holds in part"
UNDECIDED = "undecided at these caps"
BY_ESTIMATE = ", by estimate"  # follows a verdict that measurements alone do not give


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


@dataclass(frozen=True)
class Amount:
    """What is known of a quantity: a range from measurements, and a narrower one with estimates."""

    measured: Range = field(default_factory=Range)
    estimated: Range = field(default_factory=Range)

    @classmethod
    def of(cls, total: Total, column: str, queries: int) -> "Amount":
        """The set's "seconds" or "calls", scaled to so many queries. Unreached ones count as 0."""
        if (value := getattr(total, column)) is None or not total.queries:
            return cls()
        scale, most = queries / total.queries, math.inf if total.left else value
        low = getattr(total, f"estimated_{column}_low") or getattr(total, f"weighted_{column}_low")
        high = getattr(total, f"estimated_{column}_high") or most
        return cls(Range(value * scale, most * scale), Range((low or value) * scale, high * scale))

    def __truediv__(self, other: "Amount") -> "Amount":
        return Amount(self.measured / other.measured, self.estimated / other.estimated)


def combined(amounts: Sequence[Amount], of: Callable[[list[float]], float] = median) -> Amount:
    """Where a statistic of several amounts lies. It must rise with each of them."""

    def statistic(ranges: list[Range]) -> Range:
        return Range(of([one.low for one in ranges]), of([one.high for one in ranges]))

    measured, estimated = [one.measured for one in amounts], [one.estimated for one in amounts]
    return Amount(statistic(measured), statistic(estimated)) if amounts else Amount()


def overall(verdicts: Sequence[str], share: float) -> str:
    """The verdict on "in this share of the cases, and in at least one"."""
    needed = max(share * len(verdicts), 1)
    if verdicts.count(HOLDS) >= needed:
        return HOLDS
    return FAILS if len(verdicts) - verdicts.count(FAILS) < needed else UNDECIDED
