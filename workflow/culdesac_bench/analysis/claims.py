"""Judge every claim of the paper on a study's tables."""

from collections.abc import Sequence

from culdesac_bench.analysis import paper
from culdesac_bench.analysis.evidence import Case, Evidence
from culdesac_bench.analysis.paper import Claim
from culdesac_bench.analysis.rows import ClaimRow, Speedup, Summary
from culdesac_bench.analysis.verdicts import FAILS, HOLDS, UNDECIDED, for_all


def judge_claims(summary: Sequence[Summary], speedups: Sequence[Speedup]) -> list[ClaimRow]:
    """A row for each claim and each kind of query that could be the paper's."""
    present = {row.kind for row in summary}
    rows = []
    for kind in [kind for kind in paper.KINDS if kind in present] or paper.KINDS[:1]:
        evidence = Evidence(kind, summary, speedups)
        for claim in paper.CLAIMS:
            cases = [case for span in claim.spans for case in evidence.cases(span, claim.column)]
            if kind not in present:
                cases = [Case("", obstacle="the study has no walk or induced queries")]
            rows.append(_judge(claim, kind, cases))
    return rows


def _judge(claim: Claim, kind: str, cases: Sequence[Case]) -> ClaimRow:
    verdicts = [case.value.verdict(claim.acceptable) for case in cases]
    verdict = claim.combine(verdicts)
    measured = [case for case in cases if not case.obstacle]
    ours, reasons = "", []
    if measured:
        case = _telling_case(claim, measured, verdict)
        ours = f"{case.shown} ({case.where})" if len(cases) > 1 else case.shown
        reasons = [*_tally(verdicts), *case.notes]
    if verdict == UNDECIDED:
        reasons += [case.obstacle for case in cases if case.obstacle][:1]
    return ClaimRow(
        id=claim.id,
        kind=kind,
        claim=claim.text,
        paper=claim.paper,
        ours=ours or "not measured",
        verdict=verdict,
        reason="; ".join(reasons) or "every query was solved",
    )


def _telling_case(claim: Claim, cases: Sequence[Case], verdict: str) -> Case:
    """The weakest case of a claim about all, and the strongest of a claim about some.

    A decided claim shows a case that decides it. Cases with no lower bound come last.
    """
    if verdict != UNDECIDED:
        cases = [case for case in cases if case.value.verdict(claim.acceptable) == verdict]
    bounded = [case for case in cases if case.value.low] or cases
    pick = min if claim.combine is for_all else max
    return pick(bounded, key=lambda case: case.value.low)


def _tally(verdicts: Sequence[str]) -> list[str]:
    if len(verdicts) == 1:
        return []
    agree, disagree, open_ = (verdicts.count(verdict) for verdict in (HOLDS, FAILS, UNDECIDED))
    return [f"of {len(verdicts)} cases, {agree} for, {disagree} against, {open_} open"]
