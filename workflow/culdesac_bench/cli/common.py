"""The arguments that `run` and `estimate` share."""

import argparse
from typing import Any

from culdesac.cli.flags import paired_keywords, whole_number


def add_search_arguments(parser: argparse.ArgumentParser, **algorithm: Any) -> None:
    """The two files, the algorithm with its options, and the limit."""
    parser.add_argument("data", metavar="DATA", help="the graph to search")
    parser.add_argument("queries", metavar="QUERIES", help="a file of graphs, or a folder of files")
    parser.add_argument("--algorithm", metavar="A", **algorithm)
    parser.add_argument(
        "--option",
        metavar="NAME=VALUE",
        type=_option,
        action="append",
        default=[],
        help="set an option of the algorithm; may be repeated",
    )
    parser.add_argument(
        "--limit", metavar="N", type=whole_number(0), help="stop a query at N embeddings"
    )


def sources(arguments: argparse.Namespace) -> tuple[dict[str, Any], dict[str, Any]]:
    """The `data` and `queries` of a job."""
    data, queries = paired_keywords(arguments.data, arguments.queries, arguments)
    return {"path": arguments.data, **data}, {"path": arguments.queries, **queries}


def _option(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"expected NAME=VALUE, not {text!r}")
    return name, value
