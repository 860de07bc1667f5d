"""A query set as a file: `.graph` text under a line that says how it was made."""

from itertools import chain

from culdesac import Graph
from culdesac._formats import records
from culdesac._formats.options import FilePath
from culdesac._formats.target import write_files
from culdesac_bench.queries.generate import cut_queries
from culdesac_bench.queries.text import query_text


def write_query_set(
    data: Graph, size: int, count: int, seed: int, kind: str, *, target: FilePath
) -> None:
    """Write what `generate_queries` yields to `target`; `-` is standard output.

    The first line leaves out `count`, so that a smaller set is a prefix of a larger one.
    """
    cuts = cut_queries(data, size, count, seed, kind)
    labels = data._label_names if data._is_labelled else ()
    fields = [f" {records._word(str(label))}".encode() for label in labels]
    version = f"{records.QUERY_SET_MARK} {records.QUERY_SET_VERSION}"
    header = f"{version} kind={kind} size={size} seed={seed}\n"
    write_files((target, chain([header], (query_text(fields, *cut) for cut in cuts))))
