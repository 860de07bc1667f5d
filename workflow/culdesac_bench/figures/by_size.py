"""A statistic against query size, a curve for each algorithm.

A filled marker is a measurement, and a hollow one with a bar is an estimate. An arrow marks a
lower bound, which is half filled if it is estimated from a sample. A solid line joins measurements,
a dotted one leads on to estimates, and a pale one to bounds. No line joins an estimate to a bound.
Lanes above each panel show which sets were DNF or skipped.

A figure with a ceiling shows no set above it. There a lower bound is the foot of a band.
"""

import math
from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from typing import Any

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from culdesac_bench.analysis import Tables
from culdesac_bench.analysis.featured import featured
from culdesac_bench.analysis.rows import DNF, SKIPPED
from culdesac_bench.analysis.wording import number, percent
from culdesac_bench.figures.axis import inches, log_axis, power_label, room_for, time_label
from culdesac_bench.figures.lettering import scaled
from culdesac_bench.figures.page import Entry, Grid, Page, Panel, new_page, say_empty
from culdesac_bench.figures.points import (
    BOUND,
    ESTIMATED,
    MEASURED,
    OVER,
    OVER_BY_ESTIMATE,
    PARTIAL,
    SAMPLED,
    Ceiling,
    Point,
    Statistic,
    points_of,
    under,
)
from culdesac_bench.figures.style import (
    DOTTED,
    FAINT,
    GRID,
    INK,
    PALE,
    Look,
    arrow,
    filled,
    hollow,
    looks,
)

SIZE = 3.7, 2.5
LINEAR_RANGE = 30
LANE = 0.07
MOST_SIZE_TICKS = 12
SIZE_MARGIN = 0.05
HALF_MARKER = 0.01  # Both are shares of the range of sizes.
MARKER_SIZE = 3.6
# The algorithms stand side by side within this share of the gap between two sizes.
ABREAST = 0.8
_ROOM_FOR_A_TICK = 1.2
MARK_LINE: dict[str, Any] = {"color": INK, "linewidth": 0.7, "ls": (0, (5, 3)), "zorder": 1}
BAND: dict[str, Any] = {"alpha": 0.25, "linewidth": 3.5, "solid_capstyle": "butt", "zorder": 0.9}
STOPS: dict[str, dict[str, Any]] = {
    DNF: {"marker": "x", "markersize": 3.5},
    SKIPPED: {"marker": ".", "markersize": 2},
    OVER: {"marker": "X", "markersize": 4.5, "markeredgewidth": 0},
    OVER_BY_ESTIMATE: {"marker": "X", "markersize": 4.5, "markeredgewidth": 0.5, "mfc": "white"},
}
HALF_FILLED: dict[str, Any] = {"fillstyle": "bottom", "markerfacecoloralt": "white", "ls": ""}


MEAN = Statistic("mean_seconds", "Mean time per query", time_label, "seconds")
CALLS = Statistic("calls", "Recursive calls per set", power_label, "calls")
MEDIAN = Statistic("median_seconds", "Median time per query", time_label)
P99 = Statistic("p99_seconds", "99th percentile of time per query", time_label)
SOLVED = Statistic("share_solved", "Share of queries solved", None)


def draw_by_size(
    statistic: Statistic,
    tables: Tables,
    preferred: Sequence[str] = (),
    ceiling: Ceiling | None = None,
) -> Page:
    """Plot those of the `preferred` algorithms that the study has, or else all of its own."""
    tables, notes = featured(tables, preferred)
    every = points_of(tables, statistic)
    if ceiling:
        every = list(map(partial(under, ceiling), every, points_of(tables, MEAN)))
    chosen = [point for point in every if point.algorithm in preferred]
    points, notes = (chosen, []) if chosen else (every, notes)
    seeds = max(row.seeds for row in tables.summary)
    if statistic.total and tables.totals and seeds > 1:
        notes.append(f"Each point is the median of {seeds} sets.")
    return draw_points(statistic, tables, points, notes, ceiling)


def draw_extrapolations(tables: Tables) -> Page:
    """The mean times of the algorithms that have estimates, however long."""
    tables, notes = featured(tables)
    every = points_of(tables, MEAN)
    names = {point.algorithm for point in every if point.basis == ESTIMATED}
    note = "Only short searches can be checked, so the longer estimates are extrapolations."
    points = [point for point in every if point.algorithm in names] or every
    return draw_points(MEAN, tables, points, [note, *notes])


