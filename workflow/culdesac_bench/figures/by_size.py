"""A statistic of the summary against query size, a curve for each algorithm.

A filled marker is a finished measurement and a hollow one is not. An arrow makes it a lower
bound. Lanes above each panel show which sets were DNF or skipped.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from culdesac_bench.analysis import Tables
from culdesac_bench.analysis.provenance import describe_protocol
from culdesac_bench.analysis.rows import DNF, SKIPPED, UNFINISHED, Summary
from culdesac_bench.analysis.wording import percent
from culdesac_bench.figures.page import Entry, Grid, Page, log_axis, new_page, say_empty
from culdesac_bench.figures.style import FAINT, GRID, INK, Look, arrow, filled, hollow, looks

HEIGHT = 2.2
LANE = 0.07
MOST_SIZE_TICKS = 12
SIZE_MARGIN = 0.05


@dataclass(frozen=True)
class Statistic:
    """A column of the summary and its axis. Without `tick_label`, it is a share."""

    column: str
    label: str
    tick_label: Callable[[float], str] | None

    def of(self, row: Summary, suffix: str = "") -> float:
        """The value to plot, or NaN, which leaves a gap in the curve."""
        value = getattr(row, self.column + suffix)
        return math.nan if value is None or (self.tick_label and value <= 0) else float(value)

    def is_final(self, row: Summary) -> bool:
        """Whether the value covers the whole set and no cap could have lowered it."""
        return row.outcome not in (DNF, UNFINISHED) and not row.is_lower_bound(self.column)


def draw_by_size(tables: Tables, statistic: Statistic, preferred: Sequence[str] = ()) -> Page:
    """Plot those of the `preferred` algorithms that the study has, or else all of its own."""
    look_of = looks(row.algorithm for row in tables.summary)
    rows = [row for row in tables.summary if row.algorithm in preferred] or tables.summary
    names = list(dict.fromkeys(row.algorithm for row in rows))
    grid = Grid.of(rows)
    panels = grid.split(rows)
    lanes = max(len(_stopped(part)) for _, part in panels)
    page, all_axes = new_page(
        [title for title, _ in panels],
        len(grid.datasets),
        [[(name, [filled(look_of[name])]) for name in names], _key(rows, statistic)],
        [describe_protocol(rows)],
        height=HEIGHT,
        headroom=LANE * (lanes + 1) if lanes else 0,
    )
    for axes, (_, part) in zip(all_axes, panels, strict=True):
        if not part:
            axes.set_visible(False)
            continue
        _panel(axes, part, statistic, {name: look_of[name] for name in names})
    return page


def _panel(
    axes: Axes, rows: Sequence[Summary], statistic: Statistic, look_of: dict[str, Look]
) -> None:
    sizes = sorted({row.size for row in rows})
    _size_axis(axes, sizes)
    _value_axis(axes, rows, statistic)
    stopped = [name for name in look_of if name in _stopped(rows)]
    for index, (name, look) in reversed(list(enumerate(look_of.items()))):
        own = [row for row in rows if row.algorithm == name]
        # With a single size there are no curves, so the algorithms stand side by side.
        shift = 2 * SIZE_MARGIN * ((index + 0.5) / len(look_of) - 0.5) if len(sizes) == 1 else 0
        _curve(axes, own, statistic, look, shift)
        if name in stopped:
            _lane(axes, own, look, shift, len(stopped) - stopped.index(name))
    if stopped:
        middle = _lane_height((len(stopped) + 1) / 2)
        axes.text(-0.04, middle, DNF, transform=axes.transAxes, ha="right", va="center", size=7)


def _stop_mark(outcome: str, colour: str) -> dict[str, Any]:
    marker, size = ("x", 3.5) if outcome == DNF else (".", 2)
    return {"color": colour, "marker": marker, "markersize": size, "markeredgewidth": 1, "ls": ""}


def _key(rows: Sequence[Summary], statistic: Statistic) -> list[Entry]:
    outcomes = {row.outcome for row in rows}
    entries: list[Entry] = []
    if any(row.is_lower_bound(statistic.column) for row in rows):
        symbol = [hollow(Look(INK, "o")), arrow(INK, 0, 1)]
        entries.append(("lower bound: some queries cut short", symbol))
    if DNF in outcomes:
        covers = "covers the queries reached" if statistic.tick_label else "unreached is unsolved"
        entries.append((f"DNF at the set cap: {covers}", [_stop_mark(DNF, INK)]))
    if SKIPPED in outcomes:
        entries.append(("skipped: not run", [_stop_mark(SKIPPED, INK)]))
    if any(row.seeds > 1 for row in rows):
        bar = {"color": FAINT, "marker": "|", "markersize": 8, "ls": ""}
        entries.append(("range of the seeds", [bar]))
    return entries


def _size_axis(axes: Axes, sizes: Sequence[int]) -> None:
    span = max(sizes[-1] - sizes[0], 1)
    axes.set_xlim(sizes[0] - SIZE_MARGIN * span, sizes[-1] + SIZE_MARGIN * span)
    closest = min((b - a for a, b in pairwise(sizes)), default=span)
    if span / closest <= MOST_SIZE_TICKS:
        axes.set_xticks(sizes)
    else:
        axes.xaxis.set_major_locator(MaxNLocator(10, integer=True, steps=[1, 2, 4, 5, 10]))
    axes.set_xlabel("Query vertices")


def _value_axis(axes: Axes, rows: Sequence[Summary], statistic: Statistic) -> None:
    axes.set_ylabel(statistic.label)
    values = [statistic.of(row, suffix) for row in rows for suffix in ("", "_min", "_max")]
    known = [value for value in values if not math.isnan(value)]
    if not known:
        say_empty(axes, "not measured")
    elif statistic.tick_label:
        log_axis(axes, "y", known, statistic.tick_label)
    else:
        lost = max(1 - min(known), 0.01)
        axes.set_ylim(1 - 1.06 * lost, 1 + 0.06 * lost)
        axes.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
        axes.yaxis.set_major_formatter(lambda share, _: percent(share))
        axes.yaxis.grid(True)


def _curve(
    axes: Axes, rows: Sequence[Summary], statistic: Statistic, look: Look, shift: float
) -> None:
    def places(chosen: Sequence[Summary]) -> list[float]:
        return [row.size + shift for row in chosen]

    def plot(chosen: Sequence[Summary], **line: Any) -> None:
        if chosen:
            axes.plot(places(chosen), [statistic.of(row) for row in chosen], **line)

    unfinished = [row for row in rows if not statistic.is_final(row)]
    if unfinished:
        plot(rows, color=look.colour, ls=(0, (2.5, 1.5)), linewidth=0.8)
    final = [statistic.of(row) if statistic.is_final(row) else math.nan for row in rows]
    axes.plot(places(rows), final, **filled(look))
    plot(unfinished, **hollow(look))
    plot([row for row in rows if row.is_lower_bound(statistic.column)], **arrow(look.colour, 0, 1))
    if pooled := [row for row in rows if row.seeds > 1]:
        lows, highs = ([statistic.of(row, end) for row in pooled] for end in ("_min", "_max"))
        axes.vlines(places(pooled), lows, highs, color=look.colour, alpha=0.45, lw=1.6, zorder=1)


def _stopped(rows: Sequence[Summary]) -> set[str]:
    return {row.algorithm for row in rows if row.outcome in (DNF, SKIPPED)}


def _lane_height(lane: float) -> float:
    return 1 + (lane + 0.7) * LANE / HEIGHT


def _lane(axes: Axes, rows: Sequence[Summary], look: Look, shift: float, lane: int) -> None:
    """One algorithm's stopped sets, on a line above the panel that starts with its marker."""
    y = _lane_height(lane)
    above: dict[str, Any] = {"transform": axes.get_xaxis_transform(), "clip_on": False}
    axes.plot(-0.012, y, **filled(look), markersize=3, transform=axes.transAxes, clip_on=False)
    axes.plot(axes.get_xlim(), [y, y], color=GRID, linewidth=0.5, zorder=1, **above)
    for outcome in (DNF, SKIPPED):
        if sizes := [row.size + shift for row in rows if row.outcome == outcome]:
            axes.plot(sizes, [y] * len(sizes), **_stop_mark(outcome, look.colour), **above)
