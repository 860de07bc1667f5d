"""The formats, and how to tell which one a file is in."""

import os
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import PurePath

from culdesac._errors import InputError
from culdesac._formats import edges, gfu, gml, graphml, records, sif
from culdesac._formats.options import FilePath
from culdesac._formats.source import Source
from culdesac._graph import Graph


@dataclass(frozen=True)
class Format:
    """How to read and write one format, and what it can hold."""

    suffixes: tuple[str, ...]
    read: Callable[[Source], list[Graph]]
    write: Callable[[Graph], Iterable[str]]
    holds_many: bool = False
    holds_names: bool = True
    holds_labels: bool = True
    holds_isolated: bool = True


DELIMITERS = {"csv": ",", "tsv": "\t", "edges": " "}


def _edge_table(name: str, *suffixes: str) -> Format:
    write = partial(edges.write, delimiter=DELIMITERS[name])
    return Format(suffixes, edges.read, write, holds_labels=False, holds_isolated=False)


FORMATS = {
    "graph": Format((".graph", ".igraph"), records.read, records.write, holds_many=True),
    "gfu": Format((".gfu", ".gfd"), gfu.read, gfu.write, holds_many=True, holds_names=False),
    "csv": _edge_table("csv", ".csv"),
    "tsv": _edge_table("tsv", ".tsv", ".tab"),
    "edges": _edge_table("edges", ".edges", ".edgelist", ".el", ".txt"),
    "sif": Format((".sif",), sif.read, sif.write, holds_labels=False),
    "graphml": Format((".graphml",), graphml.read, graphml.write),
    "gml": Format((".gml",), gml.read, gml.write),
}

_COMMENTS = rb"(?:[ \t]*(?:[#%].*)?\n)*+"
_SIGNS = {
    "graphml": rb"\A\s*<[?!g]",
    "gml": rb"^\s*graph\s*\[",
    "graph": (
        rb"\A\s*%b|\At[ \t]+\w+[ \t]+\d+\s*\Z|^[ \t]*t[ \t,;]+(?:#.*|\w+[ \t,;]+\d+)[ \t,;]*\n%b"
        rb"[ \t]*v[ \t,;]|\A%bv[ \t]+\d+[ \t]+\S+.*\n%b[ve][ \t]+\d"
    )
    % (records.QUERY_SET_MARK.encode(), _COMMENTS, _COMMENTS, _COMMENTS),
    "gfu": rb"\A\s*#.*\n%b[ \t]*\d+[ \t]*\n%b[ \t]*\S+[ \t]*$" % (_COMMENTS, _COMMENTS),
}
_FOREIGN_SIGNS = {
    "JSON": rb"\A\s*[\[{]\s*[\"\[{]",
    "DOT": rb"\A\s*(?:strict\s+)?(?:di)?graph\b[^\n]*\{",
    "Pajek": rb"(?i)^\*vertices\b",
    "Matrix Market": rb"\A%%MatrixMarket",
    "DIMACS": rb"^p[ \t]+\w+[ \t]+\d+[ \t]+\d+\s*\n[aen][ \t]",
}
_SNIFFED_BYTES = 1 << 14


def format_by_name(name: str) -> str:
    """Check the name of a format."""
    if name not in FORMATS:
        raise InputError(f"unknown format {name!r}; valid formats: {', '.join(FORMATS)}")
    return name


def format_by_suffix(path: FilePath) -> str | None:
    """The format that a file's name stands for."""
    suffix = PurePath(os.fspath(path).lower().removesuffix(".gz")).suffix
    return next((name for name, known in FORMATS.items() if suffix in known.suffixes), None)


def format_of(source: Source) -> str:
    """The format the user named, or else that of the suffix, or else that of the content.

    Anything at all is saved as .txt, so the content also decides for the suffixes of edge tables.
    """
    if source.options.format is not None:
        return format_by_name(source.options.format)
    named = format_by_suffix(source.name)
    if named is not None and named not in DELIMITERS:
        return named
    start = source.text[:_SNIFFED_BYTES]
    for name, sign in _SIGNS.items():
        if re.search(sign, start, re.MULTILINE):
            return name
    for name, sign in _FOREIGN_SIGNS.items():
        if re.search(sign, start, re.MULTILINE):
            raise source.error(1, f"this looks like {name}; valid formats: {', '.join(FORMATS)}")
    return named or "edges"
