"""The queries that a set has left, and what it would cost to give them more time."""

import math
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from culdesac_bench.analysis.rows import Total
from culdesac_bench.analysis.totals import TimedSet
from culdesac_bench.results import SetKey

GROWTH = 4  # of the cap of a set that has no estimates
_LEAST_GROWTH = 2
_MARGIN = 1.03  # on a total that has to be reached


class Step(NamedTuple):
    """Run what a set has left under `cap`. That should take `cost` seconds, and stops at `most`."""

    key: SetKey
    cap: float
    cost: float
    most: float = math.inf


@dataclass(frozen=True)
class Remainder:
    """Each query's seconds: `used` in its longest try, and `expected`, infinite if unknown."""

    total: Total
    used: NDArray[np.float64]
    expected: NDArray[np.float64]
    safe_cap: float  # within which every query should finish

    @classmethod
    def of(cls, one: TimedSet, total: Total) -> Self:
        """A query that failed is not among them, since more time would not help it."""
        waiting = ~one.left["failed"]
        high = one.expected["seconds_high"][waiting].fillna(math.inf)
        expected = one.expected["seconds"][waiting].where(high < math.inf, math.inf)
        used = one.left["seconds"][waiting]
        return cls(total, used.to_numpy(), expected.to_numpy(), float(max(high, default=0)))

    def finish(self) -> Step:
        """The step after which no query should be left. Its cost may be infinite."""
        return self._step(max(self.safe_cap, _LEAST_GROWTH * self.used.max()))

    def grow(self, least_cost: float, most_cost: float) -> Step:
        """A step for queries of unknown length, large enough to be worth starting.

        It goes by those that have had the least time, since `reach` may have given one far more.
        """
        count, least = len(self.used), self.used.min()
        cost = min(max(GROWTH * least * count, least_cost), most_cost / _MARGIN)
        return self._step(max(cost / count, _LEAST_GROWTH * least))

    def reach(self, seconds: float) -> Step:
        """The step after which the set's total is `seconds`, or it is finished.

        Each query may take all that is missing, so that none has to start over for more.
        """
        missing = float(_MARGIN * seconds - self.total.seconds + self.used.sum())
        if missing >= self.expected.sum():
            return self.finish()
        return Step(self.total.key, missing, missing, most=missing)

    def _step(self, cap: float) -> Step:
        cost = np.minimum(self.expected, cap)[self.used < cap].sum()
        return Step(self.total.key, float(cap), float(cost))
