"""What a run under given caps would have seen, read from the measurements that are stored.

Each query shows its oldest measurement that answers for the caps. So a view does not change as
the journal grows, and no query gets the best of several tries.
"""

from collections.abc import Sequence

from culdesac_bench.results.journal import History, Measurement, or_infinite
from culdesac_bench.results.record import Settings
from culdesac_bench.results.rows import Row

_ROUNDING = 1e-8  # seconds; rows hold whole nanoseconds


def allowance(settings: Settings, spent: float) -> tuple[float, str]:
    """How long the next query may take after `spent` seconds, and which cap says so."""
    left, each = or_infinite(settings.set_timeout) - spent, or_infinite(settings.query_timeout)
    return (left, "set-cap") if left <= each and settings.set_timeout else (each, "query-cap")


def longest(tried: Sequence[Measurement]) -> Measurement:
    """The run that was allowed most. One that was killed has the counts of the best other."""
    found = max(reversed(tried), key=lambda one: one.allowed)
    if found.row.status == "timeout" and found.row.calls is None:
        best = max((one.row for one in tried), key=lambda row: row.calls or 0)
        return found._replace(row=found.row._replace(calls=best.calls, embeddings=best.embeddings))
    return found


class View:
    """Walks the queries `ids`, up to the first that has yet to be timed.

    It takes them all in their own order, unless `order` lists the numbers of some.
    """

    def __init__(
        self,
        history: History,
        ids: Sequence[str],
        settings: Settings,
        order: Sequence[int] | None = None,
    ) -> None:
        self.history = history
        self.ids = ids
        self.order = range(len(ids)) if order is None else order
        self.settings = settings
        self.rows: list[Row] = []
        self.sources: list[Measurement] = []
        self.spent = 0.0
        self.capped = False  # whether the set has used up its cap
        self.advance()

    @property
    def complete(self) -> bool:
        """Whether nothing is left to time."""
        return self.capped or len(self.rows) == len(self.order)

    @property
    def next(self) -> int:
        """The number of the query at which an incomplete view stands."""
        return self.order[len(self.rows)]

    def advance(self, *, past_gaps: bool = False) -> None:
        """Take in what the history now answers.

        With `past_gaps`, a query that awaits another try shows how its longest one ended.
        """
        while not self.complete:
            seconds, cap = allowance(self.settings, self.spent)
            found = self.answer(self.next, seconds)
            if found is None:
                tried = self.history.measurements.get(self.ids[self.next])
                if not (past_gaps and tried):
                    return
                found, cap = longest(tried), "query-cap"
            row = _under_cap(found, self.next, seconds, cap)
            self.rows.append(row)
            self.sources.append(found)
            self.spent += row.seconds
            self.capped = row.cause == "set-cap" or allowance(self.settings, self.spent)[0] <= 0

    def answer(self, number: int, seconds: float) -> Measurement | None:
        """The measurement that tells how query `number` ends if it is given `seconds`."""
        errors = []
        for found in self.history.measurements.get(self.ids[number], ()):
            if found.row.status != "error":
                if found.row.solved or found.allowed >= seconds - _ROUNDING:
                    return found
            elif found.row.cause != "memory" or not self._has_more_memory_than(found):
                errors.append(found)
        return errors[-1] if len(errors) >= self.settings.tries else None

    def untimed(self) -> list[int]:
        """The queries that may yet have to be timed, if the set cap leaves room for them."""
        seconds = allowance(self.settings, self.spent)[0]
        rest = () if self.complete else self.order[len(self.rows) :]
        return [number for number in rest if self.answer(number, seconds) is None]

    def _has_more_memory_than(self, found: Measurement) -> bool:
        then = self.history.attempts[found.attempt].get("memory_mb")
        return or_infinite(self.settings.memory_mb) > or_infinite(then)


def _under_cap(found: Measurement, number: int, seconds: float, cap: str) -> Row:
    row = found.row if found.row.query == number else found.row._replace(query=number)
    if row.seconds > seconds and found.allowed > seconds + _ROUNDING:
        # It was given more time than now. Its counts stay, as lower bounds they are still true.
        row = row._replace(status="timeout", seconds=seconds, cause=cap)
        if row.filter_seconds is not None and row.search_seconds is not None:
            filtering = min(row.filter_seconds, seconds)
            row = row._replace(filter_seconds=filtering, search_seconds=seconds - filtering)
    elif (row.solved and row.seconds > seconds) or (
        row.status == "timeout" and row.cause != "hang"
    ):
        row = row._replace(status="timeout", cause=cap)  # A late answer earns nothing.
    return row
