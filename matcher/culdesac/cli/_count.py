"""`culdesac count`: a row per query, in order, counted on several threads."""

import argparse
import time
from collections.abc import Callable, Generator
from contextlib import closing
from functools import partial

import numpy as np

from culdesac._aside import in_order
from culdesac._counting.options import OPTIONS
from culdesac._counting.policy import AutoCounter
from culdesac._counting.sampling.estimating import approximate
from culdesac._engine import CULDESAC
from culdesac._graph import Graph
from culdesac._io.progress import watching
from culdesac._request import Request
from culdesac.cli import CUT_SHORT, report
from culdesac.cli._inputs import (
    add_search_arguments,
    add_seed_argument,
    available_cores,
    checked_search,
    only_query,
    query_vertex,
    read_graph,
    read_with_queries,
    refuse_with,
)
from culdesac.cli._output import as_cell, print_lines, print_row

Task = tuple[Graph, Graph, Request]  # The data graph comes first.
Row = tuple[int | str, str, float, *tuple[int, ...]]  # It ends with the interval, if any.


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("data", metavar="DATA", help="the graph to search; - is standard input")
    parser.add_argument("queries", metavar="QUERIES", help="a file of graphs, or a folder of files")
    parser.add_argument(
        "--option",
        metavar="NAME=VALUE",
        action="append",
        default=[],
        help=f"set an option of counting; may be repeated: {', '.join(o.name for o in OPTIONS)}",
    )
    instead = parser.add_mutually_exclusive_group()
    instead.add_argument(
        "--by-vertex",
        metavar="Q",
        help="count for each data vertex, as the image of query vertex Q",
    )
    instead.add_argument(
        "--approximate",
        action="store_true",
        help="estimate what cannot be counted within the timeout, which is then 1 s by default",
    )
    add_seed_argument(parser, "--approximate")
    add_search_arguments(
        parser,
        "count N queries at a time, or fewer on several threads each "
        "(default: a query at a time on each available core)",
    )


def execute(arguments: argparse.Namespace) -> int:
    if not arguments.approximate:
        refuse_with("without --approximate", arguments, "seed")
    if arguments.approximate or arguments.by_vertex is not None:
        refuse_with("with --approximate or --by-vertex", arguments, "limit")
    data, queries = read_with_queries(read_graph, arguments.data, arguments.queries, arguments)
    options = dict(text.partition("=")[::2] for text in arguments.option)
    if arguments.by_vertex is not None:
        query = only_query(queries, arguments.queries, "--by-vertex takes no more")
        task = _task(data, query, arguments, arguments.threads or available_cores())
        return _by_vertex(AutoCounter(task[0], options), *task[1:], arguments.by_vertex)
    threads_each = max(1, (arguments.threads or 1) // max(len(queries), 1))
    tasks = [_task(data, query, arguments, threads_each) for query in queries]
    threads = max(1, min(arguments.threads or available_cores(), len(tasks)))
    # Unlabelled queries are paired with an unlabelled copy of the data, so there may be two.
    counters = {graph: AutoCounter(graph, options) for graph, *_ in tasks}
    print_row("query", "embeddings", "status", "seconds", *["low", "high"] * arguments.approximate)
    row_of = partial(_approximate_row, arguments.seed) if arguments.approximate else _exact_row
    done = cut_short = 0
    with (
        watching("counting", "queries", lambda: (done, len(tasks))),
        closing(_rows(row_of, tasks, counters, threads)) as rows,
    ):
        for embeddings, status, seconds, *ends in rows:
            print_row(done, embeddings, status, f"{seconds:.6f}", *ends)
            done += 1
            cut_short += status == "timeout"
    if cut_short:
        share = f"{cut_short:,} of {len(tasks):,}"
        what = "have only bounds, since no sample succeeded" if ends else "are only lower bounds"
        report("warning", f"{share} counts ran out of time, and {what}")
    return CUT_SHORT if cut_short else 0


def _exact_row(counter: AutoCounter, query: Graph, request: Request) -> Row:
    outcome = counter.run(query, request)
    return outcome.embeddings, outcome.status, outcome.seconds


def _approximate_row(seed: int | None, counter: AutoCounter, query: Graph, request: Request) -> Row:
    started, timeout = time.monotonic(), 1 if request.timeout is None else request.timeout
    rng = np.random.default_rng(seed)
    found = approximate(counter, query, request._replace(timeout=timeout), rng)
    cells = ("", "timeout") if found.embeddings is None else (found.embeddings, "estimate")
    status = "complete" if found.exact else cells[1]
    return cells[0], status, time.monotonic() - started, found.low, found.high


def _by_vertex(counter: AutoCounter, query: Graph, request: Request, name: str) -> int:
    at = query_vertex(query, "--by-vertex", name)
    with watching("counting", " million steps", lambda: (counter.steps // 10**6, None)):
        counts = counter.by_vertex(query, request, at).tolist()
    print_row("vertex", "embeddings")
    print_lines("".join(map("{}\t{}\n".format, map(as_cell, counter.data.vertices), counts)))
    return 0


def _task(data: Graph, query: Graph, arguments: argparse.Namespace, threads: int) -> Task:
    data, query, request = checked_search(data, query, arguments, threads)
    return data, CULDESAC.accept(data, query), request


def _rows(
    row_of: Callable[[AutoCounter, Graph, Request], Row],
    tasks: list[Task],
    counters: dict[Graph, AutoCounter],
    threads: int,
) -> Generator[Row, None, None]:
    """Count each task. Closing the generator cancels them all."""
    calls = [partial(row_of, counters[data], query, request) for data, query, request in tasks]
    try:
        yield from in_order(calls, threads)
    finally:
        for counter in counters.values():
            counter.cancel()
