"""Any figure by size, with a swept parameter on its x axis instead.

The tables are given other keys: a row's size becomes its place on that axis, its names lose the
parameter, and each query size gets panels of its own. So caps are marked as in every other figure.
"""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from pkgutil import resolve_name
from typing import Any, TypeVar

from matplotlib.axes import Axes

from culdesac_bench.analysis import Tables
from culdesac_bench.analysis.featured import featured
from culdesac_bench.analysis.rows import DNF, FINISHED, Metric, Summary, Total
from culdesac_bench.analysis.sweeps import Sweep, sweeps_of
from culdesac_bench.analysis.wording import some_of, spelt
from culdesac_bench.figures.axis import inches, plain_label, power_label
from culdesac_bench.figures.by_size import draw_points
from culdesac_bench.figures.lettering import text_width
from culdesac_bench.figures.page import Page
from culdesac_bench.figures.points import BOUND, MEASURED, PARTIAL, Point, Statistic, place_of

_LENGTH = 1_000_000  # of the axis, whose places are whole numbers
_WIDE = 8  # the least ratio of two values that may get a logarithmic axis
_TITLES = {
    "limit": "Embedding limit",
    "threads": "Threads",
    "keep_edges": "Share of edges kept",
    "random_labels": "Labels",
    "graph_seed": "Seed of the graph",
    "shuffle": "Seed of the shuffle",
}

Row = TypeVar("Row", Summary, Total, Metric)


@dataclass(frozen=True)
class _Swept(Tables):
    note: str = ""

    @property
    def protocol(self) -> str:
        return self.note + super().protocol


def draw_against(figure: str | Callable[[Tables], Page], parameter: str, tables: Tables) -> Page:
    """`figure`, which is as in `Output`, against `parameter`."""
    draw = figure if callable(figure) else resolve_name(f"{__package__}.{figure}")
    sweep = sweeps_of(tables.provenance["config"])[parameter]
    return _labelled(draw(_along(tables, sweep)), parameter, sweep)


def draw_scaling(parameter: str, tables: Tables) -> Page:
    """Each algorithm's time at its first value of `parameter`, over its time at each value."""
    sweep = sweeps_of(tables.provenance["config"])[parameter]
    own = [row for row in tables.summary if getattr(row, sweep.column) in sweep.values]
    tables, notes = featured(_along(replace(tables, summary=own), sweep))
    firsts: dict[tuple[str, str, str], Summary] = {}
    points = [
        _gain(firsts.setdefault((row.dataset, row.kind, row.algorithm), row), row)
        for row in tables.summary
    ]
    notes.append(f"Each line is relative to its own time at its first value of {parameter}.")
    statistic = Statistic("", "Speed-up", plain_label, is_any_number=True)
    return _labelled(draw_points(statistic, tables, points, notes), parameter, sweep)


def _gain(first: Summary, row: Summary) -> Point:
    """The total of a DNF set is a lower bound, so it can only stand above the line."""

    def seconds(one: Summary) -> float:
        return (
            one.set_seconds * one.seeds / one.queries
            if one.set_seconds and one.queries
            else math.nan
        )

    value = math.nan if row.outcome == DNF else seconds(first) / seconds(row)
    basis = PARTIAL if row.outcome != FINISHED else MEASURED if first.outcome == FINISHED else BOUND
    return Point(*place_of(row), row.outcome, value, basis)


def _along(tables: Tables, sweep: Sweep) -> Tables:
    """A graph without the parameter is left out, and an algorithm without it is level."""
    places, config = _places(sweep.levels), tables.provenance["config"]

    def moved(row: Row) -> Iterator[Row]:
        name = getattr(row, sweep.column)
        key: dict[str, Any] = {"kind": f"{row.kind}, size {row.size}" if row.size else row.kind}
        if name in sweep.values:
            key[sweep.column] = sweep.rest[name]
            yield replace(row, size=places[sweep.values[name]], **key)
        elif sweep.column == "algorithm":
            yield from (replace(row, size=place, **key) for place in places.values())

    def rekeyed(rows: Sequence[Row]) -> list[Row]:
        return sorted((new for row in rows for new in moved(row)), key=lambda row: row.size)

    lines = sweep.rest if sweep.column == "algorithm" else {}
    grids = {
        name: grid | {"members": {lines.get(member, member): {} for member in grid["members"]}}
        for name, grid in config.get("grids", {}).items()
    }
    level = [
        *dict.fromkeys(r.algorithm for r in tables.summary if lines and r.algorithm not in lines)
    ]
    changes: dict[str, Any] = {
        "summary": rekeyed(tables.summary),
        "totals": rekeyed(tables.totals),
        "metrics": rekeyed(tables.metrics),
        "provenance": tables.provenance | {"config": config | {"grids": grids}},
        "note": f"Measured once, and drawn level: {some_of(level)}. " * bool(level),
    }
    return _Swept(**vars(tables) | changes)


def _places(levels: Sequence[Any]) -> dict[Any, int]:
    """Numbers get a linear or a logarithmic scale, whichever keeps them further apart."""
    scales = [[float(rank) for rank in range(len(levels))]]
    numbers = [one for one in levels if type(one) in (int, float)]
    if len(numbers) == len(levels) and len(finite := [n for n in numbers if n < math.inf]) > 1:
        is_wide = 0 < _WIDE * finite[0] <= finite[-1]
        scales = [finite, list(map(math.log, finite))] if is_wide else [finite]
        if len(finite) < len(levels):  # No limit stands a step beyond the rest.
            scales = [[*one, one[-1] + (one[-1] - one[0]) / (len(one) - 1)] for one in scales]
    spread = [[(at - one[0]) / (one[-1] - one[0] or 1) for at in one] for one in scales]
    best = max(spread, key=lambda one: min((b - a for a, b in pairwise(one)), default=0))
    return {level: round(_LENGTH * at) for level, at in zip(levels, best, strict=True)}


def _labelled(page: Page, parameter: str, sweep: Sweep) -> Page:
    finite = [str(level) for level in sweep.levels if level != math.inf]
    are_powers = all(re.fullmatch("10*", one) for one in finite) and max(map(len, finite)) > 4
    ticks = {place: _tick(level, are_powers) for level, place in _places(sweep.levels).items()}
    for axes in page.axes:
        shown = _fitting(axes, ticks)
        axes.set_xticks(shown, [ticks[place] for place in shown], parse_math=are_powers)
        axes.set_xlabel(_TITLES.get(parameter, parameter))
    return page


def _tick(level: Any, as_power: bool) -> str:
    if type(level) is not int:
        return "none" if level == math.inf else spelt(level)
    return power_label(level) if as_power else f"{level:,}"


def _fitting(axes: Axes, ticks: dict[int, str]) -> list[int]:
    """The places in the panel whose labels do not run into the one before."""
    (low, high), shown, end = axes.get_xlim(), [], -math.inf
    for place, label in ticks.items():
        middle = inches(axes, "x") * (place - low) / (high - low)
        half = text_width(label.translate(dict.fromkeys(b"$^{}")) + " ", 7.5) / 2
        if low <= place <= high and middle - half >= end:
            shown.append(place)
            end = middle + half
    return shown
