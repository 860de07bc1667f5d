"""`culdesac run`: time one algorithm on a query set, a row per query."""

import argparse
import math
from pathlib import Path

from culdesac import InputError
from culdesac.cli.flags import add_file_arguments, seconds, whole_number
from culdesac_bench.cli.common import add_search_arguments, sources
from culdesac_bench.results import Settings
from culdesac_bench.runner.algorithms import load_algorithm
from culdesac_bench.runner.by_hand import print_set, store_set
from culdesac_bench.runner.job import Inputs, Job


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_search_arguments(parser, default="culdesac", help="default: %(default)s")
    parser.add_argument(
        "--induced", action="store_true", help="allow no data edges beyond those of the query"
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
    data, queries = sources(arguments)
    paths = [source.get(name) for source in (data, queries) for name in ("path", "labels")]
    if arguments.output is not None and "-" in paths:
        raise InputError("with --output, no file can come from standard input")
    job = Job(Inputs(data, queries), settings)
    if arguments.output is None:
        print_set(job)
    else:
        store_set(job, arguments.output)
    return 0


def _cap(text: str) -> float | None:
    if (value := seconds(text)) == 0:
        raise argparse.ArgumentTypeError("a cap must be above 0; leave the flag out for no cap")
    return value if value < math.inf else None


def _table(text: str) -> Path:
    if Path(text).suffix != ".tsv":
        raise argparse.ArgumentTypeError(f"expected a name that ends in .tsv, not {text!r}")
    return Path(text)
