"""What each technique is worth: a variant's time over that of the whole algorithm."""

from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes

from culdesac_bench.analysis import Tables
from culdesac_bench.analysis.provenance import describe_protocol
from culdesac_bench.analysis.rows import EXACT, LOWER, NO_BOUND, UPPER, Speedup
from culdesac_bench.analysis.wording import factor
from culdesac_bench.figures.page import Entry, Grid, Page, log_axis, new_page, say_empty
from culdesac_bench.figures.style import FAINT, INK, Look, arrow, hollow, looks

LINE_HEIGHT = 0.115
HEADING_LINES = 1.4
BOUNDS = {
    LOWER: "lower bound: variant cut short",
    UPPER: "upper bound: whole algorithm cut short",
    NO_BOUND: "no bound: both cut short",
}


def draw_ablation(tables: Tables) -> Page:
    """A block for each variant, and in it a line for each size."""
    look_of = looks(row.algorithm for row in tables.summary)
    grid = Grid.of(tables.summary)
    panels = [(title, _blocks(rows)) for title, rows in grid.split(tables.ablation)]
    lines = max(sum(len(rows) + HEADING_LINES for rows in blocks) for _, blocks in panels)
    note = "Total time on the queries that both reached. Right of the line, the variant is slower. "
    page, all_axes = new_page(
        [title for title, _ in panels],
        len(grid.datasets),
        [_key(tables.ablation)],
        note + describe_protocol(tables.summary),
        height=max(LINE_HEIGHT * lines, 1),
    )
    for axes, (_, blocks) in zip(all_axes, panels, strict=True):
        axes.set(xlabel="Time of the variant / time of the whole", ylabel="Query vertices")
        if blocks:
            _panel(axes, blocks, look_of)
        else:
            say_empty(axes, "no query reached by both")
            axes.set_xticks([])
    return page


def _blocks(rows: Sequence[Speedup]) -> list[list[Speedup]]:
    blocks: dict[tuple[str, str], list[Speedup]] = {}
    for row in rows:
        blocks.setdefault((row.algorithm, row.baseline), []).append(row)
    return list(blocks.values())


def _symbol(bound: str, look: Look) -> list[dict[str, Any]]:
    if bound == EXACT:
        return [hollow(look) | {"markerfacecolor": look.colour}]
    directions = {LOWER: [1], UPPER: [-1], NO_BOUND: [-1, 1]}[bound]
    return [hollow(look), *(arrow(look.colour, right, 0) for right in directions)]


def _key(rows: Sequence[Speedup]) -> list[Entry]:
    entries: list[Entry] = [("95% bootstrap interval", [{"color": INK, "lw": 2.2, "alpha": 0.35}])]
    if any(row.speedup_min for row in rows):
        entries.append(("range of the seeds", [{"color": INK, "marker": "|", "ls": ""}]))
    present = {row.bound for row in rows}
    bounds = [bound for bound in BOUNDS if bound in present]
    return entries + [(BOUNDS[bound], _symbol(bound, Look(INK, "o"))) for bound in bounds]


def _panel(axes: Axes, blocks: Sequence[Sequence[Speedup]], look_of: dict[str, Look]) -> None:
    ratios = [
        ratio
        for rows in blocks
        for row in rows
        for ratio in (row.speedup, row.interval_low, row.interval_high, *_seed_range(row))
        if ratio
    ]
    log_axis(axes, "x", [1, *ratios], factor)
    axes.axvline(1, color=FAINT, linewidth=0.8, zorder=1)
    axes.set_yticks([])
    axes.yaxis.labelpad = 20
    top = 0.0
    for rows in blocks:
        _block(axes, rows, top, look_of[rows[0].baseline])
        top += len(rows) + HEADING_LINES
    axes.set_ylim(top + 0.2, 0)


def _seed_range(row: Speedup) -> list[float]:
    return [ratio for ratio in (row.speedup_min, row.speedup_max) if ratio]


def _block(axes: Axes, rows: Sequence[Speedup], top: float, look: Look) -> None:
    beside: dict[str, Any] = {"transform": axes.get_yaxis_transform(), "va": "center", "size": 7}
    heading = f"{rows[0].baseline} / {rows[0].algorithm}"
    axes.text(0.015, top + 0.8, heading, bbox={"fc": "white", "ec": "none", "pad": 0.5}, **beside)
    placed = [(top + HEADING_LINES + index + 0.5, row) for index, row in enumerate(rows)]
    for y, row in placed:
        axes.text(-0.015, y, str(row.size), ha="right", **beside)
    axes.hlines(
        [y for y, _ in placed],
        [row.interval_low or row.speedup for row in rows],
        [row.interval_high or row.speedup for row in rows],
        color=look.colour,
        linewidth=2.2,
        alpha=0.35,
    )
    if ends := [(ratio, y) for y, row in placed for ratio in _seed_range(row)]:
        axes.plot(*zip(*ends, strict=True), color=look.colour, marker="|", ls="")
    for bound in (EXACT, *BOUNDS):
        if points := [(row.speedup, y) for y, row in placed if row.bound == bound]:
            for line in _symbol(bound, look):
                axes.plot(*zip(*points, strict=True), **line)
