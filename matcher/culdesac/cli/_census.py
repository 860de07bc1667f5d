"""`culdesac census`: a row per connected pattern."""

import argparse

from culdesac._counts import census
from culdesac.cli._inputs import add_size_arguments, read_alone
from culdesac.cli._output import print_row


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_size_arguments(parser, "the vertices of a pattern: 3 to 7, or with directions 3 to 5")


def execute(arguments: argparse.Namespace) -> int:
    data, keywords = read_alone(arguments)
    found, join = census(data, arguments.size, **keywords), ">" if data.directed else "-"
    print_row("pattern", "copies")
    for edges, copies in found.items():
        print_row(" ".join(f"{tail}{join}{head}" for tail, head in edges), copies)
    return 0
