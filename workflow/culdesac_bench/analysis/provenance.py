"""Fold the provenance of every set into one small document, and put it into words."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from culdesac_bench.analysis.checks import describe_clocks
from culdesac_bench.analysis.rows import Summary
from culdesac_bench.analysis.wording import duration
from culdesac_bench.results import Record, SetKey
from culdesac_bench.runner.provenance import environments


def compact_provenance(
    name: str, config: Mapping[str, Any], records: Mapping[SetKey, Record]
) -> dict[str, Any]:
    """What produced the study. Sets may have run on several machines or versions."""
    ran = {key: record for key, record in records.items() if record.outcome != "skipped"}
    facts = {key: record.provenance for key, record in ran.items()}
    return {
        "study": name,
        "config": config,
        "environments": environments(facts.values()),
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
        "finished_at": max(found["finished_at"] or "" for found in facts.values()),
        "wall_seconds": round(sum(found["wall_seconds"] for found in facts.values()), 1),
        "cpu_seconds": round(sum(found["cpu_seconds"] for found in facts.values()), 1),
        "spent_seconds": round(sum(found.get("spent_seconds", 0) for found in facts.values()), 1),
        "peak_memory_mb": max(found["peak_memory_mb"] for found in facts.values()),
        "clock_warnings": describe_clocks(ran.values()),
    }


def describe_protocol(rows: Sequence[Summary], config: Mapping[str, Any] | None = None) -> str:
    """The set size, limit and caps behind `rows`, in one line that starts with the commonest."""
    queries = _by_frequency(f"{row.queries // row.seeds:,}" for row in rows if row.queries)
    limits = _by_frequency("none" if row.limit is None else f"{row.limit:,}" for row in rows)
    query_caps = _by_frequency(_cap(row.query_timeout) for row in rows)
    set_caps = _by_frequency(_cap(row.set_timeout) for row in rows)
    if budget := config and config.get("budget"):
        query_caps += f" at first, then raised within a budget of {duration(budget)}"
    return (
        f"Queries per set: {queries}. Embedding limit: {limits}. "
        f"Query cap: {query_caps}. Set cap: {set_caps}."
    )


def _cap(seconds: float | None) -> str:
    return "none" if seconds is None else duration(seconds)


def _by_frequency(values: Iterable[str]) -> str:
    usual, *others = [value for value, _ in Counter(values).most_common()] or ["none"]
    return f"{usual} (some sets: {', '.join(others)})" if others else usual
