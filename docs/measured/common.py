"""The published studies, and the cells and lines of a Markdown table."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import TypeVar

from culdesac_bench.analysis import Tables
from culdesac_bench.analysis.bundle import read_published
from culdesac_bench.analysis.rows import Speedup, Summary
from culdesac_bench.analysis.wording import duration

REFERENCE = Path("results/reference")
OURS = "culdesac"
_PROGRAMS = {
    "public-daf": "public DAF",
    "veq": "VEQ",
    "ive": "IVE",
    "glasgow-program": "Glasgow",
    "pathlad": "PathLAD+",
    "authors-ri": "InfOmics/RI",
    "authors-vf2pp": "LEMON",
    "networkx": "NetworkX",
}

T = TypeVar("T")
K = TypeVar("K")


@cache
def _published() -> dict[str, Tables]:
    return {place.name or "reference": one for place, one in read_published(REFERENCE).items()}


def study(name: str) -> Tables:
    """The tables of a published study."""
    return _published()[name]


def grouped(rows: Iterable[T], key: Callable[[T], K]) -> dict[K, list[T]]:
    """In the order in which the keys first appear."""
    groups: dict[K, list[T]] = {}
    for row in rows:
        groups.setdefault(key(row), []).append(row)
    return groups


def place(row: Summary | Speedup) -> str:
    """The name of a row's query set."""
    kind = row.kind.removeprefix("published-")
    return f"{row.dataset} {kind} {row.size}" if row.size else f"suite {kind}"


def named(algorithm: str) -> str:
    """A public program by its own name, and anything built in as code."""
    return _PROGRAMS.get(algorithm, "Sun and Luo's" if "public-" in algorithm else f"`{algorithm}`")


def time(row: Summary, column: str) -> str:
    """One of a row's times, which says so if it is a lower bound."""
    return "≥ " * row.is_lower_bound(column) + duration(getattr(row, column))


def table(heading: Sequence[str], rows: Iterable[Sequence[str]], text: int = 1) -> str:
    """The first `text` columns are aligned left, and the others right."""
    head, *body = (f"| {' | '.join(row)} |" for row in (heading, *rows))
    return "\n".join([head, "|---" * text + "|--:" * (len(heading) - text) + "|", *body])
