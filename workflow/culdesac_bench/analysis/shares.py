"""The curves of `tail` and `profile`: how many queries lie beyond, or within, each of some levels.

A cap hides how long a query would take, so each count comes with the range that it could have in
a run without caps. All curves have the same levels, and so those of several sets can be added.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from culdesac_bench.analysis.frames import SHORTEST_SECONDS
from culdesac_bench.analysis.rows import Share
from culdesac_bench.analysis.totals import TimedSet
from culdesac_bench.analysis.weights import Floats, sample_weights

# Ten a decade, and round, so that a usual cap is one of them.
_DIGITS = (1, 1.25, 1.6, 2, 2.5, 3, 4, 5, 6, 8)
LEVELS = np.array([float(f"{digit}e{power}") for power in range(-9, 16) for digit in _DIGITS])
_COUNTS = ["count", "low", "high"]


def tail(sets: Sequence[TimedSet]) -> list[Share]:
    """The queries that take longer than each level, in the sets of one graph and kind."""
    times = pd.concat(one.timings[["seconds", "solved"]] for one in sets)
    # A program that reports no time for a query would stretch the range to a nanosecond.
    times = times[times["seconds"] > SHORTEST_SECONDS]
    if times.empty:
        return []
    # The last level is above every solved query, and otherwise not above the highest cap.
    past = times["seconds"].where(times["solved"], 0).max()
    end = max(np.searchsorted(LEVELS, past), _last_level(times["seconds"].max()))
    levels = LEVELS[_last_level(times["seconds"].min()) : end + 1]
    return list(_rows(sets, [_slower(one, levels) for one in sets], levels))


def profile(sets: Sequence[TimedSet]) -> list[Share]:
    """The queries solved within each factor of the least time that any algorithm took for them."""
    rivals = defaultdict(list)
    for one in sets:
        rivals[one.key.size, one.key.seed].append(one)
    ratios = {key: found for group in rivals.values() for key, found in _ratios(group)}
    largest = max(found[0][np.isfinite(found[0])].max(initial=2) for found in ratios.values())
    levels = LEVELS[_last_level(1) : np.searchsorted(LEVELS, largest) + 1]
    counts = [np.array([_up_to(each, levels) for each in ratios[one.key]]) for one in sets]
    return list(_rows(sets, counts, levels))


def pooled(rows: Sequence[Share]) -> pd.DataFrame:
    """`count`, `low` and `high` by level, as shares of all queries of one algorithm's `rows`."""
    frame = pd.DataFrame(map(vars, rows)).astype(dict.fromkeys(_COUNTS, float))
    levels = LEVELS[_last_level(frame["level"].min()) : _last_level(frame["level"].max()) + 1]
    sizes = [own.set_index("level") for _, own in frame.groupby("size")]
    total = np.sum([own[_COUNTS].reindex(levels, method="ffill") for own in sizes], axis=0)
    return pd.DataFrame(total / sum(own["queries"].iloc[0] for own in sizes), levels, _COUNTS)


def _last_level(value: float) -> int:
    return int(np.searchsorted(LEVELS, value, side="right")) - 1


def _up_to(values: "Floats | pd.Series[float]", levels: Floats) -> Floats:
    return np.searchsorted(np.sort(values), levels, side="right").astype(np.float64)


def _slower(one: TimedSet, levels: Floats) -> Floats:
    """The three counts of one set. An unsolved query takes longer than it has used."""
    rows, queries = one.timings, one.result.record.queries
    used = rows["seconds"].where(rows["solved"], rows["seconds"] * (1 + 1e-9))
    low = len(rows) - _up_to(used, levels)
    high = queries - _up_to(used[rows["solved"]], levels)
    count = np.full(len(levels), math.nan)
    if one.sample is not None:
        weights, _, cap = sample_weights(*one.sample)
        # A query that was cut short counts up to its cap, though it may have used a little less.
        took = np.where(one.sample[1], np.maximum(used, one.sample[0] * (1 + 1e-9)), used)
        count = np.array([weights[took > at].sum() if at <= cap else math.nan for at in levels])
    elif len(rows):
        # The queries reached stand for the whole set, up to the first that has no estimate.
        guesses = one.expected["seconds"]
        is_known = levels < np.min(used[guesses.index[guesses.isna()]].to_numpy(), initial=math.inf)
        faster = _up_to(guesses.combine_first(used), levels[is_known])
        count[is_known] = queries * (1 - faster / len(rows))
    return np.array([np.where(low == high, low, count.clip(low, high)), low, high])


def _ratios(rivals: Sequence[TimedSet]) -> Iterator[tuple[object, Floats]]:
    """Each query's time over the fastest: within the caps, at worst without them, and at best.

    An algorithm competes only for the queries that it reached.
    """
    used = np.full((len(rivals), rivals[0].result.record.queries), math.nan)
    needed = np.full_like(used, math.inf)
    for index, one in enumerate(rivals):
        rows = one.timings
        used[index, : len(rows)] = rows["seconds"]
        needed[index, : len(rows)] = rows["seconds"].where(rows["solved"], math.inf)
    fastest = needed.min(axis=0)
    for index, one in enumerate(rivals):
        with np.errstate(invalid="ignore"):  # NaN, where none solved it, is within no factor.
            at_best = np.nan_to_num(used[index]) / fastest
            yield one.key, np.array([*needed[index] / [fastest, np.fmin.reduce(used)], at_best])


def _rows(sets: Sequence[TimedSet], counts: Sequence[Floats], levels: Floats) -> Iterator[Share]:
    """With the seeds pooled. A level that changes no count gets no row, unless it is the last."""
    seeds: Mapping[tuple[str, str, int, str], list[int]] = defaultdict(list)
    for index, (dataset, kind, size, _, algorithm) in enumerate(one.key for one in sets):
        seeds[dataset, kind, size, algorithm].append(index)
    for place, own in seeds.items():
        queries, last = sum(sets[index].result.record.queries for index in own), None
        total = np.sum([counts[index] for index in own], axis=0).T.tolist()
        for level, (count, low, high) in zip(levels.tolist(), total, strict=True):
            found = None if math.isnan(count) else round(count, 2), int(low), int(high)
            if found != last or level == levels[-1]:
                yield Share(*place, queries, level, *found)
            last = found
