"""Speed-ups on the same queries, with paired bootstrap intervals."""

import numpy as np

from culdesac_bench.analysis.rows import EXACT, LOWER, NO_BOUND, UPPER, Speedup
from culdesac_bench.analysis.timings import Run, Timings, paired, pool

RESAMPLES = 1000
# Resamples are drawn some at a time, to bound memory.
BATCHES = 50
BOOTSTRAP_SEED = 0
INTERVAL_PERCENTILES = (2.5, 97.5)


def compare(run: Run, baseline: Run) -> Speedup | None:
    """The baseline's total time over that of `run`, or None if they share no query."""
    seeds = paired(run, baseline)
    if not seeds:
        return None
    ours, theirs = (pool(side) for side in zip(*seeds, strict=True))
    by_seed = [_ratio(*seed) for seed in seeds] if len(seeds) > 1 else []
    low, high = _interval(ours, theirs) if len(ours) > 1 else (None, None)
    solved = ours[ours.solved], theirs[ours.solved]
    return Speedup(
        dataset=run.dataset,
        kind=run.kind,
        size=run.size,
        algorithm=run.algorithm,
        baseline=baseline.algorithm,
        speedup=_ratio(ours, theirs),
        bound=_bound(ours, theirs),
        interval_low=low,
        interval_high=high,
        speedup_min=min(by_seed, default=None),
        speedup_max=max(by_seed, default=None),
        call_ratio=_call_ratio(ours, theirs),
        queries=run.queries,
        compared=len(ours),
        solved=int(ours.solved.sum()),
        baseline_solved=int(theirs.solved.sum()),
        solved_speedup=_ratio(*solved) if ours.solved.any() else None,
        solved_bound=_bound(*solved) if ours.solved.any() else "",
    )


def _ratio(ours: Timings, theirs: Timings) -> float:
    return float(theirs.seconds.sum() / ours.seconds.sum())


def _call_ratio(ours: Timings, theirs: Timings) -> float | None:
    our_calls, their_calls = np.nansum(ours.calls), np.nansum(theirs.calls)
    return float(their_calls / our_calls) if our_calls and their_calls else None


def _bound(ours: Timings, theirs: Timings) -> str:
    if ours.solved.all():
        return EXACT if theirs.solved.all() else LOWER
    return UPPER if theirs.solved.all() else NO_BOUND


def _interval(ours: Timings, theirs: Timings) -> tuple[float, float]:
    # RandomState, because NumPy keeps its stream the same in every version.
    random = np.random.RandomState(BOOTSTRAP_SEED)
    shape = RESAMPLES // BATCHES, len(ours)
    draws = (random.randint(len(ours), size=shape, dtype=np.int64) for _ in range(BATCHES))
    ratios = [theirs.seconds.take(draw).sum(1) / ours.seconds.take(draw).sum(1) for draw in draws]
    low, high = np.percentile(ratios, INTERVAL_PERCENTILES)
    return float(low), float(high)
