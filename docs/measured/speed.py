"""How fast `culdesac` and the baselines are."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from culdesac_bench.analysis.rows import Summary
from culdesac_bench.analysis.wording import duration, number
from docs.measured.common import OURS, grouped, named, place, study, table, time

_MEASURES = ("mean_seconds", "median_seconds")


class _Lead(NamedTuple):
    """That of `ours` over the `rival` with the least time in `column`."""

    ratio: float
    column: str
    ours: Summary
    rival: Summary

    def __str__(self) -> str:
        ours, theirs = (row.is_lower_bound(self.column) for row in (self.ours, self.rival))
        return ("", "≥ ", "≤ ", "? ")[2 * ours + theirs] + number(self.ratio)


def _leads(name: str, column: str) -> Iterator[_Lead]:
    for rows in grouped(study(name).summary, place).values():
        ours = next(row for row in rows if row.algorithm.startswith(OURS))
        rival = min((row for row in rows if row is not ours), key=lambda row: getattr(row, column))
        yield _Lead(getattr(rival, column) / getattr(ours, column), column, ours, rival)


def _total(rows: Iterable[Summary], column: str) -> int:
    return sum(getattr(row, column) for row in rows)


def leads(*names: str) -> str:
    """For each set, the time per query of ours and of the strongest rival."""
    rows = []
    for name in names:
        for pair in zip(*(_leads(name, column) for column in _MEASURES), strict=True):
            rows.append([place(pair[0].ours)])
            for lead in pair:
                rival = f"{named(lead.rival.algorithm)} {time(lead.rival, lead.column)}"
                rows[-1] += time(lead.ours, lead.column), rival, f"**{lead}**"
    return table(["Set", "Mean", "Best rival", "Lead", "Median", "Best rival", "Lead"], rows)


def headlines() -> str:
    """The range of the leads on each kind of work."""
    rows = []
    for work, names in {
        "Yeast and human proteins": ("bench", "bench-published"),
        "WordNet, which has five labels": ("field",),
    }.items():
        found = [
            sorted((one for name in names for one in _leads(name, column)), key=lambda o: o.ratio)
            for column in _MEASURES
        ]
        rivals = sorted({named(one.rival.algorithm) for own in found for one in own})
        mean, median = (f"{own[0]} to {own[-1]}" for own in found)
        lead = f"{mean} times faster in the mean, and {median} times in the median"
        rows.append([work, ", ".join(rivals), lead])
    by_name = grouped(study("field-suite").summary, lambda row: row.algorithm)
    ours = by_name.pop(OURS)
    rival = max(by_name, key=lambda name: _total(by_name[name], "solved"))
    suite = (
        f"solves {_total(ours, 'solved'):,} of {_total(ours, 'queries'):,} in a second each, "
        f"against {_total(by_name[rival], 'solved'):,}"
    )
    rows.append(["The standard suite, which has no labels", named(rival), suite])
    return table(["Work", "Strongest rivals", "`culdesac`"], rows, 3)


def capped(name: str) -> str:
    """How many queries each algorithm left unfinished, as a sentence."""
    by_name = grouped(study(name).summary, lambda row: row.algorithm)
    counts = [f"{_total(rows, 'timeouts'):,} for {named(n)}" for n, rows in by_name.items()]
    queries, cap = _total(by_name[OURS], "queries"), by_name[OURS][0].query_timeout or 0
    return f"Of {queries:,} queries, the cap of {duration(cap)} stopped {', '.join(counts)}."


def slowest(name: str) -> str:
    """The time for each set, and for its slowest query."""
    summary = study(name).summary
    kinds = [f"`{kind}`" for kind in grouped(summary, lambda row: row.kind)]
    rows = [
        [where, *(f"{time(row, 'set_seconds')} / {time(row, 'max_seconds')}" for row in own)]
        for where, own in grouped(summary, lambda row: f"{row.dataset} {row.size}").items()
    ]
    return table(["Graph and size", *kinds], rows)


def loading(name: str) -> str:
    """What each graph costs before its first query."""
    rows = [
        [
            row.dataset,
            duration((row.load_seconds or 0) + (row.index_seconds or 0)),
            f"{row.peak_memory_mb:,.0f} MB",
        ]
        for row in study(name).summary
        if row.algorithm == OURS
    ]
    return table(["Graph", "Reading and indexing", "Peak memory"], rows)


def counting() -> str:
    """How much `count` finishes, and how fast."""
    rows = []
    for name, work in {
        "bench-counts": "Yeast, the published queries",
        "field-counts-wordnet": "WordNet, the queries with published counts",
        "field-counts": "Enron, all connected patterns of 3 to 5 vertices",
        "field-counts-induced": "The same, induced",
    }.items():
        own = study(name).summary
        solved, queries = _total(own, "solved"), _total(own, "queries")
        seconds = "≥ " * (solved < queries) + duration(_total(own, "set_seconds"))
        rows.append(
            [work, duration(own[0].query_timeout or 0), f"{solved:,} of {queries:,}", seconds]
        )
    return table(["Work", "Cap", "Finished", "Time for all"], rows)


def solved(name: str) -> str:
    """For each family, the instances that each program solved, and its median time."""
    summary = study(name).summary
    by_name = grouped(summary, lambda row: row.algorithm)
    rows = [
        [kind, f"{own[0].queries:,}", *(f"{r.solved:,} / {time(r, 'median_seconds')}" for r in own)]
        for kind, own in grouped(summary, lambda row: row.kind).items()
    ]
    totals = _total(by_name[OURS], "queries"), *(_total(own, "solved") for own in by_name.values())
    rows.append(["all", *(f"{total:,}" for total in totals)])
    return table(["Family", "Instances", *map(named, by_name)], rows)


def medians(name: str, *places: str) -> str:
    """Each algorithm's median time on some walk sets, such as `yeast-8`, and its capped queries."""
    chosen = [
        row
        for row in study(name).summary
        if row.kind == "walk" and (not places or f"{row.dataset}-{row.size}" in places)
    ]
    rows = [
        [
            named(algorithm),
            *(
                time(r, "median_seconds") + f" ({r.timeouts})" * bool(r.timeouts and not places)
                for r in own
            ),
        ]
        for algorithm, own in grouped(chosen, lambda row: row.algorithm).items()
    ]
    return table(["Program", *grouped(chosen, lambda row: f"{row.dataset} {row.size}")], rows)
