"""Notes on how far to trust a study: do its estimates hold, and do its clocks agree?"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from culdesac_bench.analysis.rows import Total
from culdesac_bench.analysis.wording import duration, number, plural, some_of
from culdesac_bench.results import Record

CHECKED_CALLS = 100_000  # Smaller searches would make the method look better than it is.
CHECKED_QUERIES = 5  # of each set
CLOSE = 3
ENOUGH = 0.85  # the share of checks that must pass
# A set's CPU and wall time agree within this share, plus some seconds for the set and each query.
_AGREEING, _SET_SLACK, _QUERY_SLACK = 0.1, 0.02, 5e-4
_CLOCK_ADVICE = {
    "waited": (
        "Unless a program reports CPU time, as the built-in algorithms do, it may look too slow. "
        "A new round on an idle machine would tell."
    ),
    "threads": "Times on several cores at once cannot be compared with those of one thread.",
    "summed": (
        "A program on several threads that reports its CPU time shows no speed-up. Have it report "
        "wall time."
    ),
}


def describe_checks(totals: Sequence[Total]) -> list[str]:
    """A line for each algorithm that has estimates, under a heading. None if there are none."""
    names = dict.fromkeys(
        row.algorithm for row in totals if row.calls_checked or row.estimated_calls_low
    )
    heading = (
        f"Estimates, checked on queries of over {number(CHECKED_CALLS)} calls that finished or "
        "refuted their estimate. "
        f"Close means within a factor of {CLOSE}."
    )
    lines = [_line(name, [row for row in totals if row.algorithm == name]) for name in names]
    return [heading, *lines] if lines else []


def _line(name: str, totals: Sequence[Total]) -> str:
    parts, is_poor = [], not any(row.calls_checked for row in totals)
    for column, word in (("calls", "calls"), ("seconds", "time")):
        checked, close, inside = (
            sum(getattr(row, f"{column}_{count}") for row in totals)
            for count in ("checked", "close", "inside")
        )
        if checked:
            shares = f"{100 * close // checked}% close, {100 * inside // checked}% in the interval"
            parts.append(f"{word} of {plural(checked, 'query')} {shares}")
            is_poor |= min(close, inside) < ENOUGH * checked
    if refuted := sum(row.refuted for row in totals):
        parts.append(f"{refuted:,} of all {sum(row.estimates for row in totals):,} were refuted")
    text = f"{name}: {'; '.join(parts) or 'no such query, so its estimates are unchecked'}."
    return f"WARNING: {text}" if is_poor else text


def describe_clocks(records: Iterable[Record]) -> list[str]:
    """A warning for each way in which the CPU time and the wall time of some sets disagree."""
    found: dict[str, list[Record]] = defaultdict(list)
    for record in records:
        if (clocks := record.provenance.get("clocks")) and (
            fault := _clock_fault(clocks, record.settings.threads)
        ):
            found[fault].append(record)
    lines = []
    for fault, sets in found.items():
        names = dict.fromkeys((one.key or one.settings).algorithm for one in sets)
        cpu, wall = (sum(one.provenance["clocks"][k] for one in sets) for k in ("cpu", "wall"))
        lines.append(
            f"WARNING: the clocks disagree for {some_of([*names])}: {plural(len(sets), 'set')} "
            f"took {duration(cpu)} of CPU time in {duration(wall)} of wall time. "
            + _CLOCK_ADVICE[fault]
        )
    return lines


def _clock_fault(clocks: Mapping[str, float], threads: int = 1) -> str | None:
    reported, cpu, wall = clocks["reported"], clocks["cpu"], clocks["wall"]
    slack = _AGREEING * wall + _SET_SLACK + _QUERY_SLACK * clocks["queries"]
    if cpu - threads * wall > threads * slack:
        return "threads"
    if threads > 1 and min(reported, cpu) - wall > slack:
        return "summed"
    # Times that stay just below the CPU time, query after query, are CPU times.
    is_cpu_clock = reported >= (1 - 2 * _AGREEING) * cpu and clocks["above_cpu"] < _AGREEING * cpu
    return "waited" if wall - cpu > slack and not is_cpu_clock else None
