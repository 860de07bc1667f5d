"""Flags for subcommands: those that describe graph files, and parsers of numbers."""

import argparse
import math
import os
from collections.abc import Callable
from typing import Any

from culdesac._errors import InputError
from culdesac._io.formats.options import PER_FILE, flag_of
from culdesac._io.formats.recognition import FORMATS

__all__ = ["add_file_arguments", "file_keywords", "paired_keywords", "seconds", "whole_number"]


def whole_number(minimum: int) -> Callable[[str], int]:
    """A parser of whole numbers from `minimum` up, which also takes 1e6 and 1_000_000."""

    def parse(text: str) -> int:
        digits, _, exponent = text.lower().partition("e")
        try:
            zeros = int(exponent or 0)
            if 0 <= zeros <= 100_000 and (number := int(digits + "0" * zeros)) >= minimum:
                return number
        except ValueError:
            pass
        raise argparse.ArgumentTypeError(f"expected a whole number from {minimum}, not {text!r}")

    return parse


def seconds(text: str) -> float:
    """Parse a length of time."""
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not value >= 0:
        raise argparse.ArgumentTypeError(f"expected a number of seconds, not {text!r}")
    return value


def _yes_or_no(text: str) -> bool:
    if text not in ("yes", "no"):
        raise argparse.ArgumentTypeError(f"expected yes or no, not {text!r}")
    return text == "yes"


def _columns(text: str) -> tuple[str | int, ...]:
    return tuple(int(part) if part.isdecimal() else part for part in text.split(","))


# For each per-file keyword: its placeholder, its parser and its help.
_FLAGS: dict[str, tuple[str, Callable[[str], Any], str]] = {
    "format": ("F", str, f"{', '.join(sorted(FORMATS))} (default: by content and suffix)"),
    "labels": ("FILE", str, "a table with a vertex and its label in each row"),
    "label_field": ("NAME", str, "the node attribute or column with the labels; '' for no labels"),
    "edge_label_field": ("NAME", str, "the same for edge labels"),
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
        group.add_argument("--wildcard", metavar="TEXT", help="the label that matches every label")
        group = parser.add_argument_group("reading every file")
    group.add_argument(
        "--encoding", metavar="E", help="the code page of files that are not Unicode"
    )
    group.add_argument(
        "--directed", action="store_true", help="read edges as arcs, where the file does not say"
    )
    group.add_argument("--undirected", action="store_true", help="ignore the directions of edges")
    group.add_argument("--ignore-edge-labels", action="store_true", help="treat all edges alike")
    group.add_argument(
        "--any-size", action="store_true", help="lift the limits on unpacked and declared size"
    )


def file_keywords(arguments: argparse.Namespace, *, is_query: bool = False) -> dict[str, Any]:
    """The keywords of `read_graph` that the flags give, for the data graph or for the queries."""
    given = {name: getattr(arguments, "query_" * is_query + name) for name in PER_FILE}
    given |= {"encoding": arguments.encoding, "wildcard": arguments.wildcard if is_query else None}
    switches = ("directed", "undirected", "ignore_edge_labels", "any_size")
    given |= {name: getattr(arguments, name) or None for name in switches}
    given |= {"_from_flags": True, "_is_query": is_query or None}
    return {name: value for name, value in given.items() if value is not None}


def paired_keywords(
    data_path: str, query_path: str, arguments: argparse.Namespace
) -> tuple[dict[str, Any], dict[str, Any]]:
    """How to read the data graph, and how to read the queries that go with it."""
    data, queries = file_keywords(arguments), file_keywords(arguments, is_query=True)
    if [data_path, query_path, data.get("labels"), queries.get("labels")].count("-") > 1:
        raise InputError("only one file can come from standard input")
    for name in data.keys() & {"label_field", "edge_label_field"}:
        queries.setdefault(name, data[name])
    if "labels" in data and "labels" in queries:
        is_shared = os.path.realpath(queries["labels"]) == os.path.realpath(data["labels"])
        queries |= {"_shares_labels": True} if is_shared else {}
    return data, queries
