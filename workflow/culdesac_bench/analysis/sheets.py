"""The derived tables as people read them: rounded, with units, and with every bound marked."""

import json
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from culdesac_bench.analysis.cells import Sheet
from culdesac_bench.analysis.checks import describe_checks
from culdesac_bench.analysis.markup import render
from culdesac_bench.analysis.metrics import BUILT_IN
from culdesac_bench.analysis.outputs import files_of, outputs_of
from culdesac_bench.analysis.paper import paper_of
from culdesac_bench.analysis.pivot import pivot
from culdesac_bench.analysis.rows import Speedup, Summary
from culdesac_bench.analysis.speedups import HARD_STEPS
from culdesac_bench.analysis.tables import Tables
from culdesac_bench.analysis.wording import SIGNS, duration, factor, number, percent
from culdesac_bench.results.files import write_atomically

_SET_COLUMNS: dict[str, str | float] = {"Graph": "l", "Kind": "l", "Size": "r"}
_SUMMARY_COLUMNS: dict[str, tuple[str, Callable[[float], str]]] = {
    "Solved": ("share_solved", percent),
    "Mean": ("mean_seconds", duration),
    "Median": ("median_seconds", duration),
    "99th pct.": ("p99_seconds", duration),
    "Calls per set": ("calls", number),
}


def write_sheets(tables: Tables, folder: Path) -> None:
    """Write the LaTeX, Markdown and HTML versions of `tables` into `folder`."""
    sheets = {
        "summary": _summary(tables),
        "speedups": _ratios(tables, tables.speedups, "Speed-ups", "Baseline"),
        "ablation": _ratios(tables, tables.ablation, "Ablation", "Variant"),
        "claims": _claims(tables),
        "metrics": _metrics(tables),
        "pivot": pivot(tables, partial(_title, tables)),
        "provenance": _provenance(tables),
    }
    outputs = outputs_of(tables.provenance["config"])
    sheets |= {name: _added(tables, name, outputs[name].caption) for name in tables.added}
    for name in (*files_of(outputs, ".tex", ".md", ".html"), "report/provenance.html"):
        path = folder / name
        sheet, label = sheets[path.stem], f"{tables.provenance['study']}-{path.stem}"
        sheet = replace(sheet, label=label, notes=[*sheet.notes, *tables.clock_warnings])
        write_atomically(path, render(sheet, path).encode())


def _title(tables: Tables, subject: str) -> str:
    caveat = ", preliminary" if tables.provenance.get("preliminary") else ""
    mode = ", induced matching" if tables.provenance["config"].get("induced") else ""
    return f"{subject}: study {tables.provenance['study']}{mode}{caveat}"


def _between(low: float | None, high: float | None, show: Callable[[float], str]) -> str:
    return "" if low is None or high is None else f"{show(low)} to {show(high)}"


def _statistic(row: Summary, column: str, show: Callable[[float], str]) -> str:
    value = getattr(row, column)
    return "" if value is None else ("≥ " if row.is_lower_bound(column) else "") + show(value)


def _without_empty_columns(sheet: Sheet) -> Sheet:
    keep = [not sheet.rows or any(row[i] for row in sheet.rows) for i in range(len(sheet.columns))]
    columns = dict(item for item, kept in zip(sheet.columns.items(), keep, strict=True) if kept)
    rows = [[cell for cell, kept in zip(row, keep, strict=True) if kept] for row in sheet.rows]
    return Sheet(sheet.title, columns, rows, sheet.notes)


def _summary(tables: Tables) -> Sheet:
    columns = _SET_COLUMNS | {"Algorithm": "l", "Outcome": "l"}
    columns |= dict.fromkeys([*_SUMMARY_COLUMNS, "Mean by seed"], "r")
    rows = [
        [
            *(row.dataset, row.kind, str(row.size), row.algorithm, row.outcome),
            *(_statistic(row, *column) for column in _SUMMARY_COLUMNS.values()),
            _between(row.mean_seconds_min, row.mean_seconds_max, duration),
        ]
        for row in tables.summary
    ]
    notes = [
        tables.protocol,
        "≥ marks a lower bound: an unsolved query counts as the time and calls that it used. "
        "DNF: the set cap stopped the set, so its times and calls cover only the queries reached, "
        "and the others count as not solved. A skipped set was not run.",
    ]
    return _without_empty_columns(Sheet(_title(tables, "Time per query"), columns, rows, notes))


