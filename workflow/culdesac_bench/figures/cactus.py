"""The cactus plot: the time within which an algorithm solves each share of all queries."""

from matplotlib.ticker import PercentFormatter

from culdesac_bench.analysis import Tables
from culdesac_bench.analysis.provenance import describe_protocol
from culdesac_bench.figures.page import Entry, Grid, Page, log_axis, new_page, say_empty, time_label
from culdesac_bench.figures.style import filled, looks


def draw_cactus(tables: Tables) -> Page:
    """A curve for each algorithm, over all sizes, that ends at the last query it solved."""
    names = list(dict.fromkeys(row.algorithm for row in tables.summary))
    lines = {name: filled(look) for name, look in looks(names).items()}
    legend: list[Entry] = [(name, [lines[name]]) for name in names]
    grid = Grid.of(tables.summary)
    panels = grid.split(tables.cactus)
    note = "All sizes together. Capped, failed, unreached and skipped queries are not solved."
    page, all_axes = new_page(
        [title for title, _ in panels],
        len(grid.datasets),
        [legend],
        [note, describe_protocol(tables.summary)],
    )
    for axes, (_, points) in zip(all_axes, panels, strict=True):
        axes.set(xlim=(0, 1.03), xlabel="Share of queries solved", ylabel="Time per query")
        axes.xaxis.set_major_formatter(PercentFormatter(1))
        if not points:
            say_empty(axes, "no query solved")
            continue
        log_axis(axes, "y", [point.seconds for point in points], time_label)
        for name in reversed(names):
            if curve := [point for point in points if point.algorithm == name]:
                shares = [point.solved / point.queries for point in curve]
                axes.plot(shares, [point.seconds for point in curve], markevery=[-1], **lines[name])
    return page
