"""The loop that runs in the child: time each query, and append its row to the journal.

All that happens here between two queries is the harness's overhead, so it is kept to one
formatted line and one write, with no word to the parent.
"""

import math
import time
import traceback
from resource import RUSAGE_CHILDREN, RUSAGE_SELF

from culdesac import InputError, Matcher
from culdesac_bench.results import Settings
from culdesac_bench.results.rows import format_row
from culdesac_bench.runner.child import Send, peak_memory_mb
from culdesac_bench.runner.job import Workload
from culdesac_bench.runner.journal import Journal


def allowance(settings: Settings, spent: float) -> tuple[float | None, str]:
    """How long the next query may take after `spent` seconds, and which cap says so."""
    if settings.set_timeout is not None:
        left = settings.set_timeout - spent
        if settings.query_timeout is None or left <= settings.query_timeout:
            return left, "set-cap"
    return settings.query_timeout, "query-cap"


def time_queries(workload: Workload, journal: Journal, send: Send) -> None:
    """Run the queries that `journal` lacks.

    Sends "ready" with the index time, and at the end one of "done", "memory", "exception" with
    a traceback, or "refused" with a line for the user.
    """
    try:
        started = time.perf_counter()
        matcher = workload.prepare()
        index_seconds = time.perf_counter() - started
    except InputError as error:
        return send(("refused", str(error)))
    except Exception as error:
        return send(_failure(error))
    if _over_memory(workload.settings):
        return send(("memory", None))
    send(("ready", index_seconds))
    try:
        return send(_run_all(workload, matcher, journal))
    except InputError as error:  # The journal cannot be written: no fault of the algorithm.
        return send(("refused", str(error)))


def _run_all(workload: Workload, matcher: Matcher, journal: Journal) -> tuple[str, str | None]:
    settings, spent = workload.settings, journal.spent
    for number in range(len(journal.rows), len(workload.queries)):
        timeout, cap = allowance(settings, spent)
        if timeout is not None and timeout <= 0:
            break
        try:
            outcome = matcher.run(workload.queries[number], limit=settings.limit, timeout=timeout)
            status, seconds = outcome.status, outcome.seconds
            if status not in ("complete", "limit", "timeout") or not 0 <= seconds < math.inf:
                raise ValueError(f"the algorithm returned an impossible {outcome}")
            if timeout is not None and seconds > timeout:
                status = "timeout"  # An answer that came late earns nothing over a stopped search.
            cause = cap if status == "timeout" else ""
            line = format_row(
                number, outcome.embeddings, status, seconds, outcome.calls, outcome.counters, cause
            )
        except Exception as error:
            return _failure(error)
        if _over_memory(settings):
            return "memory", None
        journal.append(line)
        spent += seconds
        if cause == "set-cap":
            break
    return "done", None


def _over_memory(settings: Settings) -> bool:
    """Catch a peak too brief for the parent to see."""
    if settings.memory_mb is None:
        return False
    return max(peak_memory_mb(RUSAGE_SELF), peak_memory_mb(RUSAGE_CHILDREN)) > settings.memory_mb


def _failure(error: Exception) -> tuple[str, str | None]:
    if isinstance(error, MemoryError):
        return "memory", None
    if isinstance(error, InputError):
        return "exception", str(error)
    return "exception", "".join(traceback.format_exception(error)).rstrip()
