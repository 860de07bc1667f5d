"""`culdesac match`: a row per embedding, a column per query vertex."""

import argparse
import sys
from collections.abc import Hashable, Iterable
from contextlib import closing
from typing import Any, cast

import numpy as np

import culdesac
from culdesac._registry import DEFAULT_ALGORITHM
from culdesac.cli import CUT_SHORT, report
from culdesac.cli._search import add_search_arguments, pinned, read_data_and_queries
from culdesac.cli.flags import add_file_arguments, whole_number

_ESCAPES = str.maketrans({"\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r"})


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
    data, queries = read_data_and_queries(arguments.data, arguments.query, arguments)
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
        where=pinned(data, queries[0], arguments.pin),
        unique=arguments.unique,
        threads=arguments.threads,
        algorithm=arguments.algorithm,
    )
    names = np.array(_cells(data.vertices), object)
    print(*_cells(queries[0].vertices), sep="\t", flush=True)
    try:
        with closing(cast(Any, batches)):
            for batch in batches:
                sys.stdout.write("\n".join(map("\t".join, names[batch].tolist())) + "\n")
                sys.stdout.flush()
    except culdesac.SearchTimeout as timeout:
        report("warning", f"{timeout}; there may be more than these {timeout.embeddings:,} rows")
        return CUT_SHORT
    return 0


def _cells(names: Iterable[Hashable]) -> list[str]:
    """Names as TSV cells, with the usual backslash escapes."""
    return [str(name).translate(_ESCAPES) for name in names]
