"""What each value of a grid's options is worth, and the pairs of options that interact."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import SubFigure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator, NullLocator

from culdesac_bench.analysis import Tables
from culdesac_bench.analysis.factors import Interaction, interactions
from culdesac_bench.analysis.rows import EXACT, LOWER, NO_BOUND, UPPER, Factor
from culdesac_bench.analysis.wording import TIMES, factor, number
from culdesac_bench.figures.lettering import scaled, text_width, wrapped
from culdesac_bench.figures.page import Page
from culdesac_bench.figures.style import FAINT, GRID, INK

WIDTH, LINE, TIGHT_LINE, FRAME, MAP_ROW = 10.5, 0.175, 0.125, 1.15, 0.2  # inches
PANEL, MAP, AXIS, KEY = 1.1, 2.3, 0.6, 1.4  # the room for one, in inches
MOST_MAPS = 3
FULL_COLOUR = 2  # The darkest cell is at least this factor from its row's mean.
TITLES = {
    ("seconds", "typical"): "Time,\ntypical query",
    ("seconds", "total"): "Time,\ntotal of a set",
    ("calls", "typical"): "Calls,\ntypical query",
    ("calls", "total"): "Calls,\ntotal of a set",
    ("candidates", "typical"): "Candidates,\ntypical query",
}
MARKS: dict[str, tuple[str, dict[str, Any]]] = {
    EXACT: ("exact", {"marker": "o"}),
    LOWER: ("lower bound", {"marker": ">", "markerfacecolor": "white"}),
    UPPER: ("upper bound", {"marker": "<", "markerfacecolor": "white"}),
    NO_BOUND: ("within the caps; no bound", {"marker": "o", "markerfacecolor": "white"}),
}
_COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00")
_DOT: dict[str, Any] = {"ls": "", "color": INK, "markersize": 4.2, "zorder": 4}
_BAR: dict[str, Any] = {"color": INK, "linewidth": 1.1, "solid_capstyle": "butt", "zorder": 3}
_TICK: dict[str, Any] = {"ls": "", "marker": "|", "markersize": 8, "markeredgewidth": 1.3}
_NOTE = (
    "Each ratio compares a value with the first of its option, on the same queries and with the "
    "other options equal. Left of 1 is better. The typical query is the geometric mean over the "
    "queries, and the total of a set is decided by its hardest ones. Where one value left a query "
    "unsolved, the other counts as no more than that one used. Unsolved includes unreached queries."
)
_MAP_NOTE = (
    "A heat map has the same ratios for each value of a second option. Blue is lower than the rest "
    "of its row, and red is higher. If the two options did not interact, each row would be even."
)


def draw_factors(tables: Tables) -> Page:
    """For each grid, a line for each value of each option, and below those the heat maps."""
    grids: dict[str, list[Factor]] = {}
    for row in tables.factors:
        if not row.kind:
            grids.setdefault(row.grid, []).append(row)
    width = tables.style.width or WIDTH
    most_maps = min(_fitting(width, MAP), MOST_MAPS)
    maps = {name: _strongest(rows)[:most_maps] for name, rows in grids.items()}
    notes = [_NOTE, *[_MAP_NOTE] * any(maps.values()), tables.protocol, *tables.clock_warnings]
    lines = [n for note in notes if tables.style.footer for n in wrapped(note, width - 0.6, 7)]
    heights = []
    for name, rows in grids.items():
        down, _ = _shape(rows, width)
        line = TIGHT_LINE if tables.style.width else LINE
        heights.append(FRAME + AXIS * (down - 1) + line * len(_lines(rows)) * down)
        if maps[name]:  # Four rows leave room for the label at the side.
            heights.append(FRAME + MAP_ROW * max(4, *(len(one.ratios) for one in maps[name])))
    heights.append(0.1 + 0.125 * len(lines))
    page = Page(figsize=(width, scaled(sum(heights))), layout="constrained")
    parts = iter(page.subfigures(len(heights), squeeze=False, height_ratios=heights).flat)
    for name, rows in grids.items():
        algorithm = tables.provenance["config"]["grids"][name]["algorithm"]
        _effects(next(parts), rows, f"{name}: what the options of {algorithm} are worth", width)
        if maps[name]:
            row_of_maps = next(parts).subplots(1, most_maps, gridspec_kw={"wspace": 0.06})
            for axes, one in zip(np.ravel(row_of_maps), maps[name], strict=False):
                _heat_map(axes, one, maps[name], width / most_maps)
    for axes in page.axes:
        axes.set_visible(axes.has_data())
    next(parts).text(
        0.5, 0.5, "\n".join(lines), ha="center", va="center", size=scaled(7), color=INK
    )
    return page


def _fitting(width: float, each: float) -> int:
    return max(int(width / scaled(each)), 1)


def _panels(rows: Sequence[Factor]) -> list[tuple[str, str]]:
    """The measure and the statistic of each panel of ratios."""
    measures = {row.measure for row in rows}
    return [panel for panel in TITLES if panel[0] in measures]


def _shape(rows: Sequence[Factor], width: float) -> tuple[int, int]:
    """The rows and columns that hold those panels, and the one of unsolved queries."""
    count = len(_panels(rows)) + 1
    down = math.ceil(count / _fitting(width, PANEL))
    return down, math.ceil(count / down)


def _lines(rows: Sequence[Factor]) -> dict[tuple[str, str | None], int]:
    """The place of each factor's heading, and of each of its values."""
    keys = (key for row in rows for key in ((row.factor, None), (row.factor, row.value)))
    return {key: y for y, key in enumerate(dict.fromkeys(keys))}


