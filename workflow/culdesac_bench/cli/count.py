"""`culdesac count`: a row a query, in order, counted on several threads."""

import argparse
import os
from collections.abc import Generator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from queue import SimpleQueue

from culdesac import Graph, Outcome
from culdesac._arguments import checked_graphs
from culdesac._networkx import DEFAULT_LABEL
from culdesac._tally import Tally
from culdesac_bench.cli import CUT_SHORT, report
from culdesac_bench.cli.files import add_file_arguments, read_data_and_queries
from culdesac_bench.cli.search import add_search_arguments, whole_number


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("data", metavar="DATA", help="the graph to search; - is standard input")
    parser.add_argument("queries", metavar="QUERIES", help="a file of graphs, or a folder of files")
    add_search_arguments(parser)
    parser.add_argument(
        "--threads",
        metavar="N",
        type=whole_number(1),
        help="count N queries at a time (default: one for each available core)",
    )
    add_file_arguments(parser, queries=True)


def execute(arguments: argparse.Namespace) -> int:
    data, queries = read_data_and_queries(arguments.data, arguments.queries, arguments)
    pairs = [checked_graphs(data, query, DEFAULT_LABEL) for query in queries]
    print("query", "embeddings", "status", "seconds", sep="\t", flush=True)
    cut_short = 0
    with closing(_outcomes(pairs, arguments)) as outcomes:
        for number, outcome in enumerate(outcomes):
            row = f"{number}\t{outcome.embeddings}\t{outcome.status}\t{outcome.seconds:.6f}"
            print(row, flush=True)
            cut_short += outcome.status == "timeout"
    if cut_short:
        share = f"{cut_short:,} of {len(pairs):,}"
        report("warning", f"{share} counts ran out of time, and are only lower bounds")
    return CUT_SHORT if cut_short else 0


def _outcomes(
    pairs: list[tuple[Graph, Graph]], arguments: argparse.Namespace
) -> Generator[Outcome, None, None]:
    """Count each (data, query) pair. Closing the generator stops every thread at once."""
    threads = max(1, min(arguments.threads or _available_cores(), len(pairs)))
    # Unlabelled queries are paired with an unlabelled copy of the data, so there may be two.
    graphs = {data for data, _ in pairs}
    kits = [{data: Tally(data, arguments.induced) for data in graphs} for _ in range(threads)]
    idle: SimpleQueue[dict[Graph, Tally]] = SimpleQueue()
    for kit in kits:
        idle.put(kit)

    def count(pair: tuple[Graph, Graph]) -> Outcome:
        kit = idle.get()
        try:
            return kit[pair[0]].run(pair[1], limit=arguments.limit, timeout=arguments.timeout)
        finally:
            idle.put(kit)

    pool = ThreadPoolExecutor(threads)
    try:
        yield from pool.map(count, pairs)
    finally:
        for kit in kits:
            for tally in kit.values():
                tally.cancel()
        pool.shutdown(cancel_futures=True)


def _available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
