"""What each technique is worth: a variant's time over that of the whole algorithm."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from matplotlib.axes import Axes

from culdesac_bench.analysis import Tables
from culdesac_bench.analysis.featured import featured
from culdesac_bench.analysis.rows import EXACT, LOWER, NO_BOUND, UPPER, Speedup
from culdesac_bench.analysis.wording import factor
from culdesac_bench.figures.axis import log_axis
from culdesac_bench.figures.lettering import scaled, text_width
from culdesac_bench.figures.page import Entry, Grid, Page, Panel, new_page, say_empty
from culdesac_bench.figures.style import FAINT, INK, Look, arrow, hollow, looks

LINE_HEIGHT = 0.14
BOUNDS = {
    LOWER: "lower bound: variant cut short",
    UPPER: "upper bound: whole algorithm cut short",
    NO_BOUND: "no bound: both cut short",
}

# A line of a panel: its label and its ratio, or a whole algorithm's name as a heading.
Line = tuple[str, Speedup | None]


def draw_ablation(tables: Tables) -> Page:
    """Under each whole algorithm, a line for each of its variants and each size."""
    look_of = looks(row.algorithm for row in tables.summary)
    grid, every = Grid.of(tables.summary), len(tables.ablation)
    tables, notes = featured(tables)
    panels = [_titled_lines(title, rows) for title, rows in grid.split(tables.ablation)]
    longest = max((text_width(label) for _, lines in panels for label, _ in lines), default=0)
    note = "Total time on the queries that both reached. Right of the line, the variant is slower."
    height = max(0.6, *(scaled(LINE_HEIGHT) * len(lines) for _, lines in panels))
    across = "Time of the variant / time of the algorithm in bold"
    page, all_axes = new_page(
        replace(tables.style, panel_height=height),
        [Panel(title, across) for title, _ in panels],
        grid.columns,
        [_key(tables.ablation)],
        [note, *notes * (len(tables.ablation) < every), tables.protocol, *tables.clock_warnings],
        margin=0.22 + longest,
        widest=math.inf,
    )
    for axes, (_, lines) in zip(all_axes, panels, strict=True):
        axes.set_yticks([])
        if lines:
            _panel(axes, lines, look_of)
        else:
            say_empty(axes, "no query reached by both")
            axes.set_xticks([])
    return page


def _titled_lines(title: str, rows: Sequence[Speedup]) -> tuple[str, list[Line]]:
    one_size = len({row.size for row in rows}) == 1
    variants = [row.baseline for row in rows]
    lines: list[Line] = []
    for whole in dict.fromkeys(row.algorithm for row in rows):
        lines.append((whole, None))
        lines += [
            (row.baseline if one_size else f"{row.baseline}, size {row.size}", row)
            for row in sorted(rows, key=lambda row: variants.index(row.baseline))
            if row.algorithm == whole
        ]
    return f"{title}, size {rows[0].size}" if one_size and rows[0].size else title, lines


def _symbol(bound: str, look: Look) -> list[dict[str, Any]]:
    if bound == EXACT:
        return [hollow(look) | {"markerfacecolor": look.colour}]
    directions = {LOWER: [1], UPPER: [-1], NO_BOUND: [-1, 1]}[bound]
    return [hollow(look), *(arrow(look.colour, right, 0) for right in directions)]


def _interval(colour: str) -> dict[str, Any]:
    return {"color": colour, "linewidth": 2.4, "alpha": 0.35, "solid_capstyle": "butt"}


def _seed(colour: str) -> dict[str, Any]:
    return {"color": colour, "marker": "|", "ls": ""}


def _steps(colour: str) -> dict[str, Any]:
    return {"color": colour, "marker": "x", "ls": "", "markersize": 3.5}


def _key(rows: Sequence[Speedup]) -> list[Entry]:
    entries: list[Entry] = [("95% interval", [_interval(INK)])]
    if any(row.speedup_min for row in rows):
        entries.append(("range of the seeds", [_seed(INK)]))
    if any(row.hard_step_ratio for row in rows):
        entries.append(("the same for steps, on hard queries", [_steps(INK)]))
    present = {row.bound for row in rows}
    bounds = [bound for bound in BOUNDS if bound in present]
    return entries + [(BOUNDS[bound], _symbol(bound, Look(INK, "o"))) for bound in bounds]


def _panel(axes: Axes, lines: Sequence[Line], look_of: dict[str, Look]) -> None:
    beside: dict[str, Any] = {"transform": axes.get_yaxis_transform(), "size": scaled(7)}
    ratios = [1.0]
    for y, (label, row) in enumerate(lines):
        weight = "normal" if row else "bold"
        axes.text(-0.02, y, label, ha="right", va="center", weight=weight, **beside)
        if row:
            ratios += _ratio(axes, row, y, look_of[row.baseline])
    log_axis(axes, "x", ratios, factor)
    axes.axvline(1, color=FAINT, linewidth=0.8, zorder=1)
    axes.set_ylim(len(lines) - 0.3, -0.5)


def _ratio(axes: Axes, row: Speedup, y: int, look: Look) -> list[float]:
    """Draw one line, and return the values that the axis must hold."""
    interval = [ratio for ratio in (row.interval_low, row.interval_high) if ratio]
    seeds = [ratio for ratio in (row.speedup_min, row.speedup_max) if ratio]
    steps = [row.hard_step_ratio] if row.hard_step_ratio else []
    axes.plot(steps, [y] * len(steps), **_steps(INK))
    axes.plot(interval, [y] * len(interval), **_interval(look.colour))
    axes.plot(seeds, [y] * len(seeds), **_seed(look.colour))
    for line in _symbol(row.bound, look):
        axes.plot(row.speedup, y, **line)
    return [row.speedup, *interval, *seeds, *steps]
