"""A grid of panels above a legend and a footnote.

The layout is worked out in inches beforehand. Matplotlib's layout engines draw a figure several
times over, which would be most of the cost of plotting.
"""

import io
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol, TypeVar

from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from culdesac import InputError
from culdesac_bench.analysis.style import Style
from culdesac_bench.figures.axis import inches
from culdesac_bench.figures.lettering import scaled, text_width, wrapped
from culdesac_bench.figures.style import INK

NARROWEST = 0.95  # A panel is at least so wide, unless the style says how many make a row.
MOST_GRAPHS = 5  # side by side
LINE = 0.13
SPACING = 1.15  # of lines, which some fonts would set too far apart
NOTE_SIZE = 6.5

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
    """The graph and the kind of query of each panel, in reading order.

    Graphs are columns and kinds are rows. Where a graph lacks a kind, the later panels move up.
    """

    places: list[tuple[str, str]]

    @classmethod
    def of(cls, rows: Sequence[InPanel]) -> "Grid":
        """The grid that has a place for each of `rows`."""
        places = dict.fromkeys((row.dataset, row.kind) for row in rows)
        kinds = [kind for _, kind in places]
        return cls(sorted(places, key=lambda place: kinds.index(place[1])))

    @property
    def graphs(self) -> int:
        """How many there are."""
        return len({dataset for dataset, _ in self.places})

    @property
    def columns(self) -> int:
        """The panels in a row. Many graphs wrap around, as do the many kinds of a single one."""
        if self.graphs > MOST_GRAPHS:
            return 4 if self.graphs % 3 else 3
        return self.graphs if self.graphs > 1 else math.isqrt(len(self.places) + 1)

    def split(self, rows: Sequence[Row]) -> list[tuple[str, list[Row]]]:
        """The title and the rows of each panel."""
        return [
            (f"{dataset}, {kind}", [r for r in rows if (r.dataset, r.kind) == (dataset, kind)])
            for dataset, kind in self.places
        ]


class Panel(NamedTuple):
    """A panel's title, and the labels of its axes."""

    title: str
    x: str
    y: str = ""


class _Spacing(NamedTuple):
    """The room on each side of a panel, the height of a legend's line, and a title's size."""

    left: float
    right: float
    above: float
    below: float
    legend: float
    title: float


_ROOMY = _Spacing(0.19, 0.22, 0.3, 0.37, 0.17, 9.5)
_TIGHT = _Spacing(0.1, 0.16, 0.21, 0.22, 0.15, 8)  # for a page of a set width


def new_page(
    style: Style,
    panels: Sequence[Panel],
    columns: int,
    legends: Sequence[Sequence[Entry]],
    notes: Sequence[str],
    *,
    size: tuple[float, float] = (2.75, 2.2),
    headroom: float = 0,
    margin: float | None = None,
    widest: float = 2.6,
) -> tuple[Page, list[Axes]]:
    """A page with `columns` panels of `size` in a row, as far as `style` does not say otherwise.

    Each has `headroom` inches above it and `margin` to its left, and is at most `widest` times as
    wide as it is high.
    """
    space = _Spacing(*map(scaled, _TIGHT if style.width else _ROOMY))
    margin = margin or text_width("1,000 s") + space.left
    panel_width, height = size[0], style.panel_height or size[1]
    y_labels = [wrapped(panel.y, height + space.above / 2) for panel in panels]
    label = scaled(LINE) * max(map(len, y_labels))
    # Where room is short, one label serves a row of panels that have the same.
    shared = label if style.width and len({panel.y for panel in panels}) == 1 else 0
    around = margin + label - shared + space.right
    columns = min(_columns(style, len(panels), columns, shared, around), len(panels))
    if style.width:
        panel_width = min((style.width - shared) / columns - around, widest * height)
    if panel_width < 0.2:
        raise InputError("style: the panels have no room; raise width or lower panels_per_row")
    x_labels = [wrapped(panel.x, panel_width + 2 * space.right) for panel in panels]
    below = space.below + scaled(LINE) * max(map(len, x_labels))
    cell_width, cell_height = around + panel_width, space.above + headroom + height + below
    width = style.width or columns * cell_width
    start = (width + shared - columns * cell_width) / 2 + around - space.right

    lines = [n for note in notes if style.footer for n in wrapped(note, width - 0.2, NOTE_SIZE)]
    blocks = [(entries, _legend_columns(entries, width)) for entries in legends if entries]
    heights = [space.legend * (math.ceil(len(one) / across) + 0.4) for one, across in blocks]
    footer = sum(heights) + scaled(0.115) * len(lines) + 0.08 * bool(lines)
    total = footer + cell_height * math.ceil(len(panels) / columns)

    page = Page(figsize=(width, total))
    all_axes = []
    for index, panel in enumerate(panels):
        row, column = divmod(index, columns)
        left, bottom = start + column * cell_width, total - (row + 1) * cell_height + below
        axes = page.add_axes((left / width, bottom / total, panel_width / width, height / total))
        fitting = scaled(8) * (panel_width + 2 * space.right) / text_width(panel.title)
        axes.set_title(panel.title, y=1 + headroom / height, fontsize=min(space.title, fitting))
        axes.set_xlabel("\n".join(x_labels[index]), linespacing=SPACING)
        axes.set_ylabel(
            "" if shared and column else "\n".join(y_labels[index]), linespacing=SPACING
        )
        all_axes.append(axes)
    for index, (entries, across) in enumerate(blocks):
        _legend(page, entries, across, (footer - sum(heights[:index])) / total)
    look: dict[str, Any] = {"ha": "center", "va": "bottom", "size": scaled(NOTE_SIZE), "color": INK}
    page.text(0.5, 0.07 / total, "\n".join(lines), linespacing=SPACING, **look)
    return page, all_axes


def _columns(style: Style, panels: int, natural: int, shared: float, around: float) -> int:
    """In a set width, as many whole `natural` rows as fit side by side."""
    if style.panels_per_row or not style.width:
        return style.panels_per_row or natural
    fitting = max(int((style.width - shared) / (around + scaled(NARROWEST))), 1)
    return panels if panels <= fitting else fitting // natural * natural or fitting


def _legend_columns(entries: Sequence[Entry], width: float) -> int:
    """The most columns that fit, reduced until the rows are evenly filled."""
    symbol = scaled(8) / 72 * (rcParams["legend.handlelength"] + 1.8)
    widths = [symbol + text_width(label) for label, _ in entries]
    for rows in range(1, len(entries)):
        across = math.ceil(len(entries) / rows)
        if sum(sorted(widths)[-across:]) <= width + scaled(0.1):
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
    message = "\n".join(wrapped(message, inches(axes, "x")))
    axes.text(0.5, 0.5, message, transform=axes.transAxes, ha="center", va="center", color=INK)
    axes.set_yticks([])
