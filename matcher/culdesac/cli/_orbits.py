"""`culdesac orbits`: a row per vertex, a column per orbit."""

import argparse

from culdesac._counts import orbits
from culdesac.cli._inputs import add_size_arguments, read_alone
from culdesac.cli._output import as_cell, print_lines, print_row

_ROWS = 1 << 12  # at a time


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_size_arguments(parser, "the largest graphlets: 4 gives 15 orbits, and 5 gives 73")


def execute(arguments: argparse.Namespace) -> int:
    data, keywords = read_alone(arguments)
    counts = orbits(data, arguments.size, **keywords)
    print_row("vertex", *range(counts.shape[1]))
    for start in range(0, len(data), _ROWS):
        rows = enumerate(counts[start : start + _ROWS].tolist(), start)
        lines = ("\t".join([as_cell(data.vertices[at]), *map(str, row)]) for at, row in rows)
        print_lines("\n".join(lines) + "\n")
    return 0
