"""Rank the steps that a budget can pay for. The cheapest gain comes first.

Finishing a set turns a point of a figure into a measurement. Deciding a claim by measurement is
worth far more, and most of all one that has no verdict yet. A set that could not be finished, and
that no claim needs, gets nothing.
"""

import math
from collections.abc import Container, Mapping, Sequence

from culdesac_bench.analysis import paper
from culdesac_bench.analysis.rows import Total
from culdesac_bench.budget.remainder import GROWTH, Remainder, Step
from culdesac_bench.budget.routes import outlay, routes
from culdesac_bench.results import SetKey

_CLAIM_WORTH = 1000  # in points of a figure
_OPEN_CLAIM_WORTH = 100_000  # of one that estimates do not decide either
_MOST_FOR_A_CLAIM = 0.75  # the share of what is left of the budget
_DIVISOR_WORTH = 4  # Every speed-up of the paper waits for its own algorithm.


def ranked_steps(
    totals: Sequence[Total],
    remainders: Mapping[SetKey, Remainder],
    seconds: float,
    claims: bool,
    paid: Container[SetKey] = (),
) -> list[tuple[float, Step]]:
    """The best step of each of `remainders` that `seconds` can pay for, after its price.

    The sets in `paid` are running, so they add nothing to the cost of a claim.
    """
    least_cost = seconds / (GROWTH**2 * max(len(remainders), 1))
    offers = []
    for key, remainder in remainders.items():
        has_end = remainder.safe_cap < math.inf
        step = remainder.finish() if has_end else remainder.grow(least_cost, seconds)
        worth = _DIVISOR_WORTH if claims and key.algorithm == paper.PRUNED else 1
        offers.append((step.cost / worth, step))
    for is_open, route in routes(totals, remainders, least_cost) if claims else ():
        legs = [leg for leg in route if leg.step.key not in paid]
        if outlay(legs) <= _MOST_FOR_A_CLAIM * seconds:
            price = outlay(legs) / (_OPEN_CLAIM_WORTH if is_open else _CLAIM_WORTH)
            offers += [(price, leg.step) for leg in legs]
    best: dict[SetKey, tuple[float, Step]] = {}
    for price, step in sorted(offers):
        if step.cost <= seconds:
            best.setdefault(step.key, (price, step))
    return list(best.values())
