"""`culdesac queries`: print a set of random queries as `.graph` text."""

import argparse

from culdesac import read_graph
from culdesac.cli.flags import add_file_arguments, file_keywords
from culdesac_bench.queries import ALL_KINDS, write_query_set


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("data", metavar="DATA", help="the graph file to cut queries from")
    parser.add_argument("--size", type=int, required=True, metavar="N", help="vertices a query")
    parser.add_argument("--count", type=int, required=True, metavar="K", help="how many queries")
    parser.add_argument(
        "--seed", type=int, required=True, metavar="S", help="the same seed gives the same bytes"
    )
    parser.add_argument(
        "--kind",
        choices=ALL_KINDS,
        default="walk",
        help="keep the edges walked (walk, the default), all edges among the visited vertices "
        "(induced), or the edges walked and two new ones (perturbed); or list every connected "
        "graph of that size (connected)",
    )
    add_file_arguments(parser, queries=False)


def execute(arguments: argparse.Namespace) -> int:
    data = read_graph(arguments.data, **file_keywords(arguments))
    write_query_set(
        data, arguments.size, arguments.count, arguments.seed, arguments.kind, target="-"
    )
    return 0