def _effects(part: SubFigure, rows: Sequence[Factor], title: str, width: float) -> None:
    first = {row.factor: row.value for row in rows if row.value == row.baseline}
    rows = [row for row in rows if not row.given and row.baseline == first[row.factor]]
    datasets = list(dict.fromkeys(row.dataset for row in rows if row.dataset))
    # More datasets than colours share one, and still show the spread.
    palette = _COLOURS if len(datasets) <= len(_COLOURS) else [FAINT] * len(datasets)
    colours = dict(zip(datasets, palette, strict=False)) if len(datasets) > 1 else {}
    rows = [row for row in rows if not row.dataset or colours]
    lines, panels = _lines(rows), _panels(rows)
    *all_axes, last = part.subplots(*_shape(rows, width), sharey=True).flat[: len(panels) + 1]
    for axes, (measure, statistic) in zip(all_axes, panels, strict=True):
        own = [row for row in rows if row.measure == measure]
        _ratios(axes, own, statistic, lines, colours)
        axes.set_title(TITLES[measure, statistic], size=scaled(8.5))
    _unsolved(last, [row for row in rows if row.measure == "seconds"], lines, colours)
    for axes in (*all_axes, last):
        axes.tick_params(axis="y", length=0)
        axes.spines["left"].set_visible(False)
        axes.xaxis.grid(True)
        for (_, value), y in lines.items():
            if value is not None:
                axes.axhline(y, color=GRID, linewidth=0.5, zorder=0)
    labels = [name if value is None else value for name, value in lines]
    all_axes[0].set_yticks([*lines.values()], labels)
    all_axes[0].set_ylim(len(lines) - 0.4, -0.4)
    for axes in part.axes:
        for label, (_, value) in zip(axes.get_yticklabels(), lines, strict=False):
            label.set_fontweight("bold" if value is None else "normal")
    bounds = {row.bound for row in rows if not row.dataset and row.value != row.baseline}
    key = {text: _DOT | mark for bound, (text, mark) in MARKS.items() if bound in bounds}
    key["95% interval"] = _BAR
    for name, colour in colours.items():
        key["one dataset" if colour == FAINT else f"{name} alone"] = _TICK | {"color": colour}
    symbols = [Line2D([], [], **line) for line in key.values()]
    across = _fitting(width, KEY)
    part.legend(symbols, list(key), loc="outside lower center", ncols=across, columnspacing=1)
    part.suptitle(title, size=scaled(10) * min((width - 0.1) / text_width(title, 10), 1))


def _ratios(
    axes: Axes,
    rows: Sequence[Factor],
    statistic: str,
    lines: dict[tuple[str, str | None], int],
    colours: dict[str, str],
) -> None:
    shown = [1.0]
    for row in rows:
        ratio, *interval = (getattr(row, statistic + end) for end in ("", "_low", "_high"))
        y = lines[row.factor, row.value]
        if row.value == row.baseline:
            axes.plot(1, y, marker=".", color=FAINT)
        elif ratio and row.dataset:
            axes.plot(ratio, y, color=colours[row.dataset], **_TICK)
        elif ratio:
            axes.plot(ratio, y, **_DOT, **MARKS[row.bound][1])
            axes.plot(ends := list(filter(None, interval)), [y] * len(ends), **_BAR)
            shown += ends
        shown.append(ratio or 1)
    axes.axvline(1, color=FAINT, linewidth=0.8)
    _ratio_axis(axes, min(shown), max(shown))


