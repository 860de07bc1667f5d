"""Derive every table of a study, reading its sets one size at a time."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from culdesac_bench.analysis import paper
from culdesac_bench.analysis.claims import judge_claims
from culdesac_bench.analysis.distributions import cactus, scatter
from culdesac_bench.analysis.provenance import compact_provenance
from culdesac_bench.analysis.rows import Speedup
from culdesac_bench.analysis.speedups import compare
from culdesac_bench.analysis.store import Tables
from culdesac_bench.analysis.summary import summarise
from culdesac_bench.analysis.timings import Run, timings_of
from culdesac_bench.results import SetKey, read_result
from culdesac_bench.study import Study


def derive_tables(study: Study) -> Tables:
    """Read the stored sets of `study` and compute its tables."""
    tables = Tables([], [], [], [], [], [], compact_provenance(study))
    for panel in dict.fromkeys((key.dataset, key.kind) for key in study.keys):
        keys = [key for key in study.keys if (key.dataset, key.kind) == panel]
        by_algorithm: dict[str, list[Run]] = {}
        for runs in _runs_by_size(study, keys):
            tables.summary.extend(summarise(run) for run in runs.values())
            tables.speedups.extend(_compare(runs, _speedup_pairs(study)))
            tables.ablation.extend(_compare(runs, _ablation_pairs(study.analysis)))
            for name, run in runs.items():
                by_algorithm.setdefault(name, []).append(_without_rows(run))
        for sizes in by_algorithm.values():
            tables.cactus.extend(cactus(sizes))
        for x, y in study.analysis["scatter"]:
            tables.scatter.extend(scatter(by_algorithm.get(x, []), by_algorithm.get(y, [])))
    tables.claims.extend(judge_claims(tables.summary, tables.speedups))
    return tables


def _runs_by_size(study: Study, keys: list[SetKey]) -> Iterator[dict[str, Run]]:
    for size in sorted({key.size for key in keys}):
        runs: dict[str, Run] = {}
        for key in (key for key in keys if key.size == size):
            result = read_result(study.table(key))
            run = runs.setdefault(
                key.algorithm, Run(key.dataset, key.kind, size, key.algorithm, [], [])
            )
            run.results.append(result)
            run.timings.append(timings_of(result))
        yield runs


def _without_rows(run: Run) -> Run:
    """Rows take thirty times the memory of their arrays, and a study may have millions."""
    return replace(run, results=[replace(result, rows=[]) for result in run.results])


def _speedup_pairs(study: Study) -> Iterable[tuple[str, str]]:
    """Every algorithm against the study's baseline, then the comparisons that the paper makes."""
    baseline = study.analysis["baseline"]
    pairs = [(name, baseline) for name in study.algorithms if name != baseline]
    return dict.fromkeys([*pairs, *((paper.PRUNED, name) for name in paper.BASELINES)])


def _ablation_pairs(analysis: Mapping[str, Any]) -> Iterable[tuple[str, str]]:
    ablations = analysis["ablations"].items()
    return [(whole, variant) for whole, variants in ablations for variant in variants]


def _compare(runs: Mapping[str, Run], pairs: Iterable[tuple[str, str]]) -> Iterator[Speedup]:
    for name, baseline in pairs:
        if name in runs and baseline in runs and (row := compare(runs[name], runs[baseline])):
            yield row
