"""One query's result, and its line in a table or a journal."""

from collections.abc import Mapping
from typing import NamedTuple

from culdesac._algorithm import COUNTERS

STATUSES = ("complete", "limit", "timeout", "error")
CAUSES = ("", "query-cap", "set-cap", "hang", "crash", "memory", "exception")


class Row(NamedTuple):
    """How one query ended. None, an empty cell in the table, means that nobody can tell.

    ========  ==========================================  =================================
    status    cause                                       embeddings, seconds and calls
    ========  ==========================================  =================================
    complete  (empty)                                     exact
    limit     (empty)                                     exact, up to the limit
    timeout   query-cap, set-cap                          lower bounds
    timeout   hang (killed for ignoring its clock)        only seconds, a lower bound
    error     crash, memory, exception                    only seconds, until the failure
    ========  ==========================================  =================================
    """

    query: int
    embeddings: int | None
    status: str
    seconds: float
    calls: int | None
    filter_seconds: float | None
    search_seconds: float | None
    futile_calls: int | None
    patterns_stored: int | None
    pattern_hits: int | None
    empty_failures: int | None
    collision_failures: int | None
    matching_failures: int | None
    restarts: int | None
    cause: str

    @property
    def solved(self) -> bool:
        """Whether the search ended by itself, with every embedding or at the limit."""
        return self.status in ("complete", "limit")


COLUMNS = Row._fields
HEADER = ("\t".join(COLUMNS) + "\n").encode()

_LINE = "\t".join("{:.9f}" if name == "seconds" else "{}" for name in COLUMNS) + "\n"
_COUNTER_IS_TIME = tuple((name, name.endswith("seconds")) for name in COUNTERS)


def format_row(
    query: int,
    embeddings: int | None,
    status: str,
    seconds: float,
    calls: int | None,
    counters: Mapping[str, float],
    cause: str,
) -> bytes:
    """The line for one query. Counters that have no column are left out."""
    cells = [
        "" if (value := counters.get(name)) is None else f"{value:.9f}" if timed else int(value)
        for name, timed in _COUNTER_IS_TIME
    ]
    found = "" if embeddings is None else int(embeddings)
    called = "" if calls is None else int(calls)
    return _LINE.format(query, found, status, seconds, called, *cells, cause).encode()


def parse_row(line: bytes) -> Row:
    """Read a line without its ending. A damaged one raises ValueError."""
    cells = line.decode().split("\t")
    if len(cells) != len(COLUMNS) or cells[2] not in STATUSES or cells[-1] not in CAUSES:
        raise ValueError(f"not a result row: {line!r}")
    query, found, status, seconds, calls, filtering, searching, *counts, cause = cells
    return Row._make(
        (
            int(query),
            int(found) if found else None,
            status,
            float(seconds),
            int(calls) if calls else None,
            float(filtering) if filtering else None,
            float(searching) if searching else None,
            *[int(count) if count else None for count in counts],
            cause,
        )
    )
