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
from culdesac_bench.analysis.outputs import BY_SIZE, figure_names
from culdesac_bench.figures.ablation import draw_ablation
from culdesac_bench.figures.by_size import draw_by_size
from culdesac_bench.figures.cactus import draw_cactus
from culdesac_bench.figures.page import power_label, time_label
from culdesac_bench.figures.points import Statistic
from culdesac_bench.figures.scatter import draw_scatter
from culdesac_bench.figures.style import SETTINGS
from culdesac_bench.results.files import write_atomically

PNG_DPI = 190
# Pages of many panels get a lower resolution. The PDF is the one to print.
MOST_PIXELS = 1_400_000

MEAN = Statistic("mean_seconds", "Mean time per query", time_label, "seconds")
MEDIAN = Statistic("median_seconds", "Median time per query", time_label)
TAIL = Statistic("p99_seconds", "99th percentile of time per query", time_label)
CALLS = Statistic("calls", "Recursive calls per set", power_label, "calls")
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
    if name not in (names := list(dict.fromkeys([*BY_SIZE, *figure_names(tables.outputs)]))):
        raise InputError(f"{folder}: no figure {name!r}; this study has {', '.join(names)}")
    with style.context(["default", SETTINGS]):
        return _draw(tables, name)


def save_figures(folder: Path, output: Path) -> None:
    """Save the figures of the tables in `folder`, and remove those that the study lacks."""
    tables = read_tables(folder)
    for name in FIGURES:
        save_figure(tables, name, output)


def save_figure(tables: Tables, name: str, output: Path, *, with_pdf: bool = True) -> None:
    """Save one figure as PNG and PDF, or remove its files if the study lacks it."""
    pdf, png = output / f"{name}.pdf", output / f"{name}.png"
    if name not in tables.outputs:
        pdf.unlink(missing_ok=True)
        png.unlink(missing_ok=True)
        return
    with style.context(["default", SETTINGS]):
        page = _draw(tables, name)
        if with_pdf:
            write_atomically(pdf, _pdf(page))
        write_atomically(png, _png(page))


def _draw(tables: Tables, name: str) -> Figure:
    page = FIGURES[name](tables)
    if tables.provenance.get("preliminary"):
        text = "Preliminary: not finished or not cross-checked"
        page.text(0.5, 0.998, text, ha="center", va="top", size=7, color="#D55E00")
    return page


def _pdf(page: Figure) -> bytes:
    content = io.BytesIO()
    page.savefig(content, format="pdf", metadata={"CreationDate": None})
    return content.getvalue()


def _png(page: Figure) -> bytes:
    """A palette image, a third of the size of Matplotlib's own: figures get committed."""
    dpi = max(100, min(PNG_DPI, int((MOST_PIXELS / page.get_size_inches().prod()) ** 0.5)))
    page.set_dpi(dpi)
    pixels, size = FigureCanvasAgg(page).print_to_buffer()  # type: ignore[no-untyped-call]
    image = Image.frombytes("RGBA", size, pixels).convert("RGB")
    content = io.BytesIO()
    palette = image.quantize(method=Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
    # The octree averages near-white shades into the background.
    palette.putpalette([255 if level > 250 else level for level in palette.getpalette() or []])
    palette.save(content, format="png", dpi=(dpi, dpi))
    return content.getvalue()
