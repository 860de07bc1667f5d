"""Rank the steps that a budget can pay for. The cheapest gain comes first.

Finishing a set turns a point of a figure into a measurement. Deciding a claim by measurement is
worth far more. A set that could not be finished, and that no claim needs, gets nothing.
"""

import math
from collections.abc import Iterator, Mapping, Sequence

from culdesac_bench.analysis import paper
from culdesac_bench.analysis.evidence import Case, Evidence, Need, verdicts_on
from culdesac_bench.analysis.paper import Claim
from culdesac_bench.analysis.rows import Total
from culdesac_bench.analysis.verdicts import FAILS, HOLDS, UNDECIDED, for_all, for_some
from culdesac_bench.budget.remainder import GROWTH, Remainder, Step
from culdesac_bench.results import SetKey

_CLAIM_WORTH = 1000  # in points of a figure
_MOST_FOR_A_CLAIM = 0.5  # the share of what is left of the budget
_DIVISOR_WORTH = 4  # Every speed-up of the paper waits for its own algorithm.
_ONE_CASE_DECIDES = ((for_all, FAILS), (for_some, HOLDS))


def ranked_steps(
    totals: Sequence[Total], remainders: Mapping[SetKey, Remainder], seconds: float, claims: bool
) -> list[tuple[float, Step]]:
    """The best step of each of `remainders` that `seconds` can pay for, after its price."""
    costs = seconds / (GROWTH**2 * max(len(remainders), 1)), seconds
    offers = []
    for key, remainder in remainders.items():
        step = remainder.finish() if remainder.safe_cap < math.inf else remainder.grow(*costs)
        worth = _DIVISOR_WORTH if claims and key.algorithm == paper.PRUNED else 1
        offers.append((step.cost / worth, step))
    for steps in _for_claims(totals, remainders) if claims else ():
        if (cost := _cost(steps)) <= _MOST_FOR_A_CLAIM * seconds:
            for step in steps:
                if remainders[step.key].safe_cap == math.inf:  # It may finish far sooner.
                    step = min(step, remainders[step.key].grow(*costs), key=lambda s: s.cap)
                offers.append((cost / _CLAIM_WORTH, step))
    best: dict[SetKey, tuple[float, Step]] = {}
    for price, step in sorted(offers):
        if step.cost <= seconds:
            best.setdefault(step.key, (price, step))
    return list(best.values())


def _for_claims(
    totals: Sequence[Total], remainders: Mapping[SetKey, Remainder]
) -> Iterator[list[Step]]:
    """For each claim that no measurement decides, the cheapest steps that could."""
    for kind in paper.KINDS:
        evidence = Evidence(kind, totals)
        for claim in paper.CLAIMS:
            cases = evidence.cases(claim)
            measured = verdicts_on(claim, cases, by_estimate=False)
            if claim.combine(measured) != UNDECIDED:
                continue
            estimated = verdicts_on(claim, cases, by_estimate=True)
            verdict = claim.combine(estimated)
            options = [
                steps
                for case, known, expected in zip(cases, measured, estimated, strict=True)
                if known == UNDECIDED and expected == verdict
                if (steps := _for_case(claim, case, verdict, remainders))
            ]
            if verdict == UNDECIDED or (claim.combine, verdict) in _ONE_CASE_DECIDES:
                yield min(options, key=_cost, default=[])
            else:
                yield [step for steps in options for step in steps]


def _for_case(
    claim: Claim, case: Case, verdict: str, remainders: Mapping[SetKey, Remainder]
) -> list[Step]:
    """The steps for the cheapest majority of the seeds."""

    def steps_for(needs: Sequence[Need]) -> list[Step]:
        return [
            remainders[total.key].reach(seconds)
            if total.key in remainders
            else Step(total.key, math.inf, math.inf)
            for total, seconds in needs
        ]

    seeds = [
        steps_for(trial.needs())
        for trial in case.trials
        if trial.amount.estimated.verdict(claim.acceptable) == verdict
    ]
    chosen = sorted(seeds, key=_cost)[: len(case.trials) // 2 + 1]
    return [step for steps in chosen for step in steps]


def _cost(steps: Sequence[Step]) -> float:
    return sum(step.cost for step in steps)
