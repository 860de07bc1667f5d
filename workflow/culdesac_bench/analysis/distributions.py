"""Shrink per-query times to the few hundred rows that a cactus or a scatter plot needs.

Neither samples, since the rare slow queries are the ones that matter.
"""

from collections.abc import Sequence

import numpy as np

from culdesac_bench.analysis.rows import CactusPoint, ScatterCell
from culdesac_bench.analysis.timings import Run, paired, pool

CACTUS_STEPS = 20
CELLS_A_DECADE = 6
UNSOLVED = ("neither", "x", "y", "both")


def cactus(runs: Sequence[Run]) -> list[CactusPoint]:
    """Points on the curve of one algorithm over all sizes, closer together in the slow tail."""
    timings = pool([part for run in runs for part in run.timings])
    times = np.sort(timings.seconds[timings.solved])
    if not len(times):
        return []
    even = np.linspace(1, len(times), CACTUS_STEPS)
    tail = len(times) + 1 - np.geomspace(1, len(times), CACTUS_STEPS)
    return [
        CactusPoint(
            dataset=runs[0].dataset,
            kind=runs[0].kind,
            algorithm=runs[0].algorithm,
            queries=sum(run.queries for run in runs),
            solved=int(rank),
            seconds=float(times[rank - 1]),
        )
        for rank in np.unique(np.concatenate([even, tail]).round().astype(int))
    ]


def scatter(xs: Sequence[Run], ys: Sequence[Run]) -> list[ScatterCell]:
    """Count the queries that two algorithms both reached, in cells of a logarithmic grid."""
    by_size = {run.size: run for run in ys}
    parts = [part for run in xs if run.size in by_size for part in paired(run, by_size[run.size])]
    if not parts:
        return []
    x, y = (pool(side) for side in zip(*parts, strict=True))
    steps = [np.round(np.log10(side.seconds) * CELLS_A_DECADE).astype(int) for side in (x, y)]
    unsolved = 1 * ~x.solved + 2 * ~y.solved
    cells, counts = np.unique(np.column_stack([unsolved, *steps]), axis=0, return_counts=True)
    return [
        ScatterCell(
            dataset=xs[0].dataset,
            kind=xs[0].kind,
            x=xs[0].algorithm,
            y=ys[0].algorithm,
            x_seconds=_centre(x_step),
            y_seconds=_centre(y_step),
            unsolved=UNSOLVED[which],
            queries=int(count),
        )
        for (which, x_step, y_step), count in zip(cells, counts, strict=True)
    ]


def _centre(step: int) -> float:
    return float(f"{10 ** (step / CELLS_A_DECADE):.3g}")
