"""`culdesac match`: a row per embedding, a column per query vertex."""

import argparse
from contextlib import closing
from typing import Any, cast

import numpy as np

import culdesac
from culdesac._progress import watching
from culdesac._registry import DEFAULT_ALGORITHM
from culdesac.cli import CUT_SHORT, report
from culdesac.cli._inputs import add_search_arguments, pinned, read_graph, read_with_queries
from culdesac.cli._output import as_cell, print_lines, print_row
from culdesac.cli.flags import add_file_arguments, whole_number


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("data", metavar="DATA", help="the graph to search; - is standard input")
    parser.add_argument("query", metavar="QUERY", help="the graph to find")
    parser.add_argument(
        "--algorithm", metavar="A", default=DEFAULT_ALGORITHM, help="default: %(default)s"
    )
    add_search_arguments(parser)
    parser.add_argument(
        "--threads",
        metavar="N",
        type=whole_number(1),
        default=1,
        help="search on N threads; the order of the rows then varies (default: 1)",
    )
    add_file_arguments(parser, queries=True)


def execute(arguments: argparse.Namespace) -> int:
    data, queries = read_with_queries(read_graph, arguments.data, arguments.query, arguments)
    if len(queries) != 1:
        raise culdesac.InputError(
            f"{arguments.query}: expected one query, but found {len(queries):,}; "
            "'culdesac count' takes many"
        )
    batches = culdesac.match_arrays(
        data,
        queries[0],
        induced=arguments.induced,
        limit=arguments.limit,
        timeout=arguments.timeout,
        where=pinned([data.vertices], queries[0], arguments.pin),
        unique=arguments.unique,
        threads=arguments.threads,
        algorithm=arguments.algorithm,
    )
    rows = 0
    try:
        with (
            watching("matching", "embeddings", lambda: (rows, arguments.limit)),
            closing(cast(Any, batches)),
        ):
            names = np.array(list(map(as_cell, data.vertices)), object)
            print_row(*queries[0].vertices)
            for batch in batches:
                print_lines("\n".join(map("\t".join, names[batch].tolist())) + "\n")
                rows += len(batch)
    except culdesac.SearchTimeout as timeout:
        report("warning", f"{timeout}; there may be more than these {timeout.embeddings:,} rows")
        return CUT_SHORT
    return 0
