"""Load, index and search synthetic power-law graphs of two sizes."""

import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from resource import RUSAGE_SELF
from tempfile import TemporaryDirectory
from typing import TypeVar

from culdesac import read_graph, read_graphs, write_graph
from culdesac._registry import DEFAULT_ALGORITHM, find_algorithm
from culdesac_bench.bench.inputs import Inputs
from culdesac_bench.bench.ratios import mean_seconds, side_by_side
from culdesac_bench.bench.table import Table
from culdesac_bench.datasets import power_law_graph
from culdesac_bench.queries import write_query_set
from culdesac_bench.runner.child import peak_memory_mb

T = TypeVar("T")

_LIMIT, _CAP = 1000, 2.0


def report(inputs: Inputs) -> None:
    """synthetic, 10 edges a vertex, 20 labels; 100 walk queries of 16, limit 1,000, cap 2 s"""
    table = Table("vertices", "load, index s", "peak MB", "culdesac ms", "daf ms", "speed-up")
    for vertices in (100_000, 1_000_000):
        with TemporaryDirectory(prefix="culdesac-") as folder:
            files = Path(folder, "data.graph"), Path(folder, "queries.graph")
            _in_new_process(_write, *files, vertices, inputs.seed)
            table.row(f"{vertices:,}", *_in_new_process(_measure, *files))


def _in_new_process(function: Callable[..., T], *arguments: object) -> T:
    """Keeps one step's peak memory out of the next one's."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def _write(data_file: Path, query_file: Path, vertices: int, seed: int) -> None:
    data = power_law_graph(vertices, 10 * vertices, 20, seed)
    write_graph(data, data_file)
    write_query_set(data, 16, 100, seed, "walk", target=query_file)


def _measure(data_file: Path, query_file: Path) -> list[str]:
    started = time.perf_counter()
    data = read_graph(data_file)
    matcher = find_algorithm(DEFAULT_ALGORITHM).prepare(data)
    ready = time.perf_counter() - started
    queries = read_graphs(query_file)
    for query in queries:
        matcher.run(query, limit=_LIMIT, timeout=_CAP)
    peak = peak_memory_mb(RUSAGE_SELF)  # before the baseline adds an index of its own
    outcomes = side_by_side(data, queries, (DEFAULT_ALGORITHM, "daf"), _LIMIT, _CAP)
    ours, theirs = map(mean_seconds, outcomes.values())
    times = [f"{seconds * 1e3:,.2f}" for seconds in (ours, theirs)]
    return [f"{ready:.2f}", f"{peak:,.0f}", *times, f"{theirs / ours:,.0f}"]
