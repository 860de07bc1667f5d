"""Per-query results as pandas frames."""

import csv
import io
import json
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from culdesac_bench.analysis.expected import expected
from culdesac_bench.results import COLUMNS, SetKey, SetResult
from culdesac_bench.results.rows import HEADER

# The resolution of a stored time. It keeps ratios and log scales defined when a program reports 0.
SHORTEST_SECONDS = 1e-9
_TYPES: dict[str, Any] = dict.fromkeys(COLUMNS, float) | {"query": int}
_TYPES |= dict.fromkeys(["embeddings", "status", "cause", "method", "metrics"], object)
_COUNTS = [name for name, kind in _TYPES.items() if kind is float and "seconds" not in name]


def rows_of(results: Iterable[SetResult]) -> pd.DataFrame:
    """The sets' tables, between their keys and their metrics. What nobody can tell is missing."""
    keys, texts, lengths, start = [], [], [], 0
    estimates: dict[int, tuple[float, ...]] = {}
    for result in results:
        keys.append(result.record.key or ())
        texts.append(text := result.table.partition(b"\n")[2])
        if result.record.estimates:  # Published sets have rows for only some of their queries.
            places = {int(line.partition(b"\t")[0]): n for n, line in enumerate(text.splitlines())}
            estimates |= {start + places[e.query]: expected(e)[:3] for e in result.record.estimates}
        lengths.append(text.count(b"\n"))
        start += lengths[-1]
    rows = _table(b"".join(texts)).astype(dict.fromkeys(_COUNTS, "Int64") | {"status": str})
    found = [int(text) if isinstance(text, str) else None for text in rows["embeddings"]]
    rows["embeddings"] = pd.Series(found, dtype=object)
    with suppress(OverflowError, TypeError):  # Counts beyond 64 bits stay Python's own.
        rows["embeddings"] = rows["embeddings"].astype("Int64")
    rows[["cause", "method"]] = rows[["cause", "method"]].astype(object).fillna("").astype(str)
    sets = pd.DataFrame(keys, columns=SetKey._fields if all(keys) else None)
    rows = sets.loc[sets.index.repeat(lengths)].reset_index(drop=True).join(rows)
    cells = rows.pop("metrics").dropna()
    if estimates:
        columns = ["estimated_calls", "estimated_calls_low", "estimated_calls_high"]
        rows = rows.join(pd.DataFrame([*estimates.values()], [*estimates], columns, dtype=float))
    return rows.join(pd.DataFrame(list(map(json.loads, cells)), cells.index, dtype=float))


def timings_of(result: SetResult, key: SetKey) -> pd.DataFrame:
    """The set's table as the statistics need it, with `solved`, `failed` and each row's `pace`.

    A query that was not solved, because of a cap or an error, enters with the time that it used.
    Its true time is anywhere from there up. Its candidates count only if it got to its search.
    """
    rows = _table(result.table.partition(b"\n")[2])
    starts, paces = np.array(result.record.paces or [(0, None)], float).T
    solved = rows["status"].isin(["complete", "limit"])
    return rows.drop(columns=["embeddings", "status", "cause", "metrics"]).assign(
        size=key.size,
        seed=key.seed,
        seconds=rows["seconds"].clip(lower=SHORTEST_SECONDS),
        candidates=rows["candidates"].where(solved | (rows["calls"] > 0)),
        solved=solved,
        failed=rows["status"] == "error",
        pace=paces[np.searchsorted(starts, rows["query"], side="right") - 1],
    )


def paired(ours: pd.DataFrame, theirs: pd.DataFrame) -> pd.DataFrame:
    """The queries that two algorithms both reached. The second's columns end in `_other`."""
    keys = ["size", "seed", "query"]
    columns = [*keys, "seconds", "calls", "steps", "solved", "pace"]
    return ours[columns].merge(theirs[columns], on=keys, suffixes=("", "_other"))


def _table(lines: bytes) -> pd.DataFrame:
    """Lines of an older version lack the last columns."""
    return pd.read_csv(io.BytesIO(HEADER + lines), sep="\t", dtype=_TYPES, quoting=csv.QUOTE_NONE)
