"""What is known of a quantity: a range from measurements, and a narrower one with estimates."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from statistics import median

from culdesac_bench.analysis.rows import Total
from culdesac_bench.analysis.verdicts import Range, statistic


@dataclass(frozen=True)
class Amount:
    """The default says nothing."""

    measured: Range = field(default_factory=Range)
    estimated: Range = field(default_factory=Range)

    @classmethod
    def of(cls, total: Total, column: str, queries: int) -> "Amount":
        """The set's "seconds" or "calls", scaled to so many queries. Unreached ones count as 0."""
        if (value := getattr(total, column)) is None or not total.queries:
            return cls()
        scale, most = queries / total.queries, math.inf if total.left else value
        low = getattr(total, f"estimated_{column}_low") or value
        high = getattr(total, f"estimated_{column}_high") or most
        return cls(Range(value * scale, most * scale), Range(low * scale, high * scale))

    def __truediv__(self, other: "Amount") -> "Amount":
        return Amount(self.measured / other.measured, self.estimated / other.estimated)


def combined(amounts: Sequence[Amount], of: Callable[[list[float]], float] = median) -> Amount:
    """A statistic of several amounts, which rises with each."""
    return Amount(
        statistic([one.measured for one in amounts], of),
        statistic([one.estimated for one in amounts], of),
    )
