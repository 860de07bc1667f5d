"""Derive every table of a study, reading its sets one graph and kind of query at a time."""

import hashlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import Any, cast

import pandas as pd

from culdesac import InputError
from culdesac_bench.analysis.distributions import cactus, scatter
from culdesac_bench.analysis.factors import Factors
from culdesac_bench.analysis.featured import against_baseline, featured
from culdesac_bench.analysis.frames import paired, rows_of, timings_of
from culdesac_bench.analysis.metrics import metrics
from culdesac_bench.analysis.outputs import outputs_of
from culdesac_bench.analysis.paper import Paper, paper_of
from culdesac_bench.analysis.provenance import compact_provenance
from culdesac_bench.analysis.rows import Speedup, Summary
from culdesac_bench.analysis.shares import profile, tail
from culdesac_bench.analysis.sheets import write_sheets
from culdesac_bench.analysis.speedups import compare
from culdesac_bench.analysis.summary import summarise
from culdesac_bench.analysis.sweeps import sweeps_table, with_parameters
from culdesac_bench.analysis.tables import Tables, wanted, write_tables
from culdesac_bench.analysis.totals import TimedSet, totals_of
from culdesac_bench.results import Record, SetKey, SetResult

# The tables that are made from all sets of one graph and kind of query.
_BY_PANEL: dict[str, Callable[[list[TimedSet]], Iterable[object]]] = {
    "profile": profile,
    "tail": tail,
    "metrics": metrics,
}


def derive_tables(name: str, config: Mapping[str, Any], results: Iterable[SetResult]) -> Tables:
    """The tables that `config` wants, from `results` in the order of a study's keys."""
    tables = Tables([], [], [], [], [], [], {})
    paper, outputs = paper_of(config), outputs_of(config)
    added = {name: output.table for name, output in outputs.items() if output.table}
    results = list(results) if added else results
    records: dict[SetKey, Record] = {}
    digest = hashlib.sha256()
    by_panel = [table for table in _BY_PANEL if table in wanted(config)]
    grids = config.get("grids", {}) if "factors" in outputs else {}
    factors = [Factors(name, grid["members"]) for name, grid in grids.items()]
    for _, panel in groupby(results, lambda result: _key(result)[:2]):
        own: dict[SetKey, Record] = {}
        frames = defaultdict(list)
        timed: list[TimedSet] = []
        for _, query_set in groupby(panel, lambda result: _key(result)[:-1]):
            sets = []
            for result in query_set:
                own[key := _key(result)] = result.record
                frames[key.algorithm].append(timings := timings_of(result, key))
                sets.append(TimedSet(key, result, timings, bool(config.get("estimates"))))
                digest.update(result.table)
            tables.totals.extend(totals_of(sets, paper.algorithm, paper.upper_bound))
            for one in factors:
                one.add(sets)
            timed += sets if by_panel else []
        for table in by_panel:
            getattr(tables, table).extend(_BY_PANEL[table](timed))
        joined = {one: pd.concat(parts) for one, parts in frames.items()}
        _add_panel(tables, config, paper, own, joined)
        records |= own
    provenance = compact_provenance(name, config, records)
    tables.provenance.update(provenance, results_sha256=digest.hexdigest())
    tables.factors.extend(row for one in factors for row in one.rows())
    shown, _ = featured(tables)
    tables = replace(tables, cactus=shown.cactus, profile=shown.profile, tail=shown.tail)
    rows = with_parameters(rows_of(results if added else ()), config)
    tables.added.update({name: _added(name, table(rows.copy())) for name, table in added.items()})
    if "sweeps" in wanted(config):
        tables.added["sweeps"] = sweeps_table(tables.summary, config)
    if "claims" in outputs:
        tables.claims.extend(paper.claims(tables))
    return tables


def write_outputs(tables: Tables, folder: Path) -> None:
    """Write the tables in every form."""
    write_tables(tables, folder)
    write_sheets(tables, folder)


def _added(name: str, frame: object) -> list[dict[str, Any]]:
    """The rows of what a user's function returned. A named index becomes columns."""
    if not isinstance(frame, pd.DataFrame | pd.Series):
        raise InputError(f"table of {name}.py must return a DataFrame, not {type(frame).__name__}")
    frame = pd.DataFrame(frame).reset_index(drop=not any(frame.index.names)).astype(object)
    frame.columns = pd.Index(
        " ".join(map(str, title)).strip() if isinstance(title, tuple) else str(title)
        for title in frame.columns
    )
    return cast(list[dict[str, Any]], frame.where(frame.notna(), None).to_dict("records"))


def _key(result: SetResult) -> SetKey:
    return cast(SetKey, result.record.key)


def _add_panel(
    tables: Tables,
    config: Mapping[str, Any],
    paper: Paper,
    records: dict[SetKey, Record],
    timings: dict[str, pd.DataFrame],
) -> None:
    analysis, outputs = config["analysis"], wanted(config)
    # Every algorithm against the study's baseline, then the comparisons that the paper makes.
    speedups = [(name, analysis["baseline"]) for name in against_baseline(config)]
    speedups += paper.comparisons
    ablations = [(whole, one) for whole, parts in analysis["ablations"].items() for one in parts]
    by_name: dict[str, dict[SetKey, Record]] = defaultdict(dict)
    for key, record in records.items():
        by_name[key.algorithm][key] = record
    for size in sorted({key.size for key in records}):
        rows = {name: frame[frame["size"] == size] for name, frame in timings.items()}
        summaries = {}
        for name in timings:
            if sets := {key: record for key, record in by_name[name].items() if key.size == size}:
                summaries[name] = summarise(sets, rows[name])
        tables.summary.extend(summaries.values())
        if {"speedups", "claims"}.intersection(outputs):  # A paper may judge by them.
            tables.speedups.extend(_ratios(dict.fromkeys(speedups), summaries, rows))
        if "ablation" in outputs:
            tables.ablation.extend(_ratios(ablations, summaries, rows))
    place = next(iter(records))
    for name, frame in timings.items():
        queries = sum(record.queries for record in by_name[name].values())
        tables.cactus.extend(cactus(place._replace(algorithm=name), frame, queries))
    for x, y in analysis["scatter"]:
        if x in timings and y in timings:
            tables.scatter.extend(scatter(place, x, y, paired(timings[x], timings[y])))


def _ratios(
    names: Iterable[tuple[str, str]], summaries: dict[str, Summary], rows: dict[str, pd.DataFrame]
) -> list[Speedup]:
    return [
        compare(summaries[name], other, pairs)
        for name, other in names
        if name in rows and other in rows and len(pairs := paired(rows[name], rows[other]))
    ]
