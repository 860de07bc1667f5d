"""The published rows of a study: every run of its slow queries, and the sums of the others.

A query is slow unless its first run finished within the study's query cap. The folder has a
compressed table for each algorithm, and an index with a line for each set.
"""

import json
import lzma
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from culdesac import InputError
from culdesac_bench.results.files import (
    parse_document,
    read_bytes,
    write_atomically,
    write_document,
)
from culdesac_bench.results.layout import path_name, set_name
from culdesac_bench.results.record import SetKey
from culdesac_bench.results.rows import Row, line_of, parse_row

FORMAT = "culdesac rows"
FORMAT_VERSION = 1
_INDEX = "rows/sets.json"
_ESTIMATE = ("calls", "low", "high", "effort", "version", "redrawn", "seconds")
_BEFORE = (*SetKey._fields[:-1], "build", "cap", *(f"estimate_{name}" for name in _ESTIMATE))


class Run(NamedTuple):
    """One run of a query, for at most `cap` seconds. A query's last run has its estimate, if any.

    `build` describes the machine, the compiler and the algorithm's code.
    """

    row: Row
    cap: float
    build: dict[str, Any]
    estimate: dict[str, Any] | None = None


@dataclass(frozen=True)
class SlowSet:
    """`identity` is that of the set's measurements, less the code. `runs` go by query and age."""

    identity: str
    code: str
    limit: int | None
    round: int
    query_timeout: float
    queries: int
    quick_queries: int
    quick_seconds: float
    quick_calls: int | None
    runs: list[Run] = field(default_factory=list)

    @property
    def quick(self) -> list[int]:
        """The numbers of the queries that have no row."""
        return sorted({*range(self.queries)}.difference(run.row.query for run in self.runs))


def has_rows(folder: Path) -> bool:
    """Whether `folder` is a published study with rows."""
    return (folder / _INDEX).exists()


def read_slow_sets(folder: Path, keys: Collection[SetKey] | None = None) -> dict[SetKey, SlowSet]:
    """Those of `keys` that are published in `folder`, or all."""
    if not has_rows(folder):
        return {}
    path = folder / _INDEX
    index = parse_document(read_bytes(path), path, FORMAT, FORMAT_VERSION)
    found, tables = {}, dict[str, Iterator[bytes]]()
    wanted = None if keys is None else {key.algorithm for key in keys}
    try:
        builds = index.pop("builds")
        for entry in index.values():
            key, count = SetKey(*entry.pop("key")), entry.pop("runs")
            if wanted is not None and key.algorithm not in wanted:
                continue
            if key.algorithm not in tables:
                text = lzma.decompress(read_bytes(_table(folder, key.algorithm)))
                tables[key.algorithm] = iter(text.splitlines()[1:])
            lines = list(islice(tables[key.algorithm], count))
            if keys is None or key in keys:
                runs = [_parsed(line, key, builds) for line in lines]
                found[key] = SlowSet(**entry, runs=runs)
            if len(lines) < count:
                raise ValueError
        if any(next(rest, None) for rest in tables.values()):
            raise ValueError
    except (lzma.LZMAError, AttributeError, LookupError, TypeError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"{path.parent}: the published rows are damaged") from None
    return found


def write_slow_sets(folder: Path, sets: Mapping[SetKey, SlowSet]) -> None:
    """Store `sets`. The same sets always give the same bytes."""
    builds: list[dict[str, Any]] = []
    index: dict[str, object] = {"builds": builds}
    tables: dict[str, list[bytes]] = defaultdict(list)
    for key, one in sorted(sets.items()):
        for run in one.runs:
            if run.build not in builds:
                builds.append(run.build)
        tables[key.algorithm] += (_line(key, run, builds.index(run.build)) for run in one.runs)
        index[set_name(key)] = {"key": key, **vars(one), "runs": len(one.runs)}
    header = "\t".join((*_BEFORE, *Row._fields)).encode() + b"\n"
    for algorithm, lines in tables.items():
        write_atomically(_table(folder, algorithm), lzma.compress(header + b"".join(lines)))
    write_document(folder / _INDEX, FORMAT, FORMAT_VERSION, index)


def _table(folder: Path, algorithm: str) -> Path:
    return (folder / _INDEX).with_name(f"{path_name(algorithm)}.tsv.xz")


def _place(key: SetKey) -> list[str]:
    return [path_name(str(part)) for part in key[:-1]]


def _line(key: SetKey, run: Run, build: int) -> bytes:
    numbers = build, run.cap, *map((run.estimate or {}).get, _ESTIMATE)
    cells = *_place(key), *("" if number is None else str(number) for number in numbers)
    return "\t".join(cells).encode() + b"\t" + line_of(run.row)


def _parsed(line: bytes, key: SetKey, builds: list[dict[str, Any]]) -> Run:
    *cells, row = line.decode().split("\t", len(_BEFORE))
    build, cap, *numbers = cells[len(key) - 1 :]
    if cells[2:4] != [str(key.size), str(key.seed)]:
        raise ValueError
    values = json.loads(f"[{','.join(cell or 'null' for cell in numbers)}]") if numbers[0] else ()
    estimate = dict(zip(_ESTIMATE, values, strict=True)) if values else None
    return Run(parse_row(row.encode()), float(cap), builds[int(build)], estimate)
