"""`culdesac info`: how a file was read, a row per fact."""

import argparse
from collections.abc import Hashable, Iterator, Sequence

import numpy as np

from culdesac._edges import Ints
from culdesac._errors import listed
from culdesac._io.formats.options import ReadOptions
from culdesac._io.formats.reading import read_pack
from culdesac._pack import Pack
from culdesac.cli._output import print_row
from culdesac.cli.flags import add_file_arguments, file_keywords


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a file or a folder; - is standard input")
    add_file_arguments(parser, queries=False)


def execute(arguments: argparse.Namespace) -> int:
    sources, pack = read_pack(arguments.file, ReadOptions(**file_keywords(arguments)))
    notes = [{"format": str(source.format), **source.notes} for source in sources]
    print_row("property", "value")
    for name in dict.fromkeys(name for each in notes for name in each):
        print_row(name, "; ".join(dict.fromkeys(each[name] for each in notes if name in each)))
    for name, value in _facts(pack):
        print_row(name, value)
    return 0


def _facts(pack: Pack) -> Iterator[tuple[str, object]]:
    """The sizes are sums over all graphs, after repeated edges are merged."""
    edges = pack.all_edges()
    yield "graphs", len(pack)
    yield "direction", "directed" if pack.directed else "undirected"
    yield "vertices", len(pack.label_codes)
    yield "edges", len(edges.ends)
    yield "loops", len(edges.loops)
    yield "labels", _labels(pack.label_names, pack.label_codes)
    yield "edge labels", _labels(pack.edge_label_names, pack.edge_codes)
    for names in pack.vertices[:1]:
        yield "first vertices", listed(names)


def _labels(names: Sequence[Hashable], codes: Ints) -> str:
    """How many there are, and the most frequent."""
    order = np.argsort(-np.bincount(codes, minlength=len(names)), kind="stable")
    used = [names[code] for code in order if names[code] is not None]
    return f"{len(used)} ({listed(used)})" if used else "none"
