"""The flags that describe graph files, and reading by them. Every command with a graph uses it."""

import argparse
import os
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from culdesac import Graph, InputError
from culdesac._algorithm import check_query
from culdesac._formats.catalogue import FORMATS
from culdesac._formats.options import PER_FILE, ReadOptions, flag_of
from culdesac._formats.reading import read_all, read_one
from culdesac._formats.source import Source


def _yes_or_no(text: str) -> bool:
    if text not in ("yes", "no"):
        raise argparse.ArgumentTypeError(f"expected yes or no, not {text!r}")
    return text == "yes"


def _columns(text: str) -> tuple[str | int, ...]:
    return tuple(int(part) if part.isdecimal() else part for part in text.split(","))


# For each per-file keyword: its placeholder, its parser and its help.
_FLAGS: dict[str, tuple[str, Callable[[str], Any], str]] = {
    "format": ("F", str, f"{', '.join(FORMATS)} (default: by suffix, or else by content)"),
    "labels": ("FILE", str, "a table with a vertex and its label in each row"),
    "label_field": ("NAME", str, "the node attribute or column with the labels; '' for no labels"),
    "header": ("yes|no", _yes_or_no, "whether an edge table has a header row"),
    "columns": ("A,B", _columns, "an edge table's name columns, by heading or by number from 1"),
    "delimiter": ("C", str, "the character between cells, or tab, or space"),
}


def add_file_arguments(parser: argparse.ArgumentParser, *, queries: bool) -> None:
    """Add the flags for the data graph, and their --query- twins if the command takes queries."""
    group = parser.add_argument_group("reading the data graph" if queries else "reading the graph")
    for name, (metavar, parse, text) in _FLAGS.items():
        group.add_argument(flag_of(name, False), metavar=metavar, type=parse, help=text)
    if queries:
        group = parser.add_argument_group("reading queries", "As above, for the query files.")
        for name, (metavar, parse, _) in _FLAGS.items():
            group.add_argument(flag_of(name, True), metavar=metavar, type=parse)
        group = parser.add_argument_group("reading every file")
    group.add_argument(
        "--encoding", metavar="E", help="the code page of files that are not Unicode"
    )
    group.add_argument("--undirected", action="store_true", help="ignore the directions of edges")
    group.add_argument("--ignore-edge-labels", action="store_true", help="treat all edges alike")


def read_options(arguments: argparse.Namespace, *, is_query: bool = False) -> ReadOptions:
    """What the flags say about the data graph, or about the queries."""
    prefix = "query_" if is_query else ""
    return ReadOptions(
        **{name: getattr(arguments, prefix + name) for name in PER_FILE},
        encoding=arguments.encoding,
        undirected=arguments.undirected,
        ignore_edge_labels=arguments.ignore_edge_labels,
        _from_flags=True,
        _is_query=is_query,
    )


def paired_options(
    data_path: str, query_path: str, arguments: argparse.Namespace
) -> tuple[ReadOptions, ReadOptions]:
    """How to read the data graph, and how to read the queries that go with it."""
    data_options, options = read_options(arguments), read_options(arguments, is_query=True)
    if [data_path, query_path, data_options.labels, options.labels].count("-") > 1:
        raise InputError("only one file can come from standard input")
    if options.label_field is None:
        options = replace(options, label_field=data_options.label_field)
    if options.labels is not None and data_options.labels is not None:
        shared = os.path.realpath(options.labels) == os.path.realpath(data_options.labels)
        options = replace(options, _shares_labels=shared)
    return data_options, options


def read_data(path: str, arguments: argparse.Namespace) -> Graph:
    """The data graph of a command without queries."""
    return read_one(path, read_options(arguments))[1]


def read_data_and_queries(
    data_path: str, query_path: str, arguments: argparse.Namespace
) -> tuple[Graph, list[Graph]]:
    """The data graph and every query, each of which is fit to be matched."""
    data_options, options = paired_options(data_path, query_path, arguments)
    queries = read_all(query_path, options)  # First, since they are small and may be wrong.
    data_source, data = read_one(data_path, data_options)
    for number, (source, query) in enumerate(queries):
        _check_edge_labels(data_source, source)
        try:
            check_query(query)
        except InputError as error:
            which = f"query {number}: " if len(queries) > 1 else ""
            swap = "; are the arguments swapped? DATA comes first" if len(query) > len(data) else ""
            raise source.error(None, f"{which}{error}{swap}") from None
    return data, [query for _, query in queries]


def _check_edge_labels(data: Source, query: Source) -> None:
    """Each file has one kind of edge, and they must agree. Formats differ in their fillers."""
    if data.format == query.format and data.edge_label is not None and query.edge_label is not None:
        replace(query, edge_label=data.edge_label).note_edge_label(query.edge_label, None)
