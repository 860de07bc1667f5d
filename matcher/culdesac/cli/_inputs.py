"""What `match`, `count` and `search` share: their flags, and reading their graphs and pins."""

import argparse
import os
from collections.abc import Callable, Hashable, Sequence, Sized
from itertools import chain
from typing import Any, TypeVar

import numpy as np

from culdesac._algorithm import Where
from culdesac._arguments import checked_graphs
from culdesac._conditions import by_position, with_conditions
from culdesac._errors import InputError, near
from culdesac._features import check_size
from culdesac._graph import Graph
from culdesac._io.formats.options import ReadOptions
from culdesac._io.formats.reading import read_all, read_one
from culdesac._request import Request, checked_request
from culdesac.cli import MEANING
from culdesac.cli._conditions import add_condition_arguments, forbidden, masks, relabelled
from culdesac.cli.flags import (
    add_file_arguments,
    file_keywords,
    paired_keywords,
    seconds,
    whole_number,
)

Data = TypeVar("Data", bound=Sized)


def add_search_arguments(
    parser: argparse.ArgumentParser, threads: str, found: str = "embeddings"
) -> None:
    """Add the flags of a request and of its files, and say what a match is. `threads` is help."""
    parser.description = f"{parser.description} {MEANING}"
    parser.add_argument(
        "--induced", action="store_true", help="allow no data edges beyond those of the query"
    )
    parser.add_argument(
        "--unique", action="store_true", help="take one embedding for each distinct copy"
    )
    parser.add_argument(
        "--pin",
        metavar="Q=D",
        action="append",
        default=[],
        help="map query vertex Q to data vertex D; repeat it to pin others, or to allow several",
    )
    add_condition_arguments(parser)
    parser.add_argument(
        "--limit", metavar="N", type=whole_number(0), help=f"stop a query at N {found}"
    )
    parser.add_argument(
        "--timeout", metavar="S", type=seconds, help="stop a query after S seconds of search"
    )
    parser.add_argument("--threads", metavar="N", type=whole_number(1), help=threads)
    add_file_arguments(parser, queries=True)


def add_size_arguments(parser: argparse.ArgumentParser, size: str) -> None:
    """Add the arguments of a command that counts all patterns of a size. `size` is help."""
    parser.add_argument("data", metavar="DATA", help="the graph; - is standard input")
    parser.add_argument("size", metavar="SIZE", type=whole_number(0), help=size)
    parser.add_argument("--timeout", metavar="S", type=seconds, help="give up after S seconds")
    parser.add_argument(
        "--threads", metavar="N", type=whole_number(1), help="default: each available core"
    )
    add_file_arguments(parser, queries=False)


def read_alone(arguments: argparse.Namespace) -> tuple[Graph, dict[str, Any]]:
    """The graph of such a command, and the keywords for its function."""
    keywords = {"timeout": arguments.timeout, "threads": arguments.threads or available_cores()}
    return read_graph(arguments.data, ReadOptions(**file_keywords(arguments))), keywords


def add_seed_argument(parser: argparse.ArgumentParser, flag: str) -> None:
    parser.add_argument(
        "--seed", metavar="N", type=whole_number(0), help=f"of the random choices of {flag}"
    )


def refuse_with(flag: str, arguments: argparse.Namespace, *names: str) -> None:
    """Raise if any of the flags `names` was given beside `flag`."""
    for name in names:
        value = getattr(arguments, name)
        if value is not None and value is not False and value != []:
            raise InputError(f"--{name} cannot be used {flag}")


def only_query(queries: list[Graph], path: str, advice: str) -> Graph:
    if len(queries) != 1:
        raise InputError(f"{path}: expected one query, but found {len(queries):,}; {advice}")
    return queries[0]


def query_vertex(query: Graph, flag: str, text: str) -> int:
    """The position of the vertex that a flag names."""
    if (name := _vertex([query.vertices], text)) is None:
        hint = near(text, map(str, query.vertices))
        raise InputError(f"{flag}: the query has no vertex {text!r}{hint}")
    return query.vertices.index(name)


def request_of(flags: argparse.Namespace, threads: int, where: Where | None = None) -> Request:
    return checked_request(flags.induced, flags.limit, flags.timeout, where, flags.unique, threads)


def checked_search(
    data: Graph, query: Graph, arguments: argparse.Namespace, threads: int
) -> tuple[Graph, Graph, Request]:
    """Both graphs as a matcher takes them, and what the flags ask of it."""
    data, query = checked_graphs(data, relabelled(query, arguments))
    of_vertices, of_edges = masks(data, query, arguments)
    where = dict(by_position(data, query, of_vertices) or {})
    pins = by_position(data, query, pinned([data.vertices], query, arguments.pin)) or {}
    where |= {at: np.intersect1d(own, where.get(at, own)) for at, own in pins.items()}
    query = with_conditions(data, query, of_edges, forbidden(query, arguments), arguments.induced)
    return data, query, request_of(arguments, threads, where or None)


def read_graph(path: str, options: ReadOptions) -> Graph:
    return read_one(path, options)[1]


def read_with_queries(
    read: Callable[[str, ReadOptions], Data],
    data_path: str,
    query_path: str,
    arguments: argparse.Namespace,
) -> tuple[Data, list[Graph]]:
    """What `read` makes of the data, and every query, each small enough to be matched."""
    for_data, for_queries = paired_keywords(data_path, query_path, arguments)
    # The queries come first, since they are small and may be wrong.
    queries = read_all(query_path, ReadOptions(**for_queries))
    tests_columns = bool(arguments.where or arguments.where_edge)
    data = read(data_path, ReadOptions(**for_data, _keeps_columns=tests_columns))
    for number, (source, query) in enumerate(queries):
        try:
            check_size(query, data, "; are the arguments swapped? DATA comes first")
        except InputError as error:
            which = f"query {number}: " if len(queries) > 1 else ""
            raise source.error(None, f"{which}{error}") from None
    return data, [query for _, query in queries]


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def pinned(
    data: Sequence[Sequence[Hashable]], query: Graph, pins: list[str]
) -> dict[object, list[object]]:
    """`where` for these values of --pin, given the vertices of each data graph.

    A name may itself hold an equals sign.
    """
    where: dict[object, list[object]] = {}
    for pin in pins:
        splits = [(pin[:at], pin[at + 1 :]) for at, mark in enumerate(pin) if mark == "="]
        if not splits:
            raise InputError(f"--pin takes QUERY_VERTEX=DATA_VERTEX, not {pin!r}")
        found = [(_vertex([query.vertices], left), _vertex(data, right)) for left, right in splits]
        vertex, image = next((pair for pair in found if None not in pair), found[0])
        if vertex is None or image is None:
            role, name = ("query", splits[0][0]) if vertex is None else ("data graph", splits[0][1])
            names = map(str, query.vertices if vertex is None else chain(*data))
            raise InputError(f"--pin {pin}: the {role} has no vertex {name!r}{near(name, names)}")
        where.setdefault(vertex, []).append(image)
    return where


def _vertex(graphs: Sequence[Sequence[Hashable]], text: str) -> object:
    """The vertex that a file spelt `text`, or None."""
    is_number = text.isascii() and text.isdecimal() and str(int(text)) == text
    for names in graphs:
        if is_number and int(text) in names:
            return int(text)
        if not isinstance(names, range) and text in names:
            return text
    return None
