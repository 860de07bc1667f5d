"""The verdicts on the papers, and what they rest on."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from statistics import median

from culdesac_bench.analysis.rows import ClaimRow, Total
from culdesac_bench.analysis.verdicts import FAILS, UNDECIDED
from culdesac_bench.analysis.wording import duration, number
from culdesac_papers.arai2020.protocol import CALLS_AT_18, PRUNED
from docs.measured.common import grouped, study, table

_SPREAD: dict[str, Callable[[list[float]], float]] = {"Least": min, "Median": median, "Most": max}


def _verdict(row: ClaimRow) -> str:
    return "**" + row.verdict.replace(FAILS, "fails").replace(UNDECIDED, "open") + "**"


def claims() -> str:
    """Arai et al.'s claims, with a column for each kind of query. An open case has no figure."""
    found = [
        replace(row, ours=re.sub(r"(\bopen[^(;]*) \([^)]*\)", r"\1", row.ours))
        for row in study("reference").claims
    ]
    rows = [
        [f"{own[0].claim}: *{own[0].paper}*", *(f"{_verdict(row)}. {row.ours}" for row in own)]
        for own in grouped(found, lambda row: row.id).values()
    ]
    kinds = (f"On `{kind}` queries" for kind in grouped(found, lambda row: row.kind))
    return table(["The paper says", *kinds], rows, 3)


def unfinished() -> str:
    """How far the paper's algorithm got, at each size at which a set takes over ten seconds."""
    totals = [row for row in study("reference").totals if row.algorithm == PRUNED]
    rows = []
    for where, own in grouped(totals, lambda row: f"{row.dataset} {row.size}").items():
        if max(row.seconds for row in own) > 10:
            rows.append([where])
            for seeds in grouped(own, lambda row: row.kind).values():
                seconds = median(row.seconds for row in seeds)
                is_bound = any(row.left and row.seconds <= seconds for row in seeds)
                caps = [row.least_cap for row in seeds if row.least_cap]
                left = f"{sum(row.left for row in seeds):,}"
                rows[-1] += (
                    "≥ " * is_bound + duration(seconds),
                    left,
                    duration(min(caps)) if caps else "",
                )
    kinds = grouped(totals, lambda row: row.kind)
    heading = (name for kind in kinds for name in (f"`{kind}` set", "Unfinished", "Least cap"))
    return table(["Graph and size", *heading], rows)


def _calls(row: Total) -> float:
    return row.estimated_calls or row.calls or 0


def _told(calls: float, rows: Sequence[Total]) -> str:
    """A statistic of `rows` could be higher if an unfinished one is not above it."""
    below = [row for row in rows if row.left and _calls(row) <= calls]
    is_bound = any(not row.estimated_calls for row in below)
    return "≥ " * is_bound + "est. " * any(row.estimated_calls for row in below) + number(calls)


def _spread(rows: Sequence[Total]) -> list[str]:
    return [_told(statistic(list(map(_calls, rows))), rows) for statistic in _SPREAD.values()]


def seeds() -> str:
    """The calls for a set under many seeds, and where the paper's figures fall among them."""
    rows = []
    found = grouped(study("chance-seeds").totals, lambda row: (row.kind, row.algorithm))
    for (kind, name), own in found.items():
        paper = CALLS_AT_18[name]
        above = f"{sum(_calls(row) > paper for row in own)} of {len(own)}"
        rows.append([f"`{name}`, `{kind}`", *_spread(own), number(paper), above])
    return table(["Calls for a set", *_SPREAD, "The paper", "Seeds above it"], rows)


def shuffles() -> str:
    """The calls for one set, on the graph as it is published and on shuffled copies."""
    found = grouped(study("chance-shuffles").totals, lambda row: row.algorithm)
    rows = [
        [f"`{name}`", _told(_calls(first), [first]), *_spread(copies)]
        for name, (first, *copies) in found.items()
    ]
    return table(["Calls for the set", "Not shuffled", *_SPREAD], rows)


def calibration() -> str:
    """How the estimates did on the queries that could check them."""
    checks = (
        f"{what}_{how}" for what in ("calls", "seconds") for how in ("checked", "close", "inside")
    )
    columns = "estimates", "refuted", *checks
    rows = [
        [f"`{name}`", *(f"{sum(getattr(row, column) for row in own):,}" for column in columns)]
        for name, own in grouped(study("reference").totals, lambda row: row.algorithm).items()
        if any(row.estimates for row in own)
    ]
    how = "Close", "In the interval"
    return table(
        ["Algorithm", "Estimates", "Refuted", "Calls checked", *how, "Times checked", *how], rows
    )


def findings() -> str:
    """Sun and Luo's findings, with a column for each graph."""
    claims = study("sun2020").claims
    rows = [
        [
            own[0].claim.rpartition(", on ")[0],
            own[0].paper,
            *(f"{_verdict(r)}: {r.ours}" for r in own),
        ]
        for own in grouped(claims, lambda row: row.id.rpartition("-")[0]).values()
    ]
    graphs = grouped(claims, lambda row: row.id.rpartition("-")[2])
    return table(["Measure", "They found", *graphs], rows, 5)