def _ratio_axis(axes: Axes, low: float, high: float) -> None:
    """Logarithmic, with a few round ticks whether the ratios span a tenth or ten decades."""
    margin = max((high / low) ** 0.08, 1.1)
    low, high = low / margin, high * margin
    axes.set(xscale="log", xlim=(low, high))
    if high / low < 4.5:
        ticks = list(MaxNLocator(4, steps=[1, 2, 5, 10]).tick_values(low, high))
    else:
        decades = math.log10(high / low)
        digits = (1, 2, 5) if decades < 1.3 else (1, 3) if decades < 2.2 else (1,)
        step = math.ceil(decades / 4)
        ticks = [digit * 10.0 ** (step * power) for power in range(-4, 5) for digit in digits]
    ticks = [tick for tick in ticks if low <= tick <= high]
    axes.xaxis.set_minor_locator(NullLocator())
    axes.set_xticks(ticks, list(map(factor, ticks)), size=scaled(7))


def _unsolved(
    axes: Axes,
    rows: Sequence[Factor],
    lines: dict[tuple[str, str | None], int],
    colours: dict[str, str],
) -> None:
    for row in rows:
        y, share = lines[row.factor, row.value], 100 * row.unsolved
        if row.dataset:
            axes.plot(share, y, color=colours[row.dataset], clip_on=False, **_TICK)
        else:
            axes.barh(y, share, 0.55, color="#bbbbbb")
            beside: dict[str, Any] = {"transform": axes.get_yaxis_transform(), "size": scaled(7)}
            axes.text(1.03, y, f"{share:.{2 if share < 10 else 3}g}%", va="center", **beside)
    axes.set_xlim(0, max(105 * row.unsolved for row in rows) or 1)
    axes.xaxis.set_major_locator(MaxNLocator(3))
    axes.xaxis.set_major_formatter(lambda share, _: f"{share:g}%")
    axes.set_title("Queries\nunsolved", size=scaled(8.5))


def _strongest(rows: Sequence[Factor]) -> list[Interaction]:
    """The pairs that interact most in time, each by the statistic that shows it more."""
    pooled = [row for row in rows if not row.dataset and row.measure == "seconds"]
    found = [*interactions(pooled, "typical"), *interactions(pooled, "total")]
    pairs: dict[tuple[str, str], Interaction] = {}
    for one in sorted(found, key=lambda one: -one.strength):
        pairs.setdefault((one.factor, one.given), one)
    return list(pairs.values())


def _departures(one: Interaction) -> Any:
    logs = one.ratios.map(math.log)
    return logs.sub(logs.mean(axis=1), axis=0).to_numpy()


def _heat_map(axes: Axes, one: Interaction, every: Sequence[Interaction], width: float) -> None:
    """The maps of a grid have one scale of colours. Each has `width` inches with its labels."""
    full = max(math.log(FULL_COLOUR), *(np.nan_to_num(abs(_departures(m))).max() for m in every))
    departures, (down, across) = _departures(one), one.ratios.shape
    axes.pcolormesh(departures, cmap="RdBu_r", vmin=-full, vmax=full, edgecolors=GRID, lw=0.5)
    for (y, x), ratio in np.ndenumerate(one.ratios.to_numpy() if max(down, across) <= 12 else []):
        text = "" if math.isnan(ratio) else number(float(f"{ratio:.2g}"))
        colour = "white" if abs(departures[y, x]) > 0.6 * full else INK
        size = min(scaled(7.5), 83 * width / across / max(len(text), 5))
        axes.text(x + 0.5, y + 0.5, text, ha="center", va="center", size=size, color=colour)
    slant: dict[str, Any] = {"rotation": 35, "ha": "right", "rotation_mode": "anchor"}
    axes.set_xticks(np.arange(across) + 0.5, one.ratios.columns, **slant)
    axes.set_yticks(np.arange(down) + 0.5, one.ratios.index)
    axes.set(xlabel=one.given, ylabel=f"{one.factor}, over {one.baseline}", ylim=(down, 0))
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    what = TITLES["seconds", one.statistic].replace("\n", " ")
    axes.set_title(f"{what}: {one.factor} {TIMES} {one.given}", size=scaled(8.5))
