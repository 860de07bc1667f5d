"""What a study's tables say about each set that a claim covers."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from culdesac_bench.analysis import paper
from culdesac_bench.analysis.paper import Span
from culdesac_bench.analysis.rows import SKIPPED, Speedup, Summary
from culdesac_bench.analysis.verdicts import Range
from culdesac_bench.analysis.wording import SIGNS, duration, factor, number


@dataclass(frozen=True)
class Case:
    """One size of a span. `obstacle` says why no measurement of it can be used."""

    where: str
    value: Range = field(default_factory=Range)
    shown: str = ""
    obstacle: str = ""
    notes: tuple[str, ...] = ()


class Evidence:
    """The rows of one kind of query."""

    def __init__(self, kind: str, summary: Sequence[Summary], speedups: Sequence[Speedup]) -> None:
        self._rows = {
            (row.dataset, row.size, row.algorithm): row for row in summary if row.kind == kind
        }
        self._speedups = {
            (row.dataset, row.size, row.baseline, row.algorithm): row
            for row in speedups
            if row.kind == kind
        }
        self._stand_ins = {row.dataset for row in summary if row.synthetic}

    def cases(self, span: Span, column: str) -> list[Case]:
        """Both ends of `span`, whether the study has them or not, and the sizes it has between."""
        present = {size for dataset, size, _ in self._rows if dataset == span.dataset}
        sizes = {span.first, span.last} | present & set(range(span.first, span.last))
        return [self._case(span, size, column) for size in sorted(sizes)]

    def _case(self, span: Span, size: int, column: str) -> Case:
        where = f"{span.algorithm}, {span.dataset} {size}"
        names = [span.algorithm, *filter(None, [span.over])]
        for name in names:
            if obstacle := self._obstacle(span.dataset, size, name):
                return Case(where, obstacle=obstacle)
        rows = [self._rows[span.dataset, size, name] for name in names]
        value = _total(rows[0], column)
        notes = [note for row in rows for note in _caveats(row)]
        show: Callable[[float], str] = number if column == "calls" else duration
        if span.over:
            value, show = value / _total(rows[1], column), factor
            pair = self._speedups.get((span.dataset, size, span.algorithm, span.over))
            if pair and column == "set_seconds":
                notes += _paired_evidence(pair)
        return Case(where, value, _shown(value, show), notes=tuple(dict.fromkeys(notes)))

    def _obstacle(self, dataset: str, size: int, algorithm: str) -> str:
        row = self._rows.get((dataset, size, algorithm))
        if f"{dataset}-synthetic" in self._stand_ins:
            return f"{dataset} was replaced by a synthetic stand-in"
        if row is None:
            return f"the study has no set of {algorithm} on {dataset} at {size} vertices"
        if row.outcome == SKIPPED or row.skipped_seeds:
            return f"{algorithm} was skipped on {dataset} at {size} vertices"
        if row.limit != paper.LIMIT:
            return f"the embedding limit is not the paper's {paper.LIMIT:,}"
        return ""


def _queries_a_set(row: Summary) -> int:
    return (row.queries or 0) // row.seeds


def _total(row: Summary, column: str) -> Range:
    """Where the total of a whole set of the paper's length lies. Unreached queries count as 0."""
    total = getattr(row, column)
    if total is None:
        return Range()
    if column == "set_seconds" and row.set_timeout:
        # A set that its cap stopped needs that long, even if its rows add up to a little less.
        total = max(total, row.set_timeout * row.dnf_seeds / row.seeds)
    total *= paper.QUERIES / _queries_a_set(row)
    return Range(total, math.inf if row.is_lower_bound(column) else total)


def _caveats(row: Summary) -> list[str]:
    notes = []
    if row.queries and (unsolved := row.queries - (row.solved or 0)):
        notes.append(f"{row.algorithm} left {unsolved:,} of {row.queries:,} queries unsolved")
    if _queries_a_set(row) != paper.QUERIES:
        notes.append(f"scaled from sets of {_queries_a_set(row):,} queries")
    if row.seeds > 1:
        notes.append(f"mean of {row.seeds} seeds")
    return notes


def _paired_evidence(pair: Speedup) -> list[str]:
    if pair.solved_speedup is None or pair.solved == pair.queries:
        return []
    ratio = SIGNS[pair.solved_bound] + factor(pair.solved_speedup)
    return [f"{ratio} on the {pair.solved:,} that both reached and {pair.algorithm} solved"]


def _shown(value: Range, show: Callable[[float], str]) -> str:
    if value.low == value.high:
        return show(value.low)
    if value.low:
        return f"≥ {show(value.low)}"
    return f"≤ {show(value.high)}" if value.high < math.inf else "no bound"
