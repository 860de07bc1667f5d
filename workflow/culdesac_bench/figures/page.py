"""A grid of panels above a legend and a footnote.

The layout is worked out in inches beforehand. Matplotlib's layout engines draw a figure several
times over, which would be most of the cost of plotting.
"""

import io
import math
import textwrap
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Protocol, TypeVar

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import NullLocator

from culdesac_bench.analysis.wording import duration, number
from culdesac_bench.figures.style import INK

PANEL_WIDTH = 2.75
LEFT, RIGHT, TITLE, BELOW = 0.72, 0.22, 0.3, 0.5
LINE = 0.17
CHARACTER = 0.064
MOST_DECADE_TICKS = 9

# A legend entry: its label, and the properties of each line that is drawn in its symbol.
Entry = tuple[str, Sequence[dict[str, Any]]]


class Page(Figure):
    """A figure that a notebook can show without pyplot."""

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        self.savefig(image, format="png", dpi=120)
        return image.getvalue()


class InPanel(Protocol):
    """A table row that belongs to one graph and one kind of query."""

    @property
    def dataset(self) -> str: ...
    @property
    def kind(self) -> str: ...


Row = TypeVar("Row", bound=InPanel)


@dataclass(frozen=True)
class Grid:
    """The graphs, which are columns, and the kinds of query, which are rows."""

    datasets: list[str]
    kinds: list[str]

    @classmethod
    def of(cls, rows: Sequence[InPanel]) -> "Grid":
        """The grid that has a place for each of `rows`."""
        datasets = dict.fromkeys(row.dataset for row in rows)
        return cls(list(datasets), list(dict.fromkeys(row.kind for row in rows)))

    @property
    def columns(self) -> int:
        """The panels in a row. The many kinds of a single graph wrap around."""
        return len(self.datasets) if len(self.datasets) > 1 else math.isqrt(len(self.kinds) + 1)

    def split(self, rows: Sequence[Row]) -> list[tuple[str, list[Row]]]:
        """The title and the rows of each panel, in reading order."""
        return [
            (f"{dataset}, {kind}", [r for r in rows if (r.dataset, r.kind) == (dataset, kind)])
            for kind in self.kinds
            for dataset in self.datasets
        ]


def new_page(
    titles: Sequence[str],
    columns: int,
    legends: Sequence[Sequence[Entry]],
    notes: Sequence[str],
    *,
    height: float = 2.2,
    panel_width: float = PANEL_WIDTH,
    headroom: float = 0,
    margin: float = LEFT,
) -> tuple[Page, list[Axes]]:
    """A page with a panel for each title, `headroom` inches above it and `margin` to its left."""
    cell_width, cell_height = margin + panel_width + RIGHT, TITLE + headroom + height + BELOW
    width = columns * cell_width
    fitting = int((width - 0.3) / (0.82 * CHARACTER))
    lines = [line for note in notes for line in textwrap.wrap(note, fitting)]
    blocks = [(entries, _legend_columns(entries, width)) for entries in legends if entries]
    heights = [LINE * math.ceil(len(entries) / across) + 0.09 for entries, across in blocks]
    footer = sum(heights) + 0.115 * len(lines) + 0.08
    total = footer + cell_height * math.ceil(len(titles) / columns)

    page = Page(figsize=(width, total))
    panels = []
    for index, title in enumerate(titles):
        row, column = divmod(index, columns)
        left, bottom = column * cell_width + margin, total - (row + 1) * cell_height + BELOW
        axes = page.add_axes((left / width, bottom / total, panel_width / width, height / total))
        size = min(9.5, 380 / len(title))
        axes.set_title(title, y=1 + headroom / height, fontsize=size)
        panels.append(axes)
    for index, (entries, across) in enumerate(blocks):
        _legend(page, entries, across, (footer - sum(heights[:index])) / total)
    page.text(0.5, 0.07 / total, "\n".join(lines), ha="center", va="bottom", size=6.5, color=INK)
    return page, panels


def _legend_columns(entries: Sequence[Entry], width: float) -> int:
    """The most columns that fit, reduced until the rows are evenly filled."""
    widths = [0.5 + CHARACTER * len(label) for label, _ in entries]
    for rows in range(1, len(entries)):
        across = math.ceil(len(entries) / rows)
        if sum(sorted(widths)[-across:]) <= width:
            return across
    return 1


def _legend(page: Page, entries: Sequence[Entry], columns: int, top: float) -> None:
    symbols: list[Any] = [tuple(Line2D([], [], **line) for line in lines) for _, lines in entries]
    page.legend(
        symbols,
        [label for label, _ in entries],
        loc="upper center",
        bbox_to_anchor=(0.5, top),
        ncols=columns,
        borderaxespad=0,
        borderpad=0.2,
        columnspacing=1.3,
        handletextpad=0.5,
    )


def say_empty(axes: Axes, message: str) -> None:
    """Put `message` in a panel that has nothing to plot."""
    axes.text(0.5, 0.5, message, transform=axes.transAxes, ha="center", va="center", color=INK)
    axes.set_yticks([])


def log_axis(
    axes: Axes, which: str, values: Iterable[float], label: Callable[[float], str]
) -> None:
    """Make the "x" or "y" axis logarithmic, over whole decades that leave room around `values`."""
    exponents = [math.log10(value) for value in values]
    margin = 0.06 * max(max(exponents) - min(exponents), 1)
    low, high = math.floor(min(exponents)), math.ceil(max(exponents))
    high = max(high, low + 1)
    limits = min(low, min(exponents) - margin), max(high, max(exponents) + margin)
    axes.set(**{f"{which}scale": "log", f"{which}lim": [10.0**limit for limit in limits]})
    step = math.ceil((high - low + 1) / (MOST_DECADE_TICKS if which == "y" else 6))
    ticks = [10.0**exponent for exponent in range(low, high + 1) if exponent % step == 0]
    axis: Axis = getattr(axes, f"{which}axis")
    axis.set_minor_locator(NullLocator())
    axis.set_ticks(ticks, [label(tick) for tick in ticks])
    axis.grid(True)


def time_label(seconds: float) -> str:
    """A tick of a time axis. Hours and days would not be round numbers."""
    if seconds < 1:
        return duration(seconds)
    return f"{number(seconds) if seconds < 1e4 else power_label(seconds)} s"


def power_label(value: float) -> str:
    """A power of ten, with its exponent raised."""
    return "10" + str(round(math.log10(value))).translate(
        str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
    )