def _ratios(tables: Tables, ratios: Sequence[Speedup], subject: str, other: str) -> Sheet:
    columns = _SET_COLUMNS | {"Algorithm": "l", other: "l"}
    columns |= dict.fromkeys(["Speed-up", "95% interval", "By seed", "Call ratio", "Queries"], "r")
    columns |= dict.fromkeys(["Hard", "Hard: time", "Hard: steps"], "r")
    rows = [
        [
            *(row.dataset, row.kind, str(row.size), row.algorithm, row.baseline),
            SIGNS[row.bound] + factor(row.speedup),
            _between(row.interval_low, row.interval_high, number),
            _between(row.speedup_min, row.speedup_max, number),
            "" if row.call_ratio is None else SIGNS[row.bound] + factor(row.call_ratio),
            f"{row.compared:,}",
            f"{row.hard:,}" if row.hard else "",
            *(factor(ratio) if ratio else "" for ratio in (row.hard_speedup, row.hard_step_ratio)),
        ]
        for row in ratios
    ]
    other = other.lower()
    notes = [
        tables.protocol,
        f"Each ratio is the {other}'s total over the algorithm's, on the queries that both "
        f"reached. ≥: the {other} left some of them unsolved. ≤: the algorithm did. ?: both did, "
        "so the ratio bounds nothing. The interval covers the choice of queries and the machine's "
        "noise, for the times as capped. A query is hard if either side took "
        f"{HARD_STEPS:,} steps and either solved it. The hard ones have ratios of their own.",
    ]
    return _without_empty_columns(Sheet(_title(tables, subject), columns, rows, notes))


def _metrics(tables: Tables) -> Sheet:
    """The metrics with names of their own, or if there are none, the built-in ones."""
    columns = _SET_COLUMNS | {"Algorithm": "l", "Metric": "l"}
    columns |= dict.fromkeys(["Mean", "Median", "Largest", "Queries"], "r")
    rows = [
        [
            *(row.dataset, row.kind, str(row.size), row.algorithm, row.metric),
            *(SIGNS[row.bound] + number(value) for value in (row.mean, row.median, row.max)),
            f"{row.reported:,} of {row.reached:,}",
        ]
        for row in [row for row in tables.metrics if row.metric not in BUILT_IN] or tables.metrics
    ]
    notes = [
        tables.protocol,
        "Queries: how many of those reached reported the metric. ≥ marks a lower bound. ?: some "
        "queries were cut short or reported nothing, so the true value may be higher or lower.",
    ]
    return Sheet(_title(tables, "Metrics per query"), columns, rows, notes)


def _claims(tables: Tables) -> Sheet:
    columns: dict[str, str | float] = {
        "Claim": 0.15,
        "Kind": 0.06,
        "Paper": 0.08,
        "Ours": 0.11,
        "Verdict": 0.08,
        "Tolerance": 0.1,
        "Basis": 0.2,
        "With a variant": 0.1,
    }
    rows = [
        [
            *(row.claim, row.kind, row.paper, row.ours, row.verdict),
            *(row.tolerance, row.reason, row.without_leaf_check),
        ]
        for row in tables.claims
    ]
    notes = [*paper_of(tables.provenance["config"]).notes(tables), *describe_checks(tables.totals)]
    return _without_empty_columns(Sheet(_title(tables, "The paper's claims"), columns, rows, notes))


def _added(tables: Tables, name: str, caption: str) -> Sheet:
    def text(value: object) -> str:
        return "" if value is None else f"{value:.4g}" if isinstance(value, float) else str(value)

    rows = tables.added[name]
    first = rows[0] if rows else {name: ""}
    columns: dict[str, str | float] = {t: "l" if isinstance(first[t], str) else "r" for t in first}
    cells = [list(map(text, row.values())) for row in rows]
    return Sheet(_title(tables, name), columns, cells, [*filter(None, [caption]), tables.protocol])


def _provenance(tables: Tables) -> Sheet:
    def text(value: object) -> str:
        return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)

    rows = []
    for section, content in tables.provenance.items():
        for part in content if isinstance(content, list) else [content]:
            items = part.items() if isinstance(part, dict) else [("", part)]
            rows += [[section, name, text(value)] for name, value in items]
    columns: dict[str, str | float] = {"Section": "l", "Item": "l", "Value": "l"}
    return Sheet(_title(tables, "Provenance"), columns, rows, [])
