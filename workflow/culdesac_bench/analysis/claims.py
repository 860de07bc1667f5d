"""Judge every claim of the paper on a study's totals, and put each verdict into words."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from statistics import median

from culdesac_bench.analysis import paper
from culdesac_bench.analysis.amounts import Amount
from culdesac_bench.analysis.evidence import Case, Evidence, Trial, verdicts_on
from culdesac_bench.analysis.paper import Claim
from culdesac_bench.analysis.rows import ClaimRow, Total
from culdesac_bench.analysis.verdicts import BY_ESTIMATE, FAILS, HOLDS, UNDECIDED, Range, for_some
from culdesac_bench.analysis.wording import duration, factor, number

_VAGUE = 10_000  # An estimate that spans this factor and decides nothing is not shown.


def judge_claims(totals: Sequence[Total]) -> list[ClaimRow]:
    """A row for each claim and each kind of query that could be the paper's."""
    kinds = [kind for kind in paper.KINDS if any(row.kind == kind for row in totals)]
    if not kinds:
        cases = [Case("", obstacle="the study has no walk or induced queries")]
        return [_judge(claim, paper.KINDS[0], cases) for claim in paper.CLAIMS]
    has_variant = any(row.algorithm == paper.CFL_WITHOUT_CHECK for row in totals)
    rows = []
    for kind in kinds:
        evidence = Evidence(kind, totals)
        other = Evidence(kind, totals, {"cfl": paper.CFL_WITHOUT_CHECK})
        for claim in paper.CLAIMS:
            row = _judge(claim, kind, evidence.cases(claim))
            if has_variant and any("cfl" in span.algorithms for span in claim.spans):
                again = _judge(claim, kind, other.cases(claim))
                row = replace(row, without_leaf_check=f"{again.verdict}: {again.ours}")
            rows.append(row)
    return rows


def _judge(claim: Claim, kind: str, cases: Sequence[Case]) -> ClaimRow:
    by_estimate = claim.combine(verdicts_on(claim, cases, by_estimate=False)) == UNDECIDED
    verdicts = verdicts_on(claim, cases, by_estimate=by_estimate)
    verdict = claim.combine(verdicts)
    telling = [
        case for case, own in zip(cases, verdicts, strict=True) if own == verdict and case.trials
    ] or [case for case in cases if case.trials]
    ours, reasons = "not measured", []
    if telling:
        case = _telling_case(claim, telling, by_estimate)
        ours = _shown(claim, case.amount, by_estimate) + f" ({case.where})" * (len(cases) > 1)
        reasons = [*_tally(verdicts), *_basis(claim, case)]
    if verdict == UNDECIDED:
        reasons += [*_remedy(cases, verdicts), *[c.obstacle for c in cases if c.obstacle][:1]]
    return ClaimRow(
        id=claim.id,
        kind=kind,
        claim=claim.text,
        paper=claim.paper,
        ours=ours,
        verdict=verdict + BY_ESTIMATE * (by_estimate and verdict != UNDECIDED),
        reason="; ".join(reasons) or "every query was solved",
        tolerance=claim.tolerance,
    )


def _telling_case(claim: Claim, cases: Sequence[Case], by_estimate: bool) -> Case:
    """The strongest case of a claim about some, and the weakest of any other."""

    def strength(case: Case) -> float:
        value = case.amount.estimated if by_estimate else case.amount.measured
        if not claim.acceptable.low:
            return -value.low
        return value.low or (0 if claim.combine is for_some else value.high)

    return (max if claim.combine is for_some else min)(cases, key=strength)


def _tally(verdicts: Sequence[str]) -> list[str]:
    if len(verdicts) == 1:
        return []
    agree, disagree, open_ = (verdicts.count(verdict) for verdict in (HOLDS, FAILS, UNDECIDED))
    return [f"of {len(verdicts)} cases, {agree} for, {disagree} against, {open_} open"]


def _basis(claim: Claim, case: Case) -> Iterator[str]:
    if len(case.trials) > 1:
        yield "by seed " + " / ".join(_shown(claim, trial.amount, True) for trial in case.trials)
    sets = [total for trial in case.trials for total in trial.sets]
    for name in dict.fromkeys(total.algorithm for total in sets if total.left):
        own = [total for total in sets if total.algorithm == name]
        left, queries = sum(total.left for total in own), sum(total.queries for total in own)
        yield f"{name} left {left:,} of {queries:,} queries unsolved"
    if claim.column == "seconds" and any(trial.over and trial.over.left for trial in case.trials):
        yield from _on_the_others(case.trials)
    if sets[0].queries != paper.QUERIES:
        yield f"scaled from sets of {sets[0].queries:,} queries"


def _on_the_others(trials: Sequence[Trial]) -> Iterator[str]:
    """The speed-up on the queries that the paper's algorithm solved."""
    measured, estimated = [], []
    for trial in trials:
        if trial.over is None or (trial.over.left and not trial.over.seconds_on_solved):
            return
        ours = trial.over.seconds_on_solved or trial.over.seconds
        times = [_times_on_solved(total) for total in trial.totals]
        measured.append(min(time for time, _ in times) / ours)
        estimated.append(min(time for _, time in times) / ours)
    sign = "≥ " * any(total.left for trial in trials for total in trial.totals)
    guess = f" (est. {factor(median(estimated))})" * (estimated != measured)
    yield f"{sign}{factor(median(measured))}{guess} on those that {paper.PRUNED} solved"


def _times_on_solved(total: Total) -> tuple[float, float]:
    """As measured and as estimated."""
    if total.seconds_on_solved is None:
        return total.seconds, total.estimated_seconds or total.seconds
    return total.seconds_on_solved, total.estimated_seconds_on_solved or total.seconds_on_solved


def _remedy(cases: Sequence[Case], verdicts: Sequence[str]) -> Iterator[str]:
    """The shortest runs that would decide the first case that is open."""
    for case in (case for case, own in zip(cases, verdicts, strict=True) if own == UNDECIDED):
        needs = [need for trial in case.trials for need in trial.needs()[:1]]
        if needs:
            total, seconds = max(needs, key=lambda need: need.seconds)
            length = (
                f"for up to {duration(seconds)} per set" if seconds < math.inf else "to its end"
            )
            yield f"to settle {total.dataset} {total.size}, run {total.algorithm} {length}"
            return


def _shown(claim: Claim, amount: Amount, by_estimate: bool) -> str:
    show = factor if claim.spans[0].over else number if claim.column == "calls" else duration
    estimated = amount.estimated
    is_vague = (
        estimated.verdict(claim.acceptable) == UNDECIDED
        and _VAGUE * estimated.low < estimated.high < math.inf
    )
    if by_estimate and estimated != amount.measured and not is_vague:
        return f"est. {_range(estimated, show)}"
    return _range(amount.measured, show)


def _range(value: Range, show: Callable[[float], str]) -> str:
    if value.high == math.inf:
        return f"≥ {show(value.low)}" if value.low else "no bound"
    low, high = show(value.low), show(value.high)
    return high if low == high else f"{low} to {high}" if value.low else f"≤ {high}"
