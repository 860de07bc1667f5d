"""The cheapest steps that could decide each of the paper's claims.

A claim that estimates decide can be confirmed by measurement. An open one mostly waits for sets
that have no estimate. It is decided one way if they finish, and the other if they run too long.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from culdesac_bench.analysis import paper
from culdesac_bench.analysis.evidence import Case, Evidence, Trial, verdicts_on
from culdesac_bench.analysis.paper import Claim
from culdesac_bench.analysis.rows import Total
from culdesac_bench.analysis.verdicts import FAILS, HOLDS, UNDECIDED
from culdesac_bench.budget.remainder import Remainder, Step
from culdesac_bench.results import SetKey


class Leg(NamedTuple):
    """The next step on a set, and the seconds that the set may take in all."""

    step: Step
    outlay: float


Route = list[Leg]
_Remainders = Mapping[SetKey, Remainder]


def outlay(route: Route) -> float:
    """The seconds that a route may take."""
    return sum(leg.outlay for leg in route)


def routes(
    totals: Sequence[Total], remainders: _Remainders, least_cost: float
) -> Iterator[tuple[bool, Route]]:
    """Each route to a verdict, after whether its claim is open. `least_cost` is that of `grow`."""
    for kind in paper.KINDS:
        evidence = Evidence(kind, totals)
        for claim in paper.CLAIMS:
            cases = evidence.cases(claim)
            measured = verdicts_on(claim, cases, by_estimate=False)
            if claim.combine(measured) != UNDECIDED:
                continue
            estimated = verdicts_on(claim, cases, by_estimate=True)
            if (verdict := claim.combine(estimated)) != UNDECIDED:
                for_seed = partial(_confirming, verdict, remainders)
                yield False, _for_claim(claim, cases, measured, verdict, for_seed)
                continue
            for verdict in (HOLDS, FAILS):
                for_seed = partial(_trying, verdict, remainders, least_cost)
                yield True, _for_claim(claim, cases, estimated, verdict, for_seed)


def _for_claim(
    claim: Claim,
    cases: Sequence[Case],
    known: Sequence[str],
    verdict: str,
    for_seed: Callable[[Trial], Route | None],
) -> Route:
    """The cheapest cases that would give `verdict`, each on its cheapest majority of the seeds."""
    options = {}
    for number, case in enumerate(cases):
        if known[number] == UNDECIDED:
            seeds = [route for route in map(for_seed, case.trials) if route is not None]
            if len(seeds) >= (majority := len(case.trials) // 2 + 1):
                options[number] = [
                    leg for route in sorted(seeds, key=outlay)[:majority] for leg in route
                ]
    verdicts, chosen = list(known), []
    for number in sorted(options, key=lambda number: outlay(options[number])):
        verdicts[number] = verdict
        chosen += options[number]
        if claim.combine(verdicts) == verdict:
            return chosen
    return []


def _confirming(verdict: str, remainders: _Remainders, trial: Trial) -> Route | None:
    return _measuring(trial, remainders) if _expected(trial) == verdict else None


def _trying(verdict: str, remainders: _Remainders, least_cost: float, trial: Trial) -> Route | None:
    if _expected(trial) != UNDECIDED:
        return [] if _expected(trial) == verdict else None
    if _expected(trial.at_best()) == verdict:
        if all(total.key in remainders for total in trial.unknown):
            return [_towards_the_end(remainders[total.key], least_cost) for total in trial.unknown]
    elif verdict == FAILS or trial.over not in trial.unknown:  # A longer run lowers a speed-up.
        return _measuring(trial, remainders) or None
    return None


def _expected(trial: Trial) -> str:
    return trial.amount.estimated.verdict(trial.claim.acceptable)


def _measuring(trial: Trial, remainders: _Remainders) -> Route:
    steps = [
        remainders[total.key].reach(seconds)
        if total.key in remainders
        else Step(total.key, math.inf, math.inf)
        for total, seconds in trial.needs()
    ]
    return [Leg(step, step.cost) for step in steps]


def _towards_the_end(remainder: Remainder, least_cost: float) -> Leg:
    """The more queries a set has left, the more steps the longest of them will need."""
    step = remainder.grow(least_cost, math.inf)
    return Leg(step, step.cost * len(remainder.used))
