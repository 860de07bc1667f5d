"""Read what a study has stored, whether it is finished or not, and prune it."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import pandas as pd

from culdesac import InputError
from culdesac_bench.analysis.frames import rows_of
from culdesac_bench.analysis.sweeps import with_parameters
from culdesac_bench.analysis.tables import read_provenance
from culdesac_bench.results import Record, SetKey, SetResult, Settings, read_result
from culdesac_bench.results.files import unless_damaged
from culdesac_bench.results.journal import History, read_header
from culdesac_bench.results.layout import read_study
from culdesac_bench.results.rows import FIXED
from culdesac_bench.results.slow import has_rows, read_slow_sets
from culdesac_bench.results.view import longest
from culdesac_bench.runner.inheritance import missing_lines
from culdesac_bench.runner.result import estimate_of, result_of
from culdesac_bench.runner.upgrade import is_old, old_journal
from culdesac_bench.study.archive import unpacked
from culdesac_bench.study.plan import Plan, latest_plan

_OLD_JOURNAL = re.compile(r"(.+)/(.+)-(\d+)-seed(\d+)/(.+)\.\w+\.journal")


def load(folder: str | PathLike[str], *, everything: bool = False) -> pd.DataFrame:
    """A row per stored query of the study in `folder`, finished or not, under its present caps.

    The columns are those of a set's table, after `dataset`, `kind`, `size`, `seed`, `algorithm`
    and each swept parameter, and then one for each metric. With `everything`, there is a row for
    every measurement ever stored, as it was taken, and the columns `code`, `limit` and `round`
    tell them apart. `folder` may also be a file that `culdesac export` wrote, or a published
    reference, which has rows only for its slow queries.
    """
    with unpacked(Path(folder)) as place:
        stored = _everything(place) if everything else ()
        frames = [rows_of([result]).assign(**facts) for result, facts in stored]
        sets = _published(place) if has_rows(place) else stored_sets(place)
        rows = pd.concat(frames, ignore_index=True) if frames else rows_of(sets)
        config = _config(place)
    return with_parameters(rows[sorted(rows.columns, key=lambda name: name not in FIXED)], config)


def _config(folder: Path) -> Mapping[str, Any]:
    """That of the last run, or of an imported or published study. Version 1 may have left none."""
    if plan := latest_plan(folder):
        return plan.study.config
    if (folder / "study.json").exists():
        return read_study(folder / "study.json").config
    provenance = unless_damaged(read_provenance, folder)
    return provenance["config"] if provenance else {}


def stored_sets(folder: Path) -> Iterator[SetResult]:
    """Each set of the last run as it stands. A folder with no plan gives the sets that it holds."""
    if folder.is_file():
        with unpacked(folder) as place:
            yield from stored_sets(place)
    elif plan := latest_plan(folder):
        yield from (as_it_stands(plan, key) for key in plan.jobs)
    elif (folder / "study.json").exists():
        yield from (result for _, result in read_study(folder / "study.json").results())
    elif (folder / "sets").is_dir():
        tables = {result.record.key: result for result in _tables(folder)}
        yield from (
            {result.record.key: result for result in _old_journals(folder)} | tables
        ).values()
    else:
        raise InputError(f"{folder}: no study has run there; name a folder such as results/quick")


def unused_files(folder: Path) -> list[Path]:
    """The journals that the sets of the last run no longer use, and query sets of other lengths.

    Sets that the last run left out keep all they have.
    """
    if (plan := latest_plan(folder)) is None:
        raise InputError(f"{folder}: this release has run no study there, so nothing is outdated")
    found, used = set[Path](), set[Path]()
    for key, job in plan.jobs.items():
        found.update(plan.study.journals(key))
        used.add(plan.study.journal(key, job.digest))
        if job.inputs.recipe:
            current = Path(job.inputs.queries["path"])
            place = folder / "queries" / current.parent.name
            found.update(place.glob(f"{current.name.rsplit('.', 2)[0]}.*.graph"))
            used.add(place / current.name)
    return sorted(found - used)


def as_it_stands(plan: Plan, key: SetKey) -> SetResult:
    """What the store holds of one set of `plan`, which may be that of an earlier run."""
    job = plan.jobs[key]
    if result := plan.current(key):
        return result
    return result_of(job, History.read(plan.study.journal(key, job.digest)), plan.study.config)


def _published(folder: Path) -> Iterator[SetResult]:
    """Each slow query's finished run, or else its longest."""
    for key, published in read_slow_sets(folder).items():
        history = History()
        history.take(missing_lines(published, history))
        rows = [
            next((one.row for one in tried if one.row.solved), longest(tried).row)
            for tried in history.measurements.values()
        ]
        estimates = [estimate_of(history, name, int(name)) for name in history.estimates]
        rows.sort(key=lambda row: row.query)
        yield SetResult.of(replace(_bare_record(key), estimates=estimates), rows)


def _tables(folder: Path) -> Iterator[SetResult]:
    return (
        read_result(path.with_suffix(".tsv")) for path in sorted(folder.glob("sets/*/*/*.json"))
    )


def _old_journals(folder: Path) -> Iterator[SetResult]:
    for path in sorted(folder.glob("sets/*/*/*.journal")):
        place = _OLD_JOURNAL.fullmatch(path.relative_to(folder / "sets").as_posix())
        if place and (header := read_header(path)):
            dataset, kind, size, seed, name = (unquote(p.replace("+", "%")) for p in place.groups())
            record = _bare_record(SetKey(dataset, kind, int(size), int(seed), name))
            rows = old_journal(path)[0]
            yield SetResult.of(replace(record, queries=len(rows), digest=header["digest"]), rows)


def _bare_record(key: SetKey) -> Record:
    return Record(key, "unfinished", Settings(key.algorithm), False, 0, 0, None, None, "", {})


def _everything(folder: Path) -> Iterator[tuple[SetResult, dict[str, Any]]]:
    for key, one in read_slow_sets(folder).items():
        codes = [run.build["code"] for run in one.runs]
        result = SetResult.of(_bare_record(key), [run.row for run in one.runs])
        yield result, {"code": codes, "limit": one.limit, "round": one.round}
    seen = set()
    for path in sorted(folder.glob("store/*/*/*.journal")):
        if header := read_header(path):
            history = History.read(path)
            seen |= {attempt.get("upgraded_from") for attempt in history.attempts}
            rows = [one.row for found in history.measurements.values() for one in found]
            facts = {name: header["identity"][name] for name in ("code", "limit", "round")}
            yield SetResult.of(_bare_record(SetKey(*header["key"])), rows), facts
    for result in (*_tables(folder), *_old_journals(folder)):
        if is_old(record := result.record) and record.digest not in seen:
            seen.add(record.digest)
            code = record.provenance.get("code_digest")
            yield result, {"code": code, "limit": record.settings.limit, "round": 1}
