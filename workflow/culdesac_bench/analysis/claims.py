"""Judge a claim on the evidence of a study, and put the verdict into words."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from culdesac_bench.analysis.evidence import Case, Evidence, Span
from culdesac_bench.analysis.rows import ClaimRow, Total
from culdesac_bench.analysis.verdicts import (
    BY_ESTIMATE,
    FAILS,
    HOLDS,
    PARTLY,
    UNDECIDED,
    Amount,
    Range,
    combined,
    overall,
)
from culdesac_bench.analysis.wording import duration, factor, number, plural

_WORDS = {HOLDS: "holds", FAILS: "fails", UNDECIDED: "open"}
_WIDEST = 1e6  # Bounds that are further apart say nothing about several open cases.


@dataclass(frozen=True)
class Part:
    """A statement that the amount of each case of `spans` is `acceptable`."""

    name: str
    spans: Sequence[Span]
    acceptable: Range

    def verdicts(self, values: Sequence[Range]) -> list[str]:
        return [value.verdict(self.acceptable) for value in values]

    def told(self, cases: Sequence[Case]) -> str:
        """Neighbouring sizes with one verdict are told together."""
        verdicts = self.verdicts([case.amount.estimated for case in cases])
        if len(cases) == 1:
            return f"{_WORDS[verdicts[0]]}{self._extent(cases, verdicts[0])}"
        texts = []
        for verdict, group in groupby(zip(verdicts, cases, strict=True), lambda pair: pair[0]):
            own = [case for _, case in group]
            sizes = " to ".join(dict.fromkeys(str(own[end].size) for end in (0, -1)))
            texts.append(f"{_WORDS[verdict]} at {sizes}{self._extent(own, verdict)}")
        return ", ".join(texts)

    def shown(self, amount: Amount) -> str:
        span = self.spans[0]
        show = factor if span.over else number if span.column == "calls" else duration
        return "est. " * (amount.estimated != amount.measured) + _range(amount.estimated, show)

    def _extent(self, cases: Sequence[Case], verdict: str) -> str:
        low, high = (combined([case.amount for case in cases], end) for end in (min, max))
        whole = Amount(
            Range(low.measured.low, high.measured.high),
            Range(low.estimated.low, high.estimated.high),
        )
        least, most = whole.estimated.low, whole.estimated.high
        if verdict == UNDECIDED and len(cases) > 1 and 0 < least * _WIDEST < most < math.inf:
            return ""
        return "" if whole == Amount() else f" ({self.shown(whole)})"


class Somewhere(Part):
    """One acceptable case is enough."""

    def verdicts(self, values: Sequence[Range]) -> list[str]:
        return [overall(super().verdicts(values), share=0)]

    def told(self, cases: Sequence[Case]) -> str:
        (verdict,) = self.verdicts([case.amount.estimated for case in cases])
        # A measured example says more than a larger estimated one.
        best = max(
            cases,
            key=lambda case: (
                case.amount.measured.verdict(self.acceptable) == HOLDS,
                case.amount.estimated.low,
            ),
        )
        example = f" ({self.shown(best.amount)}, {best.where})" if best.sets else ""
        return _WORDS[verdict] + example


class Growing(Part):
    """What must be acceptable is the amount of each case over that of the case before."""

    def verdicts(self, values: Sequence[Range]) -> list[str]:
        return super().verdicts([after / before for before, after in pairwise(values)])

    def told(self, cases: Sequence[Case]) -> str:
        verdict = overall(self.verdicts([case.amount.estimated for case in cases]), share=1)
        steps = ", ".join(f"{self.shown(c.amount)} at {c.size}" for c in cases if c.sets)
        return _WORDS[verdict] + f" ({steps})" * bool(steps)


@dataclass(frozen=True)
class Claim:
    """Unless it `is_divisible`, a claim cannot hold in part."""

    id: str
    text: str
    paper: str
    tolerance: str
    parts: Sequence[Part]
    is_divisible: bool = True


def judge(claim: Claim, evidence: Evidence) -> ClaimRow:
    """The verdict, which says so if the measurements alone would give another."""
    measured, estimated, texts, every = list[str](), list[str](), [], []
    for part in claim.parts:
        cases = [case for span in part.spans for case in evidence.cases(span)]
        measured += part.verdicts([case.amount.measured for case in cases])
        estimated += part.verdicts([case.amount.estimated for case in cases])
        texts.append(f"{part.name}: {part.told(cases)}")
        every += cases
    verdict = _verdict(claim, estimated)
    return ClaimRow(
        id=claim.id,
        kind=evidence.kind,
        claim=claim.text,
        paper=claim.paper,
        ours="; ".join(texts),
        verdict=verdict + BY_ESTIMATE * (verdict != _verdict(claim, measured)),
        reason="; ".join(_basis(every, evidence.protocol.queries)) or "every query was solved",
        tolerance=claim.tolerance,
    )


def _verdict(claim: Claim, verdicts: Sequence[str]) -> str:
    is_split = claim.is_divisible and HOLDS in verdicts and FAILS in verdicts
    return PARTLY if is_split else overall(verdicts, share=1)


def _basis(cases: Sequence[Case], set_size: int) -> Iterator[str]:
    sets: dict[str, list[Total]] = defaultdict(list)
    for total in dict.fromkeys(total for case in cases for total in case.sets):
        sets[total.algorithm].append(total)
    for name, own in sets.items():
        if left := sum(total.left for total in own):
            queries = plural(sum(total.queries for total in own), "query")
            yield f"{name} left {left:,} of {queries} unsolved"
    if counts := {total.queries for own in sets.values() for total in own} - {set_size}:
        yield f"scaled from sets of {plural(min(counts), 'query')}"
    yield from [case.obstacle for case in cases if case.obstacle][:1]


def _range(value: Range, show: Callable[[float], str]) -> str:
    if value.high == math.inf:
        return f"≥ {show(value.low)}" if value.low else "no bound"
    low, high = show(value.low), show(value.high)
    return high if low == high else f"{low} to {high}" if value.low else f"≤ {high}"
