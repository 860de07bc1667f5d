"""Bring what release 0.1 stored, in format version 1, into journals of today's format.

Version 1 kept a finished set only as its table and record. An unfinished one had a journal of bare
rows beside it, named by a digest that also covered the caps and the whole query file.
"""

import glob
import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any, NamedTuple

from culdesac_bench.results import Record, Row, Sample, Settings, read_result
from culdesac_bench.results.files import unless_damaged
from culdesac_bench.results.journal import History, measurement_line, note_line, read_header
from culdesac_bench.results.rows import parse_row
from culdesac_bench.results.view import allowance
from culdesac_bench.runner.digest import input_digest, value_digest
from culdesac_bench.runner.job import Job

_CAPS = ("query_timeout", "set_timeout", "memory_mb")


class OldSet(NamedTuple):
    """A version 1 table or journal as journal lines. `header` is None if it is the job's own."""

    path: Path
    digest: str
    header: dict[str, Any] | None
    lines: bytes

    def is_in(self, history: History) -> bool:
        return any(one.get("upgraded_from") == self.digest for one in history.attempts)


def is_old(record: Record) -> bool:
    """Whether a record is of version 1, and so the only copy of its rows."""
    return "environments" not in record.provenance


def old_journal(path: Path) -> tuple[list[Row], dict[str, Any]]:
    """The rows of a version 1 journal, and what it had used."""
    rows: list[Row] = []
    usage = {}
    with suppress(ValueError):
        for line in path.read_bytes().split(b"\n")[1:-1]:
            if line.startswith(b"#"):
                usage = json.loads(line[1:])
            elif (row := parse_row(line)).query == len(rows):
                rows.append(row)
    return rows, usage


def old_sets(job: Job, table: Path) -> Iterator[OldSet]:
    """What version 1 left at `table`. A journal under other settings says too little to be used."""
    result = unless_damaged(read_result, table)
    if result and result.rows and is_old(record := result.record):
        facts = record.provenance
        settings = replace(job.settings, **{cap: getattr(record.settings, cap) for cap in _CAPS})
        queries = facts["queries_sha256"] if job.inputs.recipe else input_digest(job.inputs.queries)
        is_ours = record.digest == _digest(job, settings, queries, facts["config"].get("queries"))
        facts = facts | {name: getattr(record, name) for name in ("load_seconds", "index_seconds")}
        ids = _ids(job, record.queries) if is_ours else list(map(str, range(record.queries)))
        lines = _lines(record.digest, result.rows, ids, record.settings, facts, record.samples)
        yield OldSet(table, record.digest, None if is_ours else _header(record), lines)
    for path in table.parent.glob(f"{glob.escape(table.stem)}.*.journal"):
        digest = read_header(path).get("digest")
        if digest and Path(job.inputs.queries["path"]).exists():
            queries = input_digest(job.inputs.queries)
            if digest == _digest(job, job.settings, queries, job.inputs.count):
                rows, usage = old_journal(path)
                lines = _lines(digest, rows, job.inputs.ids, job.settings, usage, None)
                yield OldSet(path, digest, None, lines)


def _ids(job: Job, count: int) -> list[str]:
    """The ids of the first `count` queries, which may be more than the job has."""
    return replace(job.inputs, count=count).identified().ids


def _digest(job: Job, settings: Settings, queries: str, count: int | None) -> str | None:
    fields = asdict(settings)
    del fields["tries"]
    if fields.pop("induced"):
        return None
    parts = [job.code, job.inputs.data_digest, queries, count, fields]
    return value_digest(parts) if fields.pop("round") == 1 else None


def _header(record: Record) -> dict[str, Any]:
    settings, facts = record.settings, record.provenance
    identity = {"code": facts["code_digest"], "data": facts["data_sha256"], "limit": settings.limit}
    definition = {name: getattr(settings, name) for name in ("algorithm", "options", "command")}
    return {"key": record.key, "identity": identity | {"round": 1}, **definition}


def _lines(
    digest: str,
    rows: Sequence[Row],
    ids: Sequence[str],
    settings: Settings,
    facts: Mapping[str, Any],
    samples: Sequence[Sample] | None,
) -> bytes:
    lines, spent = [note_line("attempt", {**facts, "memory_mb": settings.memory_mb})], 0.0
    for row in rows:
        lines.append(measurement_line(ids[row.query], allowance(settings, spent)[0], 0, row))
        spent += row.seconds
    if samples is not None:
        lines.append(note_line("samples", {ids[one.query]: asdict(one) for one in samples}))
    # This comes last, so that an upgrade that was killed is done again.
    lines.append(note_line("usage", {"upgraded_from": digest, "closed": samples is not None}))
    return b"".join(lines)
