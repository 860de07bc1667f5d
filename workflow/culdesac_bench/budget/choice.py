"""Rank the steps that a budget can pay for. The cheapest gain comes first.

Finishing a set turns a point of a figure into a measurement. Deciding a claim by measurement is
worth far more, and most of all one that has no verdict yet. A set that could not be finished, and
that no claim needs, gets nothing.
"""

import math
from collections.abc import Container, Iterator, Mapping, Sequence

from culdesac_bench.analysis import paper
from culdesac_bench.analysis.evidence import Case, Evidence, verdicts_on
from culdesac_bench.analysis.rows import Total
from culdesac_bench.analysis.verdicts import FAILS, HOLDS, UNDECIDED, for_most, for_some
from culdesac_bench.budget.remainder import GROWTH, Remainder, Step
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
    costs = seconds / (GROWTH**2 * max(len(remainders), 1)), seconds
    offers = []
    for key, remainder in remainders.items():
        step = remainder.finish() if remainder.safe_cap < math.inf else remainder.grow(*costs)
        worth = _DIVISOR_WORTH if claims and key.algorithm == paper.PRUNED else 1
        offers.append((step.cost / worth, step))
    for worth, needed in _for_claims(totals, remainders) if claims else ():
        steps = [step for step in needed if step.key not in paid]
        if (cost := _cost(steps)) <= _MOST_FOR_A_CLAIM * seconds:
            offers += [(cost / worth, step) for step in steps]
    best: dict[SetKey, tuple[float, Step]] = {}
    for price, step in sorted(offers):
        if step.cost <= seconds:
            best.setdefault(step.key, (price, step))
    return list(best.values())


def _for_claims(
    totals: Sequence[Total], remainders: Mapping[SetKey, Remainder]
) -> Iterator[tuple[int, list[Step]]]:
    """For each claim that no measurement decides: its worth, and the cheapest steps that could."""
    for kind in paper.KINDS:
        evidence = Evidence(kind, totals)
        for claim in paper.CLAIMS:
            cases = evidence.cases(claim)
            measured = verdicts_on(claim, cases, by_estimate=False)
            if claim.combine(measured) != UNDECIDED:
                continue
            estimated = verdicts_on(claim, cases, by_estimate=True)
            verdict = claim.combine(estimated)
            decisive = HOLDS if claim.combine is for_some else FAILS
            options = [
                steps
                for case, known, expected in zip(cases, measured, estimated, strict=True)
                if known == UNDECIDED and expected == verdict
                if (steps := _for_case(case, verdict, decisive, remainders))
            ]
            if verdict == UNDECIDED:
                yield _OPEN_CLAIM_WORTH, min(options, key=_cost, default=[])
            elif verdict == decisive and claim.combine is not for_most:
                yield _CLAIM_WORTH, min(options, key=_cost, default=[])
            else:
                yield _CLAIM_WORTH, [step for steps in options for step in steps]


def _for_case(
    case: Case, verdict: str, decisive: str, remainders: Mapping[SetKey, Remainder]
) -> list[Step]:
    """The steps for the cheapest majority of the seeds, or none if there can be no majority.

    They confirm the `verdict` of the estimates, or if that is open, try for the `decisive` one.
    """

    def step_for(total: Total, seconds: float) -> Step:
        if total.key in remainders:
            return remainders[total.key].reach(seconds)
        return Step(total.key, math.inf, math.inf)

    seeds: list[list[Step]] = []
    for trial in case.trials:
        expected = trial.amount.estimated.verdict(trial.claim.acceptable)
        if verdict == UNDECIDED and expected == decisive:
            seeds.append([])
        elif expected == verdict and ((needs := trial.needs()) or verdict != UNDECIDED):
            seeds.append([step_for(*need) for need in needs])
    majority = len(case.trials) // 2 + 1
    chosen = sorted(seeds, key=_cost)[:majority] if len(seeds) >= majority else []
    return [step for steps in chosen for step in steps]


def _cost(steps: Sequence[Step]) -> float:
    return sum(step.cost for step in steps)