def draw_points(
    statistic: Statistic,
    tables: Tables,
    points: Sequence[Point],
    notes: Sequence[str],
    ceiling: Ceiling | None = None,
    *,
    has_one_scale: bool = False,
) -> Page:
    """A panel for each graph and kind of query among `points`.

    An axis of time ends at the `ceiling`, unless all of its panel lies far below that.
    """
    look_of = looks(row.algorithm for row in tables.summary)
    look_of = {point.algorithm: look_of[point.algorithm] for point in points}
    grid = Grid.of(points)
    panels = grid.split(points)
    lanes = max(len(_stopped(part)) for _, part in panels)
    tops = [ceiling if statistic is MEAN and _nears(ceiling, part) else None for _, part in panels]
    page, all_axes = new_page(
        tables.style,
        [Panel(title, "Query vertices", statistic.label) for title, _ in panels],
        grid.columns,
        [_names(points, look_of), _key(points, statistic, ceiling, any(tops))],
        [*notes, tables.protocol],
        size=SIZE,
        headroom=LANE * (lanes + 1) if lanes else 0,
    )
    for axes, (_, part), top in zip(all_axes, panels, tops, strict=True):
        values = _values(points if has_one_scale else part)
        if top:
            values = [min(value, top.seconds) for value in (*values, math.inf)]
        _value_axis(axes, values, statistic)
        if top:
            axes.set_ylim(top=top.seconds * _ROOM_FOR_A_TICK)
            axes.axhline(top.seconds, **MARK_LINE)
        _panel(axes, part, look_of, has_bands=bool(ceiling))
    return page


draw_mean, draw_calls, draw_median, draw_p99, draw_solved = (
    partial(draw_by_size, statistic) for statistic in (MEAN, CALLS, MEDIAN, P99, SOLVED)
)


def _panel(
    axes: Axes, points: Sequence[Point], look_of: dict[str, Look], *, has_bands: bool
) -> None:
    sizes = sorted({point.size for point in points})
    gap = min((b - a for a, b in pairwise(sizes)), default=math.inf)
    room = min(ABREAST * gap, 0.018 * len(look_of) * max(sizes[-1] - sizes[0], 1))
    _size_axis(axes, sizes, room)
    stopped = [name for name in look_of if name in _stopped(points)]
    for index, (name, look) in reversed(list(enumerate(look_of.items()))):
        own = [point for point in points if point.algorithm == name]
        shift = room * ((index + 0.5) / len(look_of) - 0.5)
        _curve(axes, own, look, shift, has_bands=has_bands)
        if name in stopped:
            _lane(axes, own, look, shift, len(stopped) - stopped.index(name))
    if stopped:
        middle = _lane_height(axes, (len(stopped) + 1) / 2)
        beside: dict[str, Any] = {"transform": axes.transAxes, "ha": "right", "va": "center"}
        axes.text(-0.13 / inches(axes, "x"), middle, DNF, size=scaled(7), **beside)


def _stop_mark(outcome: str, colour: str) -> dict[str, Any]:
    return {"color": colour, "markeredgewidth": 1, "ls": ""} | STOPS[outcome]


def _names(points: Sequence[Point], look_of: dict[str, Look]) -> list[Entry]:
    """An algorithm that ran and has no curve says so."""
    silent = {
        point.algorithm for point in points if point.outcome == DNF or point.outcome not in STOPS
    }
    silent -= {point.algorithm for point in points if not math.isnan(point.value)}
    return [(n + " (none reported)" * (n in silent), [filled(look)]) for n, look in look_of.items()]


def _key(
    points: Sequence[Point], statistic: Statistic, ceiling: Ceiling | None, has_top: bool
) -> list[Entry]:
    outcomes = {point.outcome for point in points}
    bases = {point.basis for point in points if not math.isnan(point.value)}
    plain = Look(INK, "o")
    entries: list[Entry] = [(statistic.caveat, [{"ls": ""}])] if statistic.caveat else []
    if ESTIMATED in bases:
        symbol = [_bar(INK), hollow(plain) | DOTTED]
        entries += [("measured", [filled(plain)]), ("estimated, with its interval", symbol)]
    above = _bar(INK) | {"alpha": 0.25, "markeredgewidth": 3.5} if ceiling else arrow(INK, 0, 1)
    if BOUND in bases:
        entries.append(("lower bound: some queries cut short", [above, hollow(plain)]))
    if any(p.basis == PARTIAL and p.outcome != DNF and not math.isnan(p.value) for p in points):
        entries.append(("no bound: some queries cut short or unreported", [hollow(plain)]))
    if SAMPLED in bases:
        symbol = [above, filled(plain) | HALF_FILLED]
        entries.append(("lower bound, estimated from a sample", symbol))
    if ceiling:
        entries += [(ceiling.label, [MARK_LINE])] * has_top
        for outcome, text in ((OVER, "DNF"), (OVER_BY_ESTIMATE, "DNF by estimate")):
            if outcome in outcomes:
                entries.append((f"{text}: over {ceiling.label}", [_stop_mark(outcome, INK)]))
    if DNF in outcomes:
        covers = "covers the queries reached" if statistic.tick_label else "unreached is unsolved"
        entries.append((f"DNF at the set cap: {covers}", [_stop_mark(DNF, INK)]))
    if SKIPPED in outcomes:
        entries.append(("skipped: not run", [_stop_mark(SKIPPED, INK)]))
    if any(point.spread for point in points):
        entries.append(("range of the seeds", [_bar(FAINT)]))
    return entries


def _bar(colour: str) -> dict[str, Any]:
    return {"color": colour, "marker": "|", "markersize": 10, "ls": ""}


