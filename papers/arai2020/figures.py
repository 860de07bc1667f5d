"""The paper's figures. Matplotlib is imported late, since planning a study loads this file."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from culdesac_bench.analysis import Tables
from culdesac_papers.arai2020.protocol import ALGORITHMS, DAY, PRUNED, QUERIES, UNPRUNED

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# What the studies of this paper run. A study with any other algorithm is about that one.
_USUAL = {*ALGORITHMS, UNPRUNED, "cfl-no-leaf-check", "culdesac", "daf"}


def _draw(statistic: str, tables: Tables, shown: Sequence[str]) -> "Figure":
    """In the paper's form, or in the general one for a study of somebody's own."""
    from culdesac_bench.figures import by_size
    from culdesac_bench.figures.points import Ceiling

    is_usual = _USUAL.issuperset(row.algorithm for row in tables.summary)
    ceiling = Ceiling(DAY / QUERIES, f"one day for {QUERIES:,} queries")
    terms = (shown, ceiling) if is_usual else ()
    return by_size.draw_by_size(getattr(by_size, statistic), tables, *terms)


def runtime(tables: Tables) -> "Figure":
    """The paper's Figure 3: mean time per query of its algorithm, ``deadend``, and its baselines.

    A set of over a day is marked DNF above the panel. A hollow marker with a bar is an estimate,
    and an unfinished set lies in a band. A study with an algorithm of its own shows all.
    """
    return _draw("MEAN", tables, ALGORITHMS)


def recursions(tables: Tables) -> "Figure":
    """The paper's Figure 4: recursive calls per set with pruning, as ``deadend``, and without.

    A set of over a day is marked DNF above the panel. A hollow marker with a bar is an estimate,
    and an unfinished set lies in a band. A study with an algorithm of its own shows all.
    """
    return _draw("CALLS", tables, (PRUNED, UNPRUNED))


def algorithms(tables: Tables) -> "Figure":
    """Mean time per query, for every algorithm, in the form of the paper's Figure 3."""
    return _draw("MEAN", tables, ())
