"""`culdesac match`: a row per embedding, a column per query vertex."""

import argparse
from collections.abc import Generator
from contextlib import closing

import numpy as np

from culdesac._api import batches_of
from culdesac._errors import SearchTimeout
from culdesac._graph import Graph
from culdesac._io.progress import watching
from culdesac._registry import DEFAULT_ALGORITHM
from culdesac._request import Request
from culdesac._stream import Batch
from culdesac.cli import CUT_SHORT, report
from culdesac.cli._inputs import (
    add_search_arguments,
    add_seed_argument,
    checked_search,
    only_query,
    read_graph,
    read_with_queries,
    refuse_with,
)
from culdesac.cli._output import as_cell, print_lines, print_row
from culdesac.cli.flags import whole_number

_ROWS = 1 << 14  # of a sample, printed at a time


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("data", metavar="DATA", help="the graph to search; - is standard input")
    parser.add_argument("query", metavar="QUERY", help="the graph to find")
    parser.add_argument("--algorithm", metavar="A", help=f"default: {DEFAULT_ALGORITHM}")
    parser.add_argument(
        "--sample", metavar="K", type=whole_number(0), help="print K uniform random embeddings"
    )
    add_seed_argument(parser, "--sample")
    add_search_arguments(parser, "search on N threads; the order of rows then varies (default: 1)")


def execute(arguments: argparse.Namespace) -> int:
    if arguments.sample is None:
        refuse_with("without --sample", arguments, "seed")
    else:
        refuse_with("with --sample", arguments, "limit", "unique", "algorithm")
    data, queries = read_with_queries(read_graph, arguments.data, arguments.query, arguments)
    query = only_query(queries, arguments.query, "'culdesac count' takes many")
    data, query, request = checked_search(data, query, arguments, arguments.threads or 1)
    if arguments.sample is None:
        name = DEFAULT_ALGORITHM if arguments.algorithm is None else arguments.algorithm
        batches = batches_of(data, query, request, name)
    else:
        batches = _sampled(data, query, request, arguments)
    rows = 0
    try:
        with watching("matching", "embeddings", lambda: (rows, request.limit)), closing(batches):
            names = np.array(list(map(as_cell, data.vertices)), object)
            print_row(*query.vertices)
            for batch in batches:
                print_lines("\n".join(map("\t".join, names[batch].tolist())) + "\n")
                rows += len(batch)
    except SearchTimeout as timeout:
        report("warning", f"{timeout}; there may be more than these {timeout.embeddings:,} rows")
        return CUT_SHORT
    return 0


def _sampled(
    data: Graph, query: Graph, request: Request, arguments: argparse.Namespace
) -> Generator[Batch, None, None]:
    from culdesac._counting.sampling.drawing import Drawing  # Most runs need not load counting.

    drawing = Drawing(data, query, request, np.random.default_rng(arguments.seed))
    with watching("sampling", "embeddings", lambda: (drawing.done, arguments.sample)):
        rows = drawing.rows(arguments.sample)
    return (rows[start : start + _ROWS] for start in range(0, len(rows), _ROWS))
