"""Numbers as people read them, in tables and on axes alike."""

import math
from collections.abc import Mapping, Sequence

from culdesac_bench.analysis.rows import EXACT, LOWER, NO_BOUND, UPPER

TIMES = "\N{MULTIPLICATION SIGN}"
SIGNS = {EXACT: "", LOWER: "≥ ", UPPER: "≤ ", NO_BOUND: "? "}

_UNITS = (
    (1e8, "years"),
    (86400, "d"),
    (7200, "h"),
    (1, "s"),
    (1e-3, "ms"),
    (1e-6, "µs"),
    (0, "ns"),
)
_UNIT_SECONDS = {
    "years": 31_557_600,
    "d": 86400,
    "h": 3600,
    "s": 1,
    "ms": 1e-3,
    "µs": 1e-6,
    "ns": 1e-9,
}


def number(value: float) -> str:
    """Three significant digits, with an exponent from a million up.

    >>> number(0.01234), number(12345), number(2.4e7)
    ('0.0123', '12,300', '2.4e7')
    """
    rounded = float(f"{value:.3g}")
    if 1e6 <= abs(rounded) < math.inf:
        digits, exponent = f"{rounded:.2e}".split("e")
        return f"{float(digits):g}e{int(exponent)}"
    return f"{rounded:,.0f}" if abs(rounded) >= 1000 else f"{rounded:g}"


def duration(seconds: float) -> str:
    """A time in a unit that suits it.

    >>> duration(0.00025), duration(1800), duration(86400)
    ('250 µs', '1,800 s', '1 d')
    """
    unit, length = time_unit(seconds)
    return f"{number(seconds / length)} {unit}"


def time_unit(seconds: float) -> tuple[str, float]:
    """The unit that suits a time, and its length in seconds."""
    unit = next(name for least, name in _UNITS if seconds >= least * (1 - 1e-9))
    return unit, _UNIT_SECONDS[unit]


def factor(value: float) -> str:
    """A ratio, followed by a multiplication sign."""
    return number(value) + TIMES


def plural(count: int, noun: str) -> str:
    """A number of things.

    >>> plural(1, "set"), plural(2000, "query")
    ('1 set', '2,000 queries')
    """
    return f"{count:,} {noun if count == 1 else noun.replace('query', 'querie') + 's'}"


def spelt(value: object) -> str:
    """An option's value as a config would have it."""
    return str(value).lower() if isinstance(value, bool | None) else str(value)


def member_name(family: str, values: Mapping[str, object]) -> str:
    """The name of one combination of values.

    >>> member_name("g", {"depth": 2, "limit": None})
    'g.depth-2.limit-none'
    """
    return ".".join([family, *(f"{key}-{spelt(value)}" for key, value in values.items())])


def some_of(names: Sequence[str], most: int = 8) -> str:
    """A list of names that stays short.

    >>> some_of("abcde", 2)
    'a, b and 3 more'
    """
    return ", ".join(names[:most]) + f" and {len(names) - most:,} more" * (len(names) > most)


def percent(share: float) -> str:
    """A share, rounded down so that only all of them is 100%.

    >>> percent(0.99999), percent(1)
    ('99.99%', '100%')
    """
    return f"{math.floor(round(share * 10_000, 6)) / 100:g}%"
