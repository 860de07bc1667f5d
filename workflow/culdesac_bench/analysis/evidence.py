"""What a study's totals say about each case that a claim covers, and what would say more."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from culdesac_bench.analysis import paper
from culdesac_bench.analysis.amounts import Amount, combined
from culdesac_bench.analysis.paper import Claim, Span
from culdesac_bench.analysis.rows import SKIPPED, Total
from culdesac_bench.analysis.verdicts import UNDECIDED
from culdesac_bench.datasets.catalogue import SYNTHETIC


class Need(NamedTuple):
    """Run a set until it is finished, or its measured total is `seconds`."""

    total: Total
    seconds: float


@dataclass(frozen=True)
class Trial:
    """A case on one seed: the least of `totals`, divided by `over`, and by `since` in turn."""

    claim: Claim
    totals: Sequence[Total]
    over: Total | None
    since: "Trial | None"

    @cached_property
    def amount(self) -> Amount:
        amount = self._above / self._of(self.over) if self.over else self._above
        return amount / self.since.amount if self.since else amount

    @property
    def sets(self) -> list[Total]:
        return [*self.totals, *filter(None, [self.over]), *(self.since.sets if self.since else ())]

    @property
    def unknown(self) -> list[Total]:
        """Its sets that have queries left and no estimate of them."""
        return [total for total in self.sets if total.left and not total.estimated_seconds_low]

    def at_best(self) -> "Trial":
        """The same, if the `unknown` sets were to finish in no more time."""

        def ended(total: Total) -> Total:
            if total not in self.unknown:
                return total
            return replace(total, left=0, estimated_seconds_high=None, estimated_calls_high=None)

        over, since = self.over and ended(self.over), self.since and self.since.at_best()
        return Trial(self.claim, list(map(ended, self.totals)), over, since)

    def needs(self) -> list[Need]:
        """The runs after which measurements would decide it, if the estimates are right.

        Where those leave it open as well, the divisor goes first: it has no estimate of its own.
        """
        claim = self.claim
        if self.amount.measured.verdict(claim.acceptable) != UNDECIDED:
            return []
        threshold = claim.acceptable.low or claim.acceptable.high
        if claim.column != "seconds":
            wanted = [(total, math.inf) for total in self.sets]
        elif self.over is None:
            wanted = [(total, threshold) for total in self.totals]
        else:
            wanted = [(self.over, self._above.estimated.high / threshold)]
            if not self.over.left or self.amount.estimated.verdict(claim.acceptable) != UNDECIDED:
                enough = threshold * self._of(self.over).estimated.high
                wanted += [(total, enough) for total in self.totals]
        needs = (Need(total, seconds * total.queries / paper.QUERIES) for total, seconds in wanted)
        return [need for need in needs if need.total.left and need.total.seconds < need.seconds]

    @cached_property
    def _above(self) -> Amount:
        return combined([self._of(total) for total in self.totals], min)

    def _of(self, total: Total) -> Amount:
        return Amount.of(total, self.claim.column, paper.QUERIES)


@dataclass(frozen=True)
class Case:
    """One size of a span. `obstacle` says why no measurement of it can be used."""

    where: str
    trials: Sequence[Trial] = ()
    obstacle: str = ""

    @cached_property
    def amount(self) -> Amount:
        """That of the median seed."""
        return combined([trial.amount for trial in self.trials]) if self.trials else Amount()


class Evidence:
    """The totals of one kind of query. `aliases` puts other algorithms in place of the paper's."""

    def __init__(
        self, kind: str, totals: Sequence[Total], aliases: Mapping[str, str] | None = None
    ) -> None:
        self._aliases = aliases or {}
        self._datasets = {row.dataset for row in totals}
        self._sets: dict[tuple[str, int, str], dict[int, Total]] = {}
        for row in totals:
            if row.kind == kind:
                self._sets.setdefault((row.dataset, row.size, row.algorithm), {})[row.seed] = row
        self._sizes = {place[:2] for place in self._sets}

    def cases(self, claim: Claim) -> list[Case]:
        """Both ends of each span, even if the study lacks them, and the sizes it has between."""
        return [
            case
            for span in claim.spans
            for size in range(span.first, span.last + 1)
            if size in (span.first, span.last) or (span.dataset, size) in self._sizes
            for case in self._cases(claim, span, size)
        ]

    def _cases(self, claim: Claim, span: Span, size: int) -> Iterator[Case]:
        names = [self._aliases.get(name, name) for name in span.algorithms]
        where = f"{names[0]}, " * (len(names) == 1) + f"{span.dataset} {size}"
        where += f" against {span.since}" if span.since else ""
        places = [
            (span.dataset, at, name)
            for at in filter(None, [size, span.since])
            for name in filter(None, [*names, span.over])
        ]
        if obstacle := next(filter(None, map(self._obstacle, places)), ""):
            yield Case(where, obstacle=obstacle)
            return

        def trial(at: int, seed: int) -> Trial:
            totals = [self._sets[span.dataset, at, name][seed] for name in names]
            over = self._sets[span.dataset, at, span.over][seed] if span.over else None
            since = trial(span.since, seed) if span.since and at == size else None
            return Trial(claim, totals, over, since)

        seeds = sorted(set.intersection(*(set(self._sets[place]) for place in places)))
        if claim.by_seed:
            yield from (Case(f"{where}, seed {seed}", [trial(size, seed)]) for seed in seeds)
        else:
            yield Case(where, [trial(size, seed) for seed in seeds])

    def _obstacle(self, place: tuple[str, int, str]) -> str:
        dataset, size, algorithm = place
        totals = self._sets.get(place, {}).values()
        if dataset + SYNTHETIC in self._datasets and dataset not in self._datasets:
            return f"{dataset} was replaced by a synthetic stand-in"
        if not totals:
            return f"the study has no set of {algorithm} on {dataset} at {size} vertices"
        if any(total.outcome == SKIPPED for total in totals):
            return f"{algorithm} was skipped on {dataset} at {size} vertices"
        if any(total.limit != paper.LIMIT for total in totals):
            return f"the embedding limit is not the paper's {paper.LIMIT:,}"
        return ""


def verdicts_on(claim: Claim, cases: Sequence[Case], *, by_estimate: bool) -> list[str]:
    """The verdict on each case."""
    ranges = (case.amount.estimated if by_estimate else case.amount.measured for case in cases)
    return [one.verdict(claim.acceptable) for one in ranges]
