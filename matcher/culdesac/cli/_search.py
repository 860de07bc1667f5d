"""`culdesac search`: a row for each graph of a collection that contains a query."""

import argparse

import numpy as np

from culdesac._collection.collection import Collection
from culdesac._collection.searching import CollectionSearch
from culdesac._collection.sieve import CONTAINS, LACKS
from culdesac._errors import listed
from culdesac._io.formats.options import ReadOptions
from culdesac._io.formats.reading import read_pack
from culdesac._io.progress import watching
from culdesac.cli import CUT_SHORT, report
from culdesac.cli._conditions import forbidden, masks, relabelled
from culdesac.cli._inputs import (
    add_search_arguments,
    available_cores,
    pinned,
    read_with_queries,
    request_of,
)
from culdesac.cli._output import as_cell, print_lines, print_row


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("data", metavar="DATA", help="a file of graphs, or a folder of files")
    parser.add_argument("queries", metavar="QUERIES", help="the same, with the graphs to find")
    add_search_arguments(parser, "search on N threads (default: all available cores)", "graphs")


def _read(path: str, options: ReadOptions) -> Collection:
    return Collection._from_pack(read_pack(path, options)[1])


def execute(arguments: argparse.Namespace) -> int:
    collection, queries = read_with_queries(_read, arguments.data, arguments.queries, arguments)
    request = request_of(arguments, arguments.threads or available_cores())
    ends = [""] * len(collection)
    if has_names := any(name is not None for name in collection.names):
        ends = [f"\t{as_cell('' if name is None else name)}" for name in collection.names]
    print_row("query", "graph", *["name"] * has_names)
    code, number, verdicts = 0, 0, np.empty(0, np.uint8)

    def progress() -> tuple[int, int]:
        decided = np.count_nonzero((verdicts == CONTAINS) | (verdicts == LACKS))
        return number * len(collection) + int(decided), len(queries) * len(collection)

    with watching("searching", "graphs", progress):
        for number, query in enumerate(queries):
            where = pinned(collection._pack.vertices, query, arguments.pin)
            masks(None, query, arguments)  # It refuses any condition on a column.
            forbid = forbidden(query, arguments)
            search = CollectionSearch(
                collection, relabelled(query, arguments), request, where, forbid
            )
            verdicts = search.verdicts
            positions, undecided = search.run()
            print_lines("".join([f"{number}\t{at}{ends[at]}\n" for at in positions]))
            if undecided:
                left = f"{len(undecided):,} graphs undecided ({listed(undecided)})"
                message = f"query {number} ran out of time with {left}; they may contain it"
                report("warning", message)
                code = CUT_SHORT
    return code
