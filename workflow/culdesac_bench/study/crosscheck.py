"""The gate between timing and analysis: results must be current, agree, and be embeddings."""

import os
import sys
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any

from culdesac import Graph, InputError, read_graph
from culdesac_bench.analysis.wording import some_of
from culdesac_bench.results import Row, Sample, SetKey
from culdesac_bench.results.files import write_atomically
from culdesac_bench.results.layout import write_study
from culdesac_bench.results.rows import bare_row
from culdesac_bench.runner.job import Job
from culdesac_bench.study.cautions import Cautions, write_clock_warnings
from culdesac_bench.study.measuring import set_aside
from culdesac_bench.study.plan import Plan
from culdesac_bench.study.verifier import Verifier

# Set by a run that ends by showing the log, so that the warnings are not printed twice.
CONSOLE_VARIABLE = "CULDESAC_SHOWS_WARNINGS"
_SHOWN = 10  # faults in the message; the log has them all
_ALIKE = 3  # equal counts that a fault names before any other


def cross_check(plan: Plan) -> None:
    """Write the study's manifest if every check passes, and raise InputError if not."""
    checker, log = _Checker(plan), plan.study.check_log
    set_aside(plan.study)
    faults = list(checker.faults())
    lines = [*faults, checker.summary(), *checker.cautions.lines()]
    write_atomically(log, "".join(f"{line}\n" for line in lines).encode())
    write_clock_warnings(plan.study, checker.cautions.about_clocks())
    if faults:
        shown = "\n".join(faults[:_SHOWN])
        raise InputError(f"the cross-check failed; {log} lists all {len(faults):,} faults\n{shown}")
    if CONSOLE_VARIABLE not in os.environ:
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
    return f"{reason}: {_told(claims)}"


def _question(job: Job) -> str:
    """Equal for the query sets in which a query's id decides its number of embeddings."""
    return f"{job.inputs.unshuffled[1]} {job.inputs.recipe or job.inputs.queries}"


def _strength(row: Row) -> tuple[bool, int]:
    return row.status == "complete", row.embeddings or 0


def _under(limit: int | None, row: Row) -> Row:
    """What a row that had any limit says of a search with this one. A lower limit gives a bound."""
    if limit is not None and (row.embeddings or 0) >= limit:
        return row._replace(status="limit", embeddings=limit)
    return row._replace(status="timeout") if row.status == "limit" else row


def _told(claims: Mapping[str, Row]) -> str:
    """Exact counts, then the highest bounds. Of a grid's hundreds, those that repeat come last."""
    seen: Counter[str] = Counter()
    ranked = []
    for name, row in claims.items():
        seen[count := f"{'' if row.solved else 'at least '}{row.embeddings:,}"] += 1
        rank = seen[count] > _ALIKE, not row.solved, 0 if row.solved else -(row.embeddings or 0)
        ranked.append((rank, f"{name} {count}"))
    return some_of([text for _, text in sorted(ranked, key=lambda one: one[0])])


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
        self._compared = self._below_limit = 0
        self._last: tuple[dict[str, Any], Verifier] | None = None
        self.cautions = Cautions(plan.study)
        # Shuffled copies and other limits ask one question again, and must agree on the answer.
        firsts = (plan.jobs[keys[0]] for keys in plan.query_sets.values())
        self._askers = Counter(map(_question, firsts))
        self._answers: dict[str, dict[str, tuple[str, Row]]] = {}

    def faults(self) -> Iterator[str]:
        for _, of_query_set in groupby(self._plan.jobs, lambda key: key[:-1]):
            yield from self._check_query_set(list(of_query_set))

    def _verifier(self, job: Job, query: int) -> Verifier:
        """That of the query's data graph. The last one is kept."""
        source = {"path": job.inputs.pairs[query][1]} if job.inputs.pairs else job.inputs.data
        if self._last is None or self._last[0] != source:
            self._last = source, Verifier(read_graph(**source), job.settings.induced)
        return self._last[1]

    def summary(self) -> str:
        return (
            f"Cross-check: compared the counts of {self._compared:,} queries, "
            f"{self._below_limit:,} of them below the limit, "
            f"and verified {self.cautions.verified.total():,} embeddings."
        )

    def _check_query_set(self, keys: Sequence[SetKey]) -> Iterator[str]:
        job = self._plan.jobs[keys[0]]
        queries, limit = job.inputs.read_queries(), job.settings.limit
        results = {key.algorithm: found for key in keys if (found := self._plan.current(key))}
        dataset, kind, size, seed, _ = keys[0]
        place = f"{dataset}, {kind}, size {size}, seed {seed} ({job.inputs.queries['path']})"
        if len(results) < len(keys) or job.inputs.identified(queries).ids != job.inputs.ids:
            raise InputError(f"the files of {place} changed while the study ran; run it again")
        if not job.inputs.pairs:
            self.cautions.add_sizes(place, size, list(map(len, queries)), job.inputs.is_by_size)
        is_shared = self._askers[question := _question(job)] > 1
        answers = self._answers.setdefault(question, {})
        for number, query_id in enumerate(job.inputs.ids):
            rows = {name: r.rows[number] for name, r in results.items() if number < len(r.rows)}
            earlier = [answers[query_id]] if query_id in answers else []
            if is_shared:
                own = [(f"{name} on {dataset}", row) for name, row in rows.items()]
                if counted := [one for one in earlier + own if one[1].embeddings is not None]:
                    answers[query_id] = max(counted, key=lambda one: _strength(one[1]))
            rows |= {name: _under(limit, row) for name, row in earlier}
            if (known := job.inputs.known.get(query_id)) is not None:
                row = bare_row(number, "complete", 0.0, "")._replace(embeddings=known)
                rows["the known count"] = _under(limit, row)
            self._tally([name for name, row in rows.items() if row.solved], rows)
            if fault := count_fault(rows, limit):
                yield f"query {number} of {place}: {fault}"
        sound = set[str]()  # The members of a grid often deliver the same embeddings.
        for name, result in results.items():
            self.cautions.add(name, result)
            for sample in result.record.samples:
                if (content := repr(sample)) in sound:
                    continue
                verifier = self._verifier(job, sample.query)
                if fault := sample_fault(sample, queries[sample.query], verifier):
                    yield f"query {sample.query} of {place}: {name} {fault}"
                else:
                    sound.add(content)

    def _tally(self, solvers: list[str], rows: Mapping[str, Row]) -> None:
        if len(solvers) > 1:
            self._compared += 1
            if rows[solvers[0]].status == "complete":
                self._below_limit += 1
                self.cautions.compared.update(solvers)
