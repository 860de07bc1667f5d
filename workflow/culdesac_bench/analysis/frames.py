"""Per-query results as pandas frames."""

import io
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from culdesac_bench.results import COLUMNS, Record, SetKey, SetResult

# The resolution of a stored time. It keeps ratios and log scales defined when a program reports 0.
SHORTEST_SECONDS = 1e-9
_TYPES: dict[str, Any] = dict.fromkeys(COLUMNS, float) | {"query": int}
_TYPES |= dict.fromkeys(["embeddings", "status", "cause"], object)
_COUNTS = [name for name, kind in _TYPES.items() if kind is float and "seconds" not in name]


def frame_of(result: SetResult) -> pd.DataFrame:
    """The set's table after the columns of its key. A number that nobody can tell is missing."""
    rows = _table(result).astype(dict.fromkeys(_COUNTS, "Int64") | {"status": str})
    found = [None if pd.isna(text) else int(text) for text in rows["embeddings"]]
    rows["embeddings"] = pd.Series(found, dtype=object)
    with suppress(OverflowError, TypeError):  # Counts beyond 64 bits stay Python's own.
        rows["embeddings"] = rows["embeddings"].astype("Int64")
    rows["cause"] = rows["cause"].fillna("").astype(str)
    key: dict[str, Any] = dict(zip(SetKey._fields, result.record.key or (), strict=True))
    rows = rows.assign(**key)[[*key, *COLUMNS]]
    if result.record.estimates:
        estimates = estimates_of(result.record).drop(columns="seconds_per_call")
        return rows.join(estimates.add_prefix("estimated_"), on="query")
    return rows


def estimates_of(record: Record) -> pd.DataFrame:
    """The set's estimates by query: `calls`, `calls_low`, `calls_high` and `seconds_per_call`."""
    columns = ["query", "calls", "calls_low", "calls_high", "seconds_per_call"]
    cells = [
        (one.query, one.calls, one.low, one.high, one.seconds_per_call) for one in record.estimates
    ]
    frame = pd.DataFrame(cells, columns=columns, dtype=float).fillna({"calls_high": np.inf})
    return frame.astype({"query": int}).set_index("query")


def rows_of(results: Iterable[SetResult]) -> pd.DataFrame:
    """The frames of one or more sets, one below the other."""
    frames = [frame_of(result) for result in results]
    if not frames:
        return pd.DataFrame(columns=[*SetKey._fields, *COLUMNS])
    return pd.concat(frames, ignore_index=True)


def timings_of(result: SetResult, key: SetKey) -> pd.DataFrame:
    """The set's table as the statistics need it, with `solved`, `failed` and each row's `pace`.

    A query that was not solved, because of a cap or an error, enters with the time that it used.
    Its true time is anywhere from there up.
    """
    rows = _table(result)
    starts, paces = np.array(result.record.paces or [(0, None)], float).T
    return rows.drop(columns=["embeddings", "status", "cause"]).assign(
        size=key.size,
        seed=key.seed,
        seconds=rows["seconds"].clip(lower=SHORTEST_SECONDS),
        solved=rows["status"].isin(["complete", "limit"]),
        failed=rows["status"] == "error",
        pace=paces[np.searchsorted(starts, rows["query"], side="right") - 1],
    )


def paired(ours: pd.DataFrame, theirs: pd.DataFrame) -> pd.DataFrame:
    """The queries that two algorithms both reached. The second's columns end in `_other`."""
    keys = ["size", "seed", "query"]
    columns = [*keys, "seconds", "calls", "steps", "solved", "pace"]
    return ours[columns].merge(theirs[columns], on=keys, suffixes=("", "_other"))


def _table(result: SetResult) -> pd.DataFrame:
    return pd.read_csv(io.BytesIO(result.table), sep="\t", dtype=_TYPES).reindex(columns=COLUMNS)
