"""Speed-ups on the same queries, with intervals for the choice of queries and for noise."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from culdesac_bench.analysis.rows import EXACT, LOWER, NO_BOUND, UPPER, Speedup, Summary

HARD_STEPS = 100_000
RESAMPLES = 1000
# Resamples are drawn some at a time, to bound memory.
BATCHES = 50
BOOTSTRAP_SEED = 0
INTERVAL_PERCENTILES = (2.5, 97.5)


def compare(ours: Summary, baseline: str, pairs: pd.DataFrame) -> Speedup:
    """The baseline's total time over ours, on `pairs`, which has at least one row."""
    by_seed = [_ratio(seed) for _, seed in pairs.groupby("seed")]
    by_seed = by_seed if len(by_seed) > 1 else []
    low, high = _interval(pairs) if len(pairs) > 1 else (None, None)
    solved, calls = pairs[pairs["solved"]], pairs[["calls", "calls_other"]].sum()
    hard = _hard(pairs)
    return Speedup(
        dataset=ours.dataset,
        kind=ours.kind,
        size=ours.size,
        algorithm=ours.algorithm,
        baseline=baseline,
        speedup=_ratio(pairs),
        bound=_bound(pairs),
        interval_low=low,
        interval_high=high,
        speedup_min=min(by_seed, default=None),
        speedup_max=max(by_seed, default=None),
        call_ratio=float(calls["calls_other"] / calls["calls"]) if calls.all() else None,
        queries=ours.queries or 0,
        compared=len(pairs),
        solved=len(solved),
        baseline_solved=int(pairs["solved_other"].sum()),
        solved_speedup=_ratio(solved) if len(solved) else None,
        solved_bound=_bound(solved) if len(solved) else "",
        hard=len(hard),
        hard_speedup=_ratio(hard) if len(hard) else None,
        hard_step_ratio=_ratio(hard, "steps") if len(hard) else None,
    )


def _hard(pairs: pd.DataFrame) -> pd.DataFrame:
    """Where either side took many steps. A query that both left tells nothing about them."""
    steps = pairs[["steps", "steps_other"]].max(axis=1, skipna=False)
    return pairs[(steps >= HARD_STEPS) & (pairs["solved"] | pairs["solved_other"])]


def _ratio(pairs: pd.DataFrame, column: str = "seconds") -> float:
    return float(pairs[f"{column}_other"].sum() / (pairs[column].sum() or 1))


def _bound(pairs: pd.DataFrame) -> str:
    if pairs["solved"].all():
        return EXACT if pairs["solved_other"].all() else LOWER
    return UPPER if pairs["solved_other"].all() else NO_BOUND


def _interval(pairs: pd.DataFrame) -> tuple[float, float]:
    """Covers the resampled ratios both as measured and with each turn moved to another moment."""
    # RandomState, because NumPy keeps its stream the same in every version.
    random = np.random.RandomState(BOOTSTRAP_SEED)
    ours, theirs = pairs["seconds"].to_numpy(), pairs["seconds_other"].to_numpy()
    shape = RESAMPLES // BATCHES, len(pairs)
    draws = (random.randint(len(pairs), size=shape, dtype=np.int64) for _ in range(BATCHES))
    ratios = np.concatenate([theirs.take(draw).sum(1) / ours.take(draw).sum(1) for draw in draws])
    moved = ratios * _drift(pairs, "_other", random) / _drift(pairs, "", random)
    lows, highs = np.percentile([ratios, moved], INTERVAL_PERCENTILES, axis=1)
    return float(lows.min()), float(highs.max())


def _drift(pairs: pd.DataFrame, side: str, random: np.random.RandomState) -> NDArray[np.float64]:
    """Factors on one side's total, were each of its turns run at a pace drawn from all turns."""
    paces = pd.concat([pairs["pace"], pairs["pace_other"]]).dropna().unique()
    shares = pairs.groupby(f"pace{side}")[f"seconds{side}"].sum() / pairs[f"seconds{side}"].sum()
    change = random.choice(paces, (RESAMPLES, len(shares))) / shares.index.to_numpy() - 1
    return np.asarray(1 + (change * shares.to_numpy()).sum(1))
