"""One colour and marker for each algorithm, the same in every figure and study."""

import math
import tomllib
import zlib
from collections.abc import Iterable
from importlib.resources import files
from itertools import product
from typing import Any, NamedTuple

from matplotlib.colors import to_rgb
from matplotlib.path import Path

from culdesac_bench.analysis.style import Style

INK = "#333333"
FAINT = "#999999"
GRID = "#e6e6e6"

DOTTED: dict[str, Any] = {"ls": (0, (1, 1.5)), "linewidth": 0.8}  # a line through estimates
PALE: dict[str, Any] = {"alpha": 0.45, "linewidth": 0.9}  # a line through bounds

_SETTINGS: dict[str, Any] = {
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": INK,
    "axes.linewidth": 0.6,
    "axes.axisbelow": True,
    "grid.color": GRID,
    "grid.linewidth": 0.5,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "lines.linewidth": 1.1,
    "lines.markersize": 4.5,
    "lines.markeredgewidth": 0.8,
    "legend.frameon": False,
    # Names come from users, and a dollar sign in one is no formula.
    "text.parse_math": False,
    "mathtext.default": "regular",
    # Many publishers refuse the default, Type 3 fonts.
    "pdf.fonttype": 42,
}
# For a page of a set width.
_TIGHT: dict[str, Any] = {
    **{f"{axis}tick.major.{length}": 2 for axis in "xy" for length in ("size", "pad")},
    "axes.labelpad": 2,
    "axes.titlepad": 3,
    "legend.handlelength": 1.5,
    "legend.labelspacing": 0.3,
    "lines.linewidth": 0.9,
    "lines.markersize": 3.6,
}


def settings(style: Style) -> dict[str, Any]:
    """Matplotlib's settings for a study's style."""
    ticks = dict.fromkeys(["xtick.labelsize", "ytick.labelsize"], style.font_size * 15 / 16)
    # The default font fills in for characters that the chosen one lacks.
    font = {"font.family": [*dict.fromkeys([style.font, Style.font])], "font.size": style.font_size}
    return _SETTINGS | ticks | font | (_TIGHT if style.width else {})


class Look(NamedTuple):
    """How an algorithm is drawn."""

    colour: str
    marker: str


_FIXED = tomllib.loads(files(__package__).joinpath("looks.toml").read_text("utf-8"))
# Paul Tol's muted palette.
_COLOURS = ("#332288", "#44AA99", "#117733", "#999933", "#CC6677", "#AA4499", "#777777")
_OTHERS = [Look(colour, marker) for marker, colour in product("os^vD<>pPX", _COLOURS)]


def looks(names: Iterable[str]) -> dict[str, Look]:
    """A look for each name, chosen by the name alone unless another is less like those taken."""
    chosen: dict[str, Look] = {}
    free = dict.fromkeys(_OTHERS, 0)  # each with its likeness to those taken
    for name in sorted(set(names), key=lambda name: (name not in _FIXED, name)):
        start = zlib.crc32(name.encode()) % len(_OTHERS)
        in_turn = (look for look in _OTHERS[start:] + _OTHERS if look in free)
        numbered = Look(_OTHERS[start].colour, f"${len(chosen)}$")
        best = min(in_turn, key=free.__getitem__, default=numbered)
        taken = chosen[name] = Look(*_FIXED[name]) if name in _FIXED else best
        free = {look: free[look] + _likeness(look, taken) for look in free if look != taken}
    return chosen


def _likeness(one: Look, other: Look) -> int:
    """A shared colour is worse than a shared marker, since a long curve has few markers."""
    distance = math.dist(to_rgb(one.colour), to_rgb(other.colour))
    if one.marker == other.marker:
        return 100 if distance < 0.5 else 1
    return 10 if distance < 0.1 else 2 * (distance < 0.3)


def filled(look: Look) -> dict[str, Any]:
    """Line properties for a curve through finished measurements."""
    return {"color": look.colour, "marker": look.marker}


def hollow(look: Look) -> dict[str, Any]:
    """Line properties for markers whose value is not a finished measurement."""
    return filled(look) | {"markerfacecolor": "white", "ls": ""}


def arrow(colour: str, right: int, up: int) -> dict[str, Any]:
    """Line properties for a small arrow that leaves a marker, towards where the true value lies."""
    strokes = [(0.38, 0), (1, 0), (0.76, 0.17), (1, 0), (0.76, -0.17)]
    points = [
        (along * right - across * up, along * up + across * right) for along, across in strokes
    ]
    codes = [Path.MOVETO, Path.LINETO, Path.MOVETO, Path.LINETO, Path.LINETO]
    return {
        "color": colour,
        "marker": Path(points, codes),
        "markersize": 16,
        "markerfacecolor": "none",
        "markeredgewidth": 0.7,
        "clip_on": False,
        "ls": "",
    }
