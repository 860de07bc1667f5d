"""Draw a study's figures by name, and save them so that the same tables give the same bytes."""

import io
from pathlib import Path
from pkgutil import resolve_name

from matplotlib import style
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from culdesac import InputError
from culdesac_bench.analysis import Tables, read_tables
from culdesac_bench.analysis.outputs import BY, GENERAL, METRIC, Output, named_outputs, outputs_of
from culdesac_bench.figures.style import settings
from culdesac_bench.results.files import write_atomically

PNG_DPI = 190
# Pages of many panels get a lower resolution. The PDF is the one to print.
MOST_PIXELS = 1_400_000


def figure(folder: Path | str, name: str) -> Figure:
    """Draw the figure called `name` from the tables in `folder`."""
    tables = read_tables(folder)
    figures = {
        known: output
        for known, output in named_outputs(tables.provenance["config"]).items()
        # Any study has those that need no table.
        if output.figure and not output.suffixes and not output.needs
    }
    if name in tables.outputs or name not in figures:
        figures |= figures_of(tables)
    if name not in figures:
        raise InputError(f"{folder}: no figure {name!r}; this study has {', '.join(figures)}")
    with style.context(["default", settings(tables.style)]):
        return _draw(tables, name, figures[name])


def figures_of(tables: Tables) -> dict[str, Output]:
    """The figures that the study asked for."""
    return {n: one for n, one in outputs_of(tables.provenance["config"]).items() if one.figure}


def figures_to_save(tables: Tables, output: Path) -> list[str]:
    """The names of the study's figures. Any general one that it lacks is removed from `output`."""
    names = list(figures_of(tables))
    stored = (path.stem for pattern in (f"{METRIC}*", f"*{BY}*") for path in output.glob(pattern))
    for name in {*GENERAL, *stored} - {*names}:
        for suffix in (".pdf", ".png"):
            (output / f"{name}{suffix}").unlink(missing_ok=True)
    return names


def save_figures(folder: Path, output: Path) -> None:
    """Save the figures of the tables in `folder`, and remove those that the study lacks."""
    tables = read_tables(folder)
    for name in figures_to_save(tables, output):
        save_figure(tables, name, output)


def save_figure(tables: Tables, name: str, output: Path, *, with_pdf: bool = True) -> None:
    """Save one figure as PNG and PDF."""
    with style.context(["default", settings(tables.style)]):
        page = _draw(tables, name, figures_of(tables)[name])
        if with_pdf:
            write_atomically(output / f"{name}.pdf", _pdf(page))
        write_atomically(output / f"{name}.png", _png(page))


def _draw(tables: Tables, name: str, output: Output) -> Figure:
    if not callable(draw := output.figure):
        draw = resolve_name(f"{__package__}.{draw}")
    if not isinstance(page := draw(tables), Figure):
        raise InputError(f"figure {name} must be a Matplotlib Figure, not {type(page).__name__}")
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
