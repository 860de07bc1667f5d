"""What a study's totals say about the sets that a claim covers."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from culdesac_bench.analysis.rows import SKIPPED, Total
from culdesac_bench.analysis.verdicts import Amount, combined
from culdesac_bench.datasets.catalogue import SYNTHETIC


class Protocol(NamedTuple):
    """A paper's sets have so many `queries`, each stopped at `limit` embeddings."""

    queries: int
    limit: int | None


class Span(NamedTuple):
    """The set totals on `dataset` at sizes `first` to `last`: the least of those of `algorithms`.

    With `over`, each is divided by that algorithm's total on the same set.
    """

    column: str  # "seconds" or "calls"
    dataset: str
    first: int
    last: int
    algorithms: tuple[str, ...]
    over: str | None = None


class Case(NamedTuple):
    """One size of a span, with the `amount` of its median seed and the `sets` that it rests on.

    `obstacle` says why no measurement of it can be used.
    """

    where: str
    size: int
    amount: Amount
    sets: Sequence[Total] = ()
    obstacle: str = ""


class Evidence:
    """The totals of one kind of query. `aliases` puts other algorithms in place of a claim's."""

    def __init__(
        self,
        totals: Sequence[Total],
        kind: str,
        protocol: Protocol,
        aliases: Mapping[str, str] | None = None,
    ) -> None:
        self.kind, self.protocol, self._aliases = kind, protocol, aliases or {}
        self._datasets = {row.dataset for row in totals}
        self._sets: dict[tuple[str, int, str], dict[int, Total]] = {}
        for row in totals:
            if row.kind == kind:
                self._sets.setdefault((row.dataset, row.size, row.algorithm), {})[row.seed] = row
        self._sizes = {place[:2] for place in self._sets}

    def cases(self, span: Span) -> list[Case]:
        """Both ends of the span, even if the study lacks them, and the sizes it has between."""
        return [
            self._case(span, size)
            for size in range(span.first, span.last + 1)
            if size in (span.first, span.last) or (span.dataset, size) in self._sizes
        ]

    def _case(self, span: Span, size: int) -> Case:
        names = [self._aliases.get(name, name) for name in span.algorithms]
        where = f"{names[0]} on " * (len(names) == 1) + f"{span.dataset} {size}"
        places = [(span.dataset, size, name) for name in filter(None, [*names, span.over])]
        if obstacle := next(filter(None, map(self._obstacle, places)), ""):
            return Case(where, size, Amount(), obstacle=obstacle)
        amounts, sets = [], []
        for seed in sorted(set.intersection(*(set(self._sets[place]) for place in places))):
            sets += (totals := [self._sets[place][seed] for place in places])
            own = [Amount.of(total, span.column, self.protocol.queries) for total in totals]
            least = combined(own[: len(names)], min)
            amounts.append(least / own[-1] if span.over else least)
        return Case(where, size, combined(amounts), sets)

    def _obstacle(self, place: tuple[str, int, str]) -> str:
        dataset, size, algorithm = place
        totals = self._sets.get(place, {}).values()
        if dataset + SYNTHETIC in self._datasets and dataset not in self._datasets:
            return f"{dataset} was replaced by a synthetic stand-in"
        if not totals:
            return f"the study has no set of {algorithm} on {dataset} at {size} vertices"
        if any(total.outcome == SKIPPED for total in totals):
            return f"{algorithm} was skipped on {dataset} at {size} vertices"
        if any(total.limit != self.protocol.limit for total in totals):
            return "the embedding limit is not the paper's"
        return ""
