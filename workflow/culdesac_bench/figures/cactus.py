"""The cactus plot: the time within which an algorithm solves each share of all queries."""

import math
from collections.abc import Sequence
from typing import cast

from matplotlib.axes import Axes
from matplotlib.ticker import NullLocator

from culdesac_bench.analysis import Tables
from culdesac_bench.analysis.featured import featured
from culdesac_bench.analysis.frames import SHORTEST_SECONDS
from culdesac_bench.analysis.rows import CactusPoint, Share
from culdesac_bench.analysis.shares import pooled
from culdesac_bench.figures.axis import inches, log_axis, room_for, time_label
from culdesac_bench.figures.lettering import text_width
from culdesac_bench.figures.page import Entry, Grid, Page, Panel, new_page, say_empty
from culdesac_bench.figures.style import DOTTED, INK, filled, looks

Curve = list[tuple[float, float]]  # the share that is left, and the time


def draw_cactus(tables: Tables) -> Page:
    """A curve for each algorithm, over all sizes, that ends at the last query it solved."""
    tables, notes = featured(tables)
    names = list(dict.fromkeys(row.algorithm for row in tables.summary))
    lines = {name: filled(look) for name, look in looks(names).items()}
    legend: list[Entry] = [(name, [lines[name]]) for name in names]
    grid = Grid.of(tables.summary)
    panels = grid.split(tables.cactus)
    note = "All sizes together. Capped, failed, unreached and skipped queries are not solved."
    if tables.has_unequal_caps:
        note += " A budget gave unequal caps, so a measured curve ends at the first cap."
        legend += [("estimated", [{"color": INK} | DOTTED])] * bool(tables.tail)
    page, all_axes = new_page(
        tables.style,
        [Panel(title, "Share of queries solved", "Time per query") for title, _ in panels],
        grid.columns,
        [legend],
        [note, *notes, tables.protocol],
    )
    for axes, (_, points), (_, tail) in zip(all_axes, panels, grid.split(tables.tail), strict=True):
        if not points:
            say_empty(axes, "no query solved")
            axes.set_xticks([])
            continue
        _share_axis(axes, max(point.queries for point in points))
        # A program that reports no time for a query would stretch the axis to a nanosecond.
        timed = [point for point in points if point.seconds > SHORTEST_SECONDS] or points
        curves = {name: _curve(tables, name, timed, tail) for name in reversed(names)}
        every = (at for parts in curves.values() for part in parts for _, at in part)
        log_axis(axes, "y", every, time_label)
        for name, (measured, estimated) in curves.items():
            if measured:
                axes.plot(*zip(*measured, strict=True), markevery=[-1], **lines[name])
            if estimated:
                places = zip(*measured[-1:], *estimated, strict=True)
                axes.plot(*places, color=lines[name]["color"], **DOTTED)
    return page


def _curve(
    tables: Tables, name: str, points: Sequence[CactusPoint], tail: Sequence[Share]
) -> tuple[Curve, Curve]:
    """The part that is measured, and the part that is estimated.

    A budget runs only some queries past the first cap, so the solved ones would rise as a wall.
    """
    own = [point for point in points if point.algorithm == name]
    measured = [(_rest(point.solved, point.queries), point.seconds) for point in own]
    if not (own and tables.has_unequal_caps) or own[-1].solved == own[-1].queries:
        return measured, []
    cap = min(row.query_timeout or math.inf for row in tables.summary if row.algorithm == name)
    tail = [row for row in tail if row.algorithm == name]
    shares = pooled(tail)["count"].loc[cap:].dropna().items() if tail else ()
    estimated = [(share, cast(float, level)) for level, share in shares if share]
    return [place for place in measured if place[1] <= cap] + estimated[:1], estimated[1:]


def _rest(solved: int, queries: int) -> float:
    """The share that is left. None at all is drawn as a third of a query."""
    return max(queries - solved, 1 / 3) / queries


def _share_axis(axes: Axes, queries: int) -> None:
    """Logarithmic in the share that is left, so that the last few queries take most of the room."""
    end = _rest(queries, queries)
    count = max(math.ceil(math.log10(queries)), 1)
    decades = range(0, count, math.ceil(count / max(room_for(axes, "99.99%") - 1, 2)))
    clear = text_width("99.9%") / inches(axes, "x")  # the share that the last label takes
    rests = [10.0**-decade for decade in decades if 10.0**-decade > end ** (1 - clear)]
    axes.set(xscale="log", xlim=(1, end**1.03))
    axes.xaxis.set_minor_locator(NullLocator())
    axes.set_xticks([*rests, end], [*(f"{100 * (1 - rest):.8g}%" for rest in rests), "all"])