def _size_axis(axes: Axes, sizes: Sequence[int], room: float) -> None:
    """The markers of one size are spread over `room`."""
    span = max(sizes[-1] - sizes[0], 1)
    margin = max(SIZE_MARGIN * span, room / 2 + HALF_MARKER * span)
    axes.set_xlim(sizes[0] - margin, sizes[-1] + margin)
    closest = min((b - a for a, b in pairwise(sizes)), default=span)
    most = room_for(axes, str(sizes[-1]))
    if span / closest <= min(most - 2, MOST_SIZE_TICKS):
        axes.set_xticks(sizes)
    else:
        axes.xaxis.set_major_locator(
            MaxNLocator(min(most, 10), integer=True, steps=[1, 2, 4, 5, 10])
        )


def _values(points: Sequence[Point]) -> list[float]:
    values = (value for point in points for value in (point.value, *point.interval, *point.spread))
    return [value for value in values if not math.isnan(value)]


def _nears(ceiling: Ceiling | None, points: Sequence[Point]) -> bool:
    """Whether a point lies above the ceiling, or the whole decades that hold `points` reach it."""
    if ceiling is None:
        return False
    tops = (10.0 ** math.ceil(math.log10(value)) for value in _values(points) if value > 0)
    is_passed = any(point.outcome in (OVER, OVER_BY_ESTIMATE) for point in points)
    return is_passed or max(tops, default=0) >= ceiling.seconds


def _value_axis(axes: Axes, known: Sequence[float], statistic: Statistic) -> None:
    ticks = max(min(int(inches(axes, "y") / scaled(0.25)), 6), 2)
    least = min((value for value in known if value), default=1)
    if not known:
        say_empty(axes, "not measured")
    elif statistic.is_any_number and (least < 0 or max(known) < LINEAR_RANGE * least):
        low, high = min(0, *known), max(0, *known)
        axes.set_ylim(low - 0.04 * (high - low or 1), high + 0.14 * (high - low or 1))
        axes.yaxis.set_major_locator(MaxNLocator(ticks, steps=[1, 2, 5, 10]))
        axes.yaxis.set_major_formatter(lambda value, _: number(value))
        axes.yaxis.grid(True)
    elif statistic.tick_label:
        log_axis(axes, "y", known, statistic.tick_label)
    else:
        lost = max(1 - min(known), 0.01)
        axes.set_ylim(1 - 1.06 * lost, 1 + 0.06 * lost)
        axes.yaxis.set_major_locator(MaxNLocator(ticks, steps=[1, 2, 5, 10]))
        axes.yaxis.set_major_formatter(lambda share, _: percent(share))
        axes.yaxis.grid(True)


def _curve(
    axes: Axes, points: Sequence[Point], look: Look, shift: float, *, has_bands: bool
) -> None:
    places = [point.size + shift for point in points]

    def plot(*bases: str, **line: Any) -> None:
        """A point of another basis leaves a gap."""
        values = [point.value if point.basis in bases else math.nan for point in points]
        line.setdefault("markersize", min(MARKER_SIZE, 1.6 + inches(axes, "x")))
        axes.plot(places, values, **line)

    if not has_bands and any(point.basis in (BOUND, PARTIAL, SAMPLED) for point in points):
        plot(MEASURED, BOUND, PARTIAL, SAMPLED, color=look.colour, **PALE)
    if any(point.basis == ESTIMATED for point in points):
        plot(MEASURED, ESTIMATED, color=look.colour, **DOTTED)
    plot(ESTIMATED, BOUND, PARTIAL, **hollow(look))
    plot(SAMPLED, **filled(look) | HALF_FILLED)
    if not has_bands:
        plot(BOUND, SAMPLED, **arrow(look.colour, 0, 1))
    plot(MEASURED, **filled(look))
    for place, point in zip(places, points, strict=True):
        if has_bands and point.basis in (BOUND, SAMPLED):
            axes.plot([place] * 2, [point.value, axes.get_ylim()[1]], color=look.colour, **BAND)
        elif point.interval:
            axes.plot([place] * 2, point.interval, color=look.colour, lw=0.8, zorder=1)
        if point.spread:
            axes.plot([place] * 2, point.spread, color=look.colour, alpha=0.45, lw=1.6, zorder=1)


def _stopped(rows: Sequence[Point]) -> set[str]:
    return {row.algorithm for row in rows if row.outcome in STOPS}


def _lane_height(axes: Axes, lane: float) -> float:
    return 1 + (lane + 0.7) * LANE / inches(axes, "y")


def _lane(axes: Axes, rows: Sequence[Point], look: Look, shift: float, lane: int) -> None:
    """One algorithm's stopped sets, on a line above the panel that starts with its marker."""
    y = _lane_height(axes, lane)
    above: dict[str, Any] = {"transform": axes.get_xaxis_transform(), "clip_on": False}
    x = -0.045 / inches(axes, "x")
    axes.plot(x, y, **filled(look), markersize=3, transform=axes.transAxes, clip_on=False)
    axes.plot(axes.get_xlim(), [y, y], color=GRID, linewidth=0.5, zorder=1, **above)
    for outcome in STOPS:
        if sizes := [row.size + shift for row in rows if row.outcome == outcome]:
            axes.plot(sizes, [y] * len(sizes), **_stop_mark(outcome, look.colour), **above)
