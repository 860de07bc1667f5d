"""Every figure by name, and saving them so that the same tables give the same bytes."""

import io
from collections.abc import Callable
from functools import partial
from pathlib import Path

from matplotlib import style
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from culdesac import InputError
from culdesac_bench.analysis import Tables, paper, read_tables
from culdesac_bench.analysis.outputs import FIGURE_FORMATS, figure_names
from culdesac_bench.figures.ablation import draw_ablation
from culdesac_bench.figures.by_size import Statistic, draw_by_size
from culdesac_bench.figures.cactus import draw_cactus
from culdesac_bench.figures.page import power_label, time_label
from culdesac_bench.figures.scatter import draw_scatter
from culdesac_bench.figures.style import SETTINGS
from culdesac_bench.results.files import write_atomically

PNG_DPI = 170

MEAN = Statistic("mean_seconds", "Mean time a query", time_label)
MEDIAN = Statistic("median_seconds", "Median time a query", time_label)
TAIL = Statistic("p99_seconds", "99th percentile of time a query", time_label)
CALLS = Statistic("calls", "Recursive calls a set", power_label)
SOLVED = Statistic("share_solved", "Share of queries solved", None)

FIGURES: dict[str, Callable[[Tables], Figure]] = {
    "runtime": partial(draw_by_size, statistic=MEAN, preferred=paper.ALGORITHMS),
    "recursions": partial(draw_by_size, statistic=CALLS, preferred=(paper.PRUNED, paper.UNPRUNED)),
    "algorithms": partial(draw_by_size, statistic=MEAN),
    "solved": partial(draw_by_size, statistic=SOLVED),
    "median": partial(draw_by_size, statistic=MEDIAN),
    "p99": partial(draw_by_size, statistic=TAIL),
    "cactus": draw_cactus,
    "scatter": draw_scatter,
    "ablation": draw_ablation,
}


def figure(folder: Path | str, name: str) -> Figure:
    """Draw the figure called `name` from the tables in `folder`."""
    tables = read_tables(folder)
    if name not in (names := _names(tables)):
        raise InputError(f"{folder}: no figure {name!r}; this study has {', '.join(names)}")
    with style.context(["default", SETTINGS]):
        return FIGURES[name](tables)


def save_figures(folder: Path, output: Path) -> None:
    """Save the figures of the tables in `folder`, and remove those that the study lacks."""
    tables = read_tables(folder)
    for name, draw in FIGURES.items():
        paths = [output / f"{name}.{suffix}" for suffix in FIGURE_FORMATS]
        if name not in _names(tables):
            for path in paths:
                path.unlink(missing_ok=True)
            continue
        with style.context(["default", SETTINGS]):
            page = draw(tables)
            for path in paths:
                write_atomically(path, _pdf(page) if path.suffix == ".pdf" else _png(page))


def _names(tables: Tables) -> list[str]:
    return figure_names(tables.provenance["config"]["analysis"])


def _pdf(page: Figure) -> bytes:
    content = io.BytesIO()
    page.savefig(content, format="pdf", metadata={"CreationDate": None})
    return content.getvalue()


def _png(page: Figure) -> bytes:
    """A palette image, a third of the size of Matplotlib's own: figures get committed."""
    page.set_dpi(PNG_DPI)
    pixels, size = FigureCanvasAgg(page).print_to_buffer()  # type: ignore[no-untyped-call]
    image = Image.frombytes("RGBA", size, pixels).convert("RGB")
    content = io.BytesIO()
    palette = image.quantize(method=Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    palette.save(content, format="png", dpi=(PNG_DPI, PNG_DPI))
    return content.getvalue()
