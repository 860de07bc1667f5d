"""Shrink per-query times to the few hundred rows that a cactus or a scatter plot needs.

Neither samples, since the rare slow queries are the ones that matter.
"""

import numpy as np
import pandas as pd

from culdesac_bench.analysis.rows import CactusPoint, ScatterCell
from culdesac_bench.results import SetKey

CACTUS_STEPS = 20
CELLS_A_DECADE = 6
UNSOLVED = ("neither", "x", "y", "both")


def cactus(key: SetKey, rows: pd.DataFrame, queries: int) -> list[CactusPoint]:
    """Points on the curve of one algorithm over all sizes, closer together in the slow tail."""
    times = np.sort(rows["seconds"][rows["solved"]])
    if not len(times):
        return []
    even = np.linspace(1, len(times), CACTUS_STEPS)
    tail = len(times) + 1 - np.geomspace(1, len(times), CACTUS_STEPS)
    return [
        CactusPoint(key.dataset, key.kind, key.algorithm, queries, rank, float(times[rank - 1]))
        for rank in np.unique(np.concatenate([even, tail]).round().astype(int)).tolist()
    ]


def scatter(key: SetKey, x: str, y: str, pairs: pd.DataFrame) -> list[ScatterCell]:
    """Count the queries that two algorithms both reached, in cells of a logarithmic grid."""
    steps = (pairs[["seconds", "seconds_other"]].apply(np.log10) * CELLS_A_DECADE).round()
    steps.insert(0, "unsolved", 1 * ~pairs["solved"] + 2 * ~pairs["solved_other"])
    cells = steps.astype(int).value_counts().sort_index().reset_index().to_numpy().tolist()
    return [
        ScatterCell(key.dataset, key.kind, x, y, _centre(across), _centre(up), UNSOLVED[which], n)
        for which, across, up, n in cells
    ]


def _centre(step: int) -> float:
    return float(f"{10 ** (step / CELLS_A_DECADE):.3g}")
