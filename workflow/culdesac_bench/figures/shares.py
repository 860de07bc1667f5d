"""Shares of the queries against a level: the tail of the times, and the performance profile."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from culdesac_bench.analysis import Tables
from culdesac_bench.analysis.featured import featured
from culdesac_bench.analysis.rows import Share
from culdesac_bench.analysis.shares import pooled
from culdesac_bench.analysis.wording import factor, percent
from culdesac_bench.figures.axis import inches, log_axis, time_label
from culdesac_bench.figures.lettering import text_width
from culdesac_bench.figures.page import Entry, Grid, Page, Panel, new_page, say_empty
from culdesac_bench.figures.style import DOTTED, INK, PALE, Look, arrow, filled, hollow, looks

MARKERS = 5  # on a curve, to tell it from the others without colour
BAND = 0.1  # its opacity

Curves = dict[str, pd.DataFrame]


def draw_tail(tables: Tables) -> Page:
    """The share of queries that take longer than each time, on logarithmic axes."""
    tables, notes = featured(tables)
    panels = _curves(tables, tables.tail)
    every = [curve for curves in panels.values() for curve in curves.values()]
    key: list[Entry] = []
    if any(curve["count"].isna().any() for curve in every):
        key.append(("bounds, where caps hide it", [_band(INK)]))
    if any(curve["high"].iloc[-1] for curve in every):
        key.append(("some not solved by then", [arrow(INK, 1, 0)]))
    if any((_is_open(curve) & curve["count"].notna()).any() for curve in every):
        key.append(("estimated", [{"color": INK} | DOTTED]))
    note = "All sizes together. A curve ends at its slowest query, or at the highest cap."
    labels = "Time t", "Share slower than t"
    return _page(tables, panels, labels, key, [note, *notes], _tail)


def draw_profile(tables: Tables) -> Page:
    """The share of queries solved within each factor of the fastest algorithm."""
    tables, notes = featured(tables)
    panels = _curves(tables, tables.profile)
    is_open = any(_is_open(curve).any() for curves in panels.values() for curve in curves.values())
    key: list[Entry] = [("where it could lie without caps", [_band(INK)])] if is_open else []
    note = (
        "All sizes together. Each query is compared with the study's fastest algorithm on it. "
        "Capped, failed, unreached and skipped queries are not solved."
    )
    labels = "Factor over the fastest", "Share solved within it"
    return _page(tables, panels, labels, key, [note, *notes], _profile)


def _curves(tables: Tables, rows: Sequence[Share]) -> dict[str, Curves]:
    return {
        title: {
            name: pooled([row for row in own if row.algorithm == name])
            for name in dict.fromkeys(row.algorithm for row in own)
        }
        for title, own in Grid.of(tables.summary).split(rows)
    }


def _is_open(curve: pd.DataFrame) -> "pd.Series[bool]":
    return curve["low"] < curve["high"]


def _band(colour: str) -> dict[str, Any]:
    return {"color": colour, "alpha": 2 * BAND, "linewidth": 6, "solid_capstyle": "butt"}


def _page(
    tables: Tables,
    panels: dict[str, Curves],
    labels: tuple[str, str],
    key: Sequence[Entry],
    notes: Sequence[str],
    draw: Callable[[Axes, Curves, dict[str, Look]], None],
) -> Page:
    names = list(dict.fromkeys(row.algorithm for row in tables.summary))
    look_of = looks(names)
    page, all_axes = new_page(
        tables.style,
        [Panel(title, *labels) for title in panels],
        Grid.of(tables.summary).columns,
        [[(name, [filled(look_of[name])]) for name in names], key],
        [*notes, tables.protocol],
    )
    for axes, curves in zip(all_axes, panels.values(), strict=True):
        if not curves:
            say_empty(axes, "no query timed")
            axes.set_xticks([])
            continue
        draw(axes, dict(reversed(curves.items())), look_of)
    return page


def _fill(axes: Axes, curve: pd.DataFrame, look: Look) -> None:
    axes.fill_between(curve.index, curve["low"], curve["high"], color=look.colour, alpha=BAND, lw=0)


def _line(axes: Axes, shares: "pd.Series[float]", line: dict[str, Any], turn: float) -> None:
    """The markers of different curves take turns, so that they do not hide each other."""
    gap = 1 / MARKERS
    if len(shares):
        axes.plot(shares, **line, markersize=3.2, markevery=(turn * gap, gap))


def _tail(axes: Axes, curves: Curves, look_of: dict[str, Look]) -> None:
    every = pd.concat(curves.values())
    log_axis(axes, "x", every.index, time_label)
    axes.set_xlim(every.index.min() / 1.2, every.index.max() * 1.6)
    least = float(every.to_numpy().min(where=every.to_numpy() > 0, initial=0.1))
    log_axis(
        axes, "y", [least, 1], lambda share: f"{100 * share:.10f}".rstrip("0").rstrip(".") + "%"
    )
    axes.set_ylim(least / 1.5, 1.3)
    for index, (name, whole) in enumerate(curves.items()):
        look, turn, curve = look_of[name], index / len(curves), whole[whole["high"] > 0]
        # The lower bound would fall at every cap, and so flatter an algorithm that was starved.
        shares = curve["count"].fillna(curve["high"]).cummin()
        is_unknown = curve["count"].isna()
        is_exact = ~_is_open(curve).cummax()
        is_capped = len(curve) == len(whole)
        is_unknown |= is_unknown.shift(-1, fill_value=False)
        _fill(axes, curve.assign(high=shares).where(is_unknown), look)
        axes.plot(shares.where(is_unknown), color=look.colour, **PALE)
        axes.plot(curve["count"].where(curve["count"] > 0), color=look.colour, **DOTTED)
        axes.plot(shares.tail(int(is_capped)), **arrow(look.colour, 1, 0))
        if is_exact.any():
            _line(axes, shares[is_exact], filled(look), turn)
        else:
            _line(axes, shares, hollow(look), turn)


def _squeezed(factors: Any) -> Any:
    """Most queries lie within a small factor, and a few beyond a thousand."""
    return np.log1p(np.log2(np.maximum(factors, 0.6)))


def _profile(axes: Axes, curves: Curves, look_of: dict[str, Look]) -> None:
    largest = max(curve.index.max() for curve in curves.values())
    axes.set_xscale("function", functions=(_squeezed, lambda place: 2 ** np.expm1(place)))
    axes.set(xlim=(0.98, largest), ylim=(-0.02, 1.02))
    ticks, scale = [1.0], inches(axes, "x") / _squeezed(largest)
    last = 10 ** int(np.log10(largest))
    for tick in (last, 2, 10, 100, 1000, 1e4, 1e6, 5, 1.5, 3):  # The first to fit stay.
        if tick <= largest and all(
            abs(_squeezed(tick) - _squeezed(other)) * scale
            > 0.6 * text_width(factor(tick) + factor(other))
            for other in ticks
        ):
            ticks.append(tick)
    axes.set_xticks(ticks, list(map(factor, ticks)))
    axes.set_yticks(shares := [0, 0.25, 0.5, 0.75, 1], list(map(percent, shares)))
    axes.grid(True)
    for index, (name, curve) in enumerate(curves.items()):
        _fill(axes, curve, look_of[name])
        _line(axes, curve["count"], filled(look_of[name]), index / len(curves))
