"""Time a job from start to end, and print or store what comes of it."""

import sys
from collections.abc import Callable
from dataclasses import asdict, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from culdesac_bench.results import Record, SetOutcome, Settings
from culdesac_bench.results.rows import HEADER
from culdesac_bench.results.store import write_result
from culdesac_bench.runner.digest import Digests, job_digests
from culdesac_bench.runner.job import Job, Workload, load
from culdesac_bench.runner.journal import Journal, Usage
from culdesac_bench.runner.progress import Progress
from culdesac_bench.runner.provenance import provenance, publishable
from culdesac_bench.runner.sampling import take_samples
from culdesac_bench.runner.supervisor import Supervisor


def print_set(job: Job) -> None:
    """Print the table to standard output as its rows arrive."""
    workload = load(job)
    header = [HEADER]  # Held back until a row exists, so that a refusal prints no table.

    def show(lines: list[bytes]) -> None:
        sys.stdout.write(b"".join(header + lines).decode())
        sys.stdout.flush()
        header.clear()

    with TemporaryDirectory(prefix="culdesac-") as folder, Journal(Path(folder, "rows"), "") as log:
        _time(job, workload, log, show)
    show([])


def store_set(job: Job, table: Path) -> Path:
    """Store the set at `table`, continuing from its journal if there is one.

    Returns the journal, for the caller to delete once the result is safe.
    """
    digests = job_digests(job)
    workload = load(job)
    with Journal(journal_path(table, digests.timing), digests.timing) as journal:
        outcome = _time(job, workload, journal, lambda lines: None)
        record = replace(
            _record(job, digests, outcome, len(workload.queries), journal.usage),
            unreached=len(workload.queries) - len(journal.rows),
            load_seconds=workload.load_seconds,
            samples=take_samples(workload, journal.rows, journal.usage.index_seconds or 0.0),
        )
        write_result(table, record, b"".join(journal.lines))
    return journal.path


def store_skipped(job: Job, table: Path) -> None:
    """Store at `table` that the set was not run."""
    record = _record(job, job_digests(job), "skipped", len(job.read_queries()), Usage())
    write_result(table, record, b"")


def journal_path(table: Path, digest: str) -> Path:
    """Each digest has its own journal, so a run under other settings destroys no progress."""
    return table.with_suffix(f".{digest[:12]}.journal")


def _time(
    job: Job, workload: Workload, journal: Journal, on_rows: Callable[[list[bytes]], None]
) -> SetOutcome:
    total, cap = len(workload.queries), job.settings.set_timeout
    progress = Progress(str(job.key or job.settings.algorithm), total, len(journal.rows), cap)
    if journal.rows:
        progress.say(f"continuing after {len(journal.rows):,} of {total:,} queries")
    supervisor = Supervisor(workload, journal, progress, on_rows)
    try:
        supervisor.run()
    finally:
        progress.clear()
    if not supervisor.capped:
        return "finished"
    unreached = total - len(journal.rows)
    progress.say(f"DNF at the set cap of {cap:g} s; {unreached:,} of {total:,} queries not reached")
    return "dnf"


def _record(job: Job, digests: Digests, outcome: SetOutcome, queries: int, usage: Usage) -> Record:
    """The record of a set that has reached no query."""
    return Record(
        key=job.key,
        outcome=outcome,
        settings=Settings(**publishable(asdict(job.settings))),
        synthetic=job.synthetic,
        queries=queries,
        unreached=queries,
        load_seconds=None,
        index_seconds=usage.index_seconds,
        digest=digests.timing,
        provenance=provenance(job, digests, usage),
    )
