"""The gate between timing and analysis: results must be current, agree, and be embeddings."""

import sys
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from pathlib import Path

from culdesac import Graph, InputError
from culdesac_bench.results import Row, Sample, SetKey, SetResult, read_result
from culdesac_bench.results.files import write_atomically
from culdesac_bench.study.layout import write_study
from culdesac_bench.study.plan import Plan
from culdesac_bench.study.verifier import Verifier

_SHOWN = 10  # faults in the message; the log has them all


def cross_check(plan: Plan, log: Path) -> None:
    """Write the study's manifest if every check passes, and raise InputError if not."""
    plan.discard_journals()
    if stale := [key for key in plan.jobs if plan.current(key) is None]:
        raise InputError(
            f"the code or an input changed while the study ran, so {len(stale):,} sets are stale, "
            f"such as {stale[0]}; run the study again"
        )
    checker = _Checker(plan)
    faults = list(checker.faults())
    notes = list(checker.notes())
    lines = [*faults, *notes, checker.summary()]
    write_atomically(log, "".join(f"{line}\n" for line in lines).encode())
    if faults:
        shown = "\n".join(faults[:_SHOWN])
        raise InputError(f"the cross-check failed; {log} lists all {len(faults):,} faults\n{shown}")
    print(*lines, sep="\n", file=sys.stderr)
    write_study(plan.study)


def count_fault(rows: Mapping[str, Row], limit: int | None) -> str | None:
    """What is wrong with the algorithms' rows for one query, or None if they can all be true."""
    claims = {name: row for name, row in rows.items() if row.embeddings is not None}
    counts = [row.embeddings or 0 for row in claims.values()]
    exact = {row.embeddings for row in claims.values() if row.solved}
    most = max(counts, default=0)
    if limit is not None and most > limit:
        reason = f"a count passes the limit of {limit:,}"
    elif any(row.status == "limit" and row.embeddings != limit for row in claims.values()):
        reason = "a search claims to have met the limit and has not"
    elif exact - {most}:  # Two finished counts differ, or a lower bound lies above one.
        reason = "counts disagree"
    else:
        return None
    found = (
        f"{name} {'' if row.solved else 'at least '}{row.embeddings:,}"
        for name, row in claims.items()
    )
    return f"{reason}: {', '.join(found)}"


def sample_fault(sample: Sample, query: Graph, verifier: Verifier) -> str | None:
    """What is wrong with the embeddings that an algorithm handed over, or None."""
    if sample.delivered not in (0, sample.reported):
        return f"counted {sample.reported:,} embeddings but delivered {sample.delivered:,}"
    if sample.distinct < sample.delivered:
        return "delivered the same embedding twice"
    for images in sample.embeddings:
        if fault := verifier.fault(query, images):
            return f"delivered {images}, which is no embedding: {fault}"
    return None


class _Checker:
    """Walks a study one query set at a time, and tallies what it could check."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._compared = 0
        self._verified: Counter[str] = Counter()
        self._failed: Counter[tuple[str, str]] = Counter()

    def faults(self) -> Iterator[str]:
        for _, of_dataset in groupby(self._plan.jobs, lambda key: key.dataset):
            keys = list(of_dataset)
            verifier = Verifier(self._plan.jobs[keys[0]].read_data())
            for _, of_query_set in groupby(keys, lambda key: key[:-1]):
                yield from self._check_query_set(list(of_query_set), verifier)

    def notes(self) -> Iterator[str]:
        for (name, cause), count in self._failed.items():
            yield f"WARNING: {name} failed on {count:,} queries ({cause}); see its logs"
        for name in self._plan.study.algorithms:
            if not self._verified[name]:
                yield f"Note: {name} delivered no embeddings, so only its counts were checked"

    def summary(self) -> str:
        return (
            f"Cross-check: compared the counts of {self._compared:,} queries "
            f"and verified {self._verified.total():,} embeddings."
        )

    def _check_query_set(self, keys: Sequence[SetKey], verifier: Verifier) -> Iterator[str]:
        job = self._plan.jobs[keys[0]]
        queries = job.read_queries()
        results = {key.algorithm: read_result(self._plan.study.table(key)) for key in keys}
        dataset, kind, size, seed, _ = keys[0]
        place = f"{dataset}, {kind}, size {size}, seed {seed} ({job.queries['path']})"
        for number in range(len(queries)):
            rows = {name: r.rows[number] for name, r in results.items() if number < len(r.rows)}
            self._compared += sum(row.solved for row in rows.values()) > 1
            if fault := count_fault(rows, job.settings.limit):
                yield f"query {number} of {place}: {fault}"
        for name, result in results.items():
            self._tally(name, result)
            for sample in result.record.samples:
                if fault := sample_fault(sample, queries[sample.query], verifier):
                    yield f"query {sample.query} of {place}: {name} {fault}"

    def _tally(self, name: str, result: SetResult) -> None:
        self._verified[name] += sum(len(sample.embeddings) for sample in result.record.samples)
        self._failed.update((name, row.cause) for row in result.rows if row.embeddings is None)
