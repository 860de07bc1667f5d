"""Fold the provenance of every set into one small document, and put it into words."""

import hashlib
from collections.abc import Iterable, Sequence
from typing import Any, TypeVar

from culdesac_bench.analysis.rows import Summary
from culdesac_bench.analysis.wording import duration
from culdesac_bench.results import read_record, record_path
from culdesac_bench.results.files import read_bytes
from culdesac_bench.study import Study

ENVIRONMENT = ("version", "compiler", "flags", "cpu", "cores", "system", "python", "packages")

Item = TypeVar("Item")


def results_digest(study: Study) -> str:
    """A digest of the stored sets. Each record holds the checksum of its table."""
    digest = hashlib.sha256()
    for key in study.keys:
        digest.update(read_bytes(record_path(study.table(key))))
    return digest.hexdigest()


def compact_provenance(study: Study) -> dict[str, Any]:
    """What produced the study. Sets may have run on several machines or versions."""
    records = {key: read_record(study.table(key)) for key in study.keys}
    ran = {key: record for key, record in records.items() if record.outcome != "skipped"}
    facts = {key: record.provenance for key, record in ran.items()}
    return {
        "study": study.name,
        "config": study.config,
        "environments": _distinct(
            {name: found[name] for name in ENVIRONMENT} for found in facts.values()
        ),
        "algorithms": {
            key.algorithm: {
                "algorithm": record.settings.algorithm,
                "options": record.settings.options,
                "code_digest": facts[key]["code_digest"],
            }
            for key, record in ran.items()
        },
        "data_sha256": {key.dataset: found["data_sha256"] for key, found in facts.items()},
        "queries_sha256": {
            f"{key.dataset}, {key.kind}, size {key.size}, seed {key.seed}": found["queries_sha256"]
            for key, found in facts.items()
        },
        "sets": len(records),
        "finished_at": max(found["finished_at"] for found in facts.values()),
        "wall_seconds": round(sum(found["wall_seconds"] for found in facts.values()), 1),
        "cpu_seconds": round(sum(found["cpu_seconds"] for found in facts.values()), 1),
        "peak_memory_mb": max(found["peak_memory_mb"] for found in facts.values()),
        "results_sha256": results_digest(study),
    }


def describe_protocol(rows: Sequence[Summary]) -> str:
    """The set size, limit and caps behind `rows`, in one line that starts with the commonest."""
    queries = _by_frequency(f"{row.queries // row.seeds:,}" for row in rows if row.queries)
    limits = _by_frequency("none" if row.limit is None else f"{row.limit:,}" for row in rows)
    query_caps = _by_frequency(_cap(row.query_timeout) for row in rows)
    set_caps = _by_frequency(_cap(row.set_timeout) for row in rows)
    return (
        f"Queries per set: {queries}. Embedding limit: {limits}. "
        f"Query cap: {query_caps}. Set cap: {set_caps}."
    )


def _cap(seconds: float | None) -> str:
    return "none" if seconds is None else duration(seconds)


def _by_frequency(values: Iterable[str]) -> str:
    listed = list(values)
    usual, *others = sorted(_distinct(listed), key=listed.count, reverse=True) or ["none"]
    return f"{usual} (some sets: {', '.join(others)})" if others else usual


def _distinct(items: Iterable[Item]) -> list[Item]:
    found: list[Item] = []
    for item in items:
        if item not in found:
            found.append(item)
    return found
