"""The `culdesac` command. Each subcommand is a module with `add_arguments` and `execute`."""

import argparse
import sys
from collections.abc import Sequence
from importlib import import_module

COMMANDS = {
    "match": "print the embeddings of a query graph in a data graph",
    "count": "count the embeddings of each query, exactly",
    "convert": "rewrite a graph file in another format",
    "queries": "cut a set of random queries from a data graph",
    "run": "time one algorithm on a query set",
    "study": "run the benchmark workflow in the current folder",
}


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    parser = argparse.ArgumentParser(prog="culdesac")
    commands = parser.add_subparsers(dest="command", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary)
        if words[:1] == [name]:
            module = import_module(f"{__name__}.{name}")
            module.add_arguments(command)
            command.set_defaults(execute=module.execute)
    arguments = parser.parse_args(words)
    return int(arguments.execute(arguments))
