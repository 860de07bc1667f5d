"""`culdesac run`: time one algorithm on a query set, a row per query."""

import argparse
import math
from pathlib import Path
from typing import Any

from culdesac import InputError
from culdesac.cli.flags import add_file_arguments, paired_keywords, seconds, whole_number
from culdesac_bench.results import Settings
from culdesac_bench.runner.algorithms import load_algorithm
from culdesac_bench.runner.by_hand import print_set, store_set
from culdesac_bench.runner.job import Inputs, Job


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("data", metavar="DATA", help="the graph to search")
    parser.add_argument("queries", metavar="QUERIES", help="a file of graphs, or a folder of files")
    parser.add_argument("--algorithm", metavar="A", default="culdesac", help="default: %(default)s")
    parser.add_argument(
        "--option",
        metavar="NAME=VALUE",
        type=_option,
        action="append",
        default=[],
        help="set an option of the algorithm; may be repeated",
    )
    parser.add_argument(
        "--induced", action="store_true", help="allow no data edges beyond those of the query"
    )
    parser.add_argument(
        "--limit", metavar="N", type=whole_number(0), help="stop a query at N embeddings"
    )
    parser.add_argument("--query-timeout", metavar="S", type=_cap, help="the cap for each query")
    parser.add_argument(
        "--set-timeout", metavar="S", type=_cap, help="the cap for the queries' times together"
    )
    parser.add_argument(
        "--memory-mb", metavar="M", type=whole_number(1), help="the cap on resident memory"
    )
    parser.add_argument(
        "--output",
        metavar="NAME.tsv",
        type=_table,
        help="store the table there and its provenance in NAME.json, instead of printing; "
        "a killed run then continues where it stopped",
    )
    add_file_arguments(parser, queries=True)


def execute(arguments: argparse.Namespace) -> int:
    settings = Settings(
        arguments.algorithm,
        load_algorithm(Settings(arguments.algorithm)).resolve(dict(arguments.option)),
        limit=arguments.limit,
        query_timeout=arguments.query_timeout,
        set_timeout=arguments.set_timeout,
        memory_mb=arguments.memory_mb,
        induced=arguments.induced,
    )
    job = Job(Inputs(*_sources(arguments)), settings)
    if arguments.output is None:
        print_set(job)
    else:
        store_set(job, arguments.output)
    return 0


def _sources(arguments: argparse.Namespace) -> tuple[dict[str, Any], dict[str, Any]]:
    """The `data` and `queries` of a job."""
    paths = arguments.data, arguments.queries
    data, queries = paired_keywords(*paths, arguments)
    if arguments.output is not None and "-" in (*paths, data.get("labels"), queries.get("labels")):
        raise InputError("with --output, no file can come from standard input")
    return {"path": arguments.data, **data}, {"path": arguments.queries, **queries}


def _option(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"expected NAME=VALUE, not {text!r}")
    return name, value


def _cap(text: str) -> float | None:
    if (value := seconds(text)) == 0:
        raise argparse.ArgumentTypeError("a cap must be above 0; leave the flag out for no cap")
    return value if value < math.inf else None


def _table(text: str) -> Path:
    if Path(text).suffix != ".tsv":
        raise argparse.ArgumentTypeError(f"expected a name that ends in .tsv, not {text!r}")
    return Path(text)
