"""Turn the estimated calls of a query into time."""

import math
from typing import NamedTuple

from culdesac_bench.results import Estimate, Row

# A call late in a search may cost this many times more, or less, than those that were timed.
RATE_FACTOR = 2


class Expected(NamedTuple):
    """What a query should take in all, with intervals. Without a measured rate it has no times."""

    calls: float
    calls_low: float
    calls_high: float
    seconds: float | None = None
    seconds_low: float | None = None
    seconds_high: float | None = None


def expected(estimate: Estimate, used: Row | None = None, rate: float | None = None) -> Expected:
    """No number is below what the query has `used`. `rate` serves if it has none of its own.

    If the query has passed the upper end, nothing is known but what it has used.
    """
    made, taken = (used.calls or 0, used.seconds) if used else (0, 0)
    high = math.inf if estimate.high is None or estimate.high < made else estimate.high
    calls, low = max(estimate.calls, made), max(estimate.low, made)
    if not (rate := estimate.seconds_per_call or rate):
        return Expected(calls, low, high)
    times = calls * rate, low * rate / RATE_FACTOR, high * rate * RATE_FACTOR
    return Expected(calls, low, high, *(max(seconds, taken) for seconds in times))
