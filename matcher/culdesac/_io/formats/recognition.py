"""The formats, and how to tell which one a file is in."""

import os
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import PurePath

from culdesac._errors import InputError
from culdesac._graph import Graph
from culdesac._io.formats import (
    declared,
    dot,
    edge_index,
    edge_tables,
    gexf,
    gfu,
    gml,
    graph6,
    graphml,
    lists,
    matrices,
    molecules,
    nodelink,
    npy,
    ntriples,
    pajek,
    peregrine,
    records,
    sif,
    tu,
    vf3,
)
from culdesac._io.formats.brackets import unbracket
from culdesac._io.formats.options import FilePath
from culdesac._io.formats.source import Source, line_at


@dataclass(frozen=True)
class Format:
    """How to tell, read and write one format, and what it can hold.

    A format shows by a `mark` near the start of the file, or else its whole shape `fits`.
    """

    suffixes: str
    read: Callable[[Source], Iterable[Graph]]
    write: Callable[[Graph], Iterable[str]] | None = None
    mark: bytes | None = None
    fits: Callable[[Source], bool] | None = None
    holds_many: bool = False
    holds_names: bool = True
    holds_labels: bool = True
    holds_isolated: bool = True


DELIMITERS = {"csv": ",", "tsv": "\t", "edges": " "}


def _edge_table(name: str, suffixes: str, fits: Callable[[Source], bool] | None = None) -> Format:
    read, write = edge_tables.read, partial(edge_tables.write, delimiter=DELIMITERS[name])
    return Format(suffixes, read, write, fits=fits, holds_labels=False, holds_isolated=False)


_COMMENTS = rb"(?:[ \t]*(?:[#%].*)?\n)*+"
_RECORDS = (
    rb"\A\s*%b|\At[ \t]+\w+[ \t]+\d+\s*\Z|^[ \t]*t[ \t,;]+(?:#.*|\w+[ \t,;]+\d+)[ \t,;]*\n%b"
    rb"[ \t]*v[ \t,;]|\A%bv[ \t]+\d+[ \t]+\S+.*\n%b[ve][ \t]+\d"
) % (records.QUERY_SET_MARK.encode(), _COMMENTS, _COMMENTS, _COMMENTS)
_GFU = rb"\A(?!#.*\n# GMT )\s*#.*\n%b[ \t]*\d+[ \t]*\n%b[ \t]*\S+[ \t]*$" % (_COMMENTS, _COMMENTS)
_DIMACS = (
    rb"\A(?:[ \t]*(?:[c#%].*)?\n)*+[ \t]*p[ \t]+"
    rb"(?:edges?|col|clq|sp|max|min|asn|mat|tw|td|tdp|ds|cep|graph)[ \t]+\d+[ \t]+\d+\s*$"
)
_DOT = (
    rb"(?i)\A(?:\s+|(?:#|//).*|/\*(?s:.*?)\*/)*+(?:strict\s+)?(?:di)?graph"
    rb'(?:\s+(?:[^\s{"]+|"[^"]*"))?\s*(?://.*\s*)?\{'
)
_MOLFILE = rb"\A(?:.*\n){3}[ \d]{6}.*V[23]000[ \t]*$|^M  END[ \t]*$"

# Where several shapes fit a file and its suffix does not choose, the first is read.
FORMATS = {
    "gexf": Format(".gexf", gexf.read, mark=rb"\A\s*(?:<[?!][^>]*>\s*)*<gexf\b"),
    "graphml": Format(".graphml", graphml.read, graphml.write, rb"\A\s*<(?:[?!]|(?:\w+:)?graph)"),
    "json": Format(".json .cyjs .cx .cx2", nodelink.read, mark=rb'\A\s*(?:\{\s*["}]|\[\s*\{\s*")'),
    "mtx": Format(".mtx .mm", matrices.read_market, mark=rb"(?i)\A\s*%%?MatrixMarket"),
    "ntriples": Format(".nt .nq", ntriples.read, mark=ntriples.MARK),
    "dot": Format(".dot .gv", dot.read, mark=_DOT),
    "sdf": Format(".sdf .sd .mol", molecules.read_sdf, mark=_MOLFILE),
    "gml": Format(".gml", gml.read, gml.write, rb"^\s*graph\s*\["),
    "pajek": Format(".net .paj", pajek.read, mark=rb"(?i)^[ \t]*\*vertices\b"),
    "dimacs": Format(".dimacs .clq .col .gr", declared.read_dimacs, mark=_DIMACS),
    "graph": Format(".graph .igraph", records.read, records.write, _RECORDS, holds_many=True),
    "gfu": Format(
        ".gfu .gfd .geu .ged", gfu.read, gfu.write, _GFU, holds_many=True, holds_names=False
    ),
    "graph6": Format(".g6 .s6", graph6.read, mark=rb"\A>>(?:graph|sparse)6<<", fits=graph6.fits),
    "smiles": Format(".smi .smiles .ism", molecules.read_smiles, fits=molecules.smiles_fit),
    "vf3": Format(".grf", vf3.read, fits=vf3.fits),
    "lad": Format(".lad", lists.read_lad, fits=lists.lad_fits),
    "metis": Format(".metis .graph", lists.read_metis, fits=lists.metis_fits),
    "glasgow": Format("", declared.read_glasgow, fits=declared.glasgow_fits),
    "csv": _edge_table("csv", ".csv"),
    "tsv": _edge_table("tsv", ".tsv .tab"),
    "edges": _edge_table("edges", ".edges .edgelist .el .txt", edge_tables.fits),
    "matrix": Format(".mat .matrix", matrices.read, fits=matrices.fits),
    "sif": Format(".sif", sif.read, sif.write, fits=sif.fits, holds_labels=False),
    "adjlist": Format(".adjlist .adj", lists.read_adjlist, fits=lists.adjlist_fits),
    "edge_index": Format("", edge_index.read, fits=edge_index.fits),
    "peregrine": Format("", peregrine.read, fits=peregrine.fits),
    "entries": Format("", edge_tables.read),
    "npy": Format("", npy.read),
    "tu": Format("", tu.read),
}
WRITTEN = {name: known.write for name, known in FORMATS.items() if known.write}

_FOREIGN_MARKS = {
    "UCINET's DL": rb"(?i)\A\s*dl[\s,]+n[a-z]?\s*=",
    "GDF": rb"\Anodedef>",
    "VNA": rb"(?i)^\*(?:node|tie) data\b",
    "LEDA": rb"^LEDA\.GRAPH",
    "TGF": rb"\A(?:\d+ [^\d\n].*\n)+#\n\d+ \d+",
    "LGL": rb"\A# \S+\n(?:[^#\s]\S* [-+.\deE]+\n)+# \S+\n(?:[^#\s]\S* [-+.\deE]+\n|# )",
    "Turtle": rb"^(?:@prefix|PREFIX)\s+\w*:\s*<",
    "XML of another kind": rb"\A\s*<[\w:]+\s+xmlns",
    "digraph6": rb"\A>>digraph6<<",
}
# A motif of DotMotif's: arrows, and then an absent edge or a condition.
_ARROW = re.compile(rb"(?m)^[ \t]*\w+[ \t]*[-!][>|+~][ \t]*\w")
_CONDITION = re.compile(
    rb"(?m)^[ \t]*\w+[ \t]*(?:![>|+~]|===|[.\[]\S+[ \t]+(?:[=!<>]=?|!?in|!?contains)[ \t]"
    rb"|-[>|+~][ \t]*\w+[ \t]*\[\w+[ \t]*[=!<>]).*"
)
# No edge table has the suffixes of these.
_STRICT = ("lad", "metis", "graph6", "gexf", "json", "ntriples", "dot", "sdf")
_SNIFFED_BYTES = 1 << 14


def format_by_name(name: str, known: Iterable[str] = FORMATS) -> str:
    """Check the name of a format."""
    if name not in known:
        raise InputError(f"unknown format {name!r}; valid formats: {', '.join(sorted(known))}")
    return name


def format_to_write(path: FilePath) -> str | None:
    """The format that a file's name stands for."""
    suffix = PurePath(os.fspath(path).lower().removesuffix(".gz")).suffix
    return next((name for name in WRITTEN if suffix in FORMATS[name].suffixes.split()), None)


def format_of(source: Source) -> str:
    """The format that the user named, or else the one that the content shows.

    Anything at all is saved as .txt, .net or .graph, so a suffix mostly settles ties.
    """
    name = source.options.format
    if name is not None:
        if FORMATS[format_by_name(name)].mark is None and name not in ("npy", "smiles"):
            unbracket(source)
        return name
    named = [name for name, known in FORMATS.items() if source.suffix in known.suffixes.split()]
    start = source.text[:_SNIFFED_BYTES]
    if edge_tables.OWN_HEADER.match(start) and named[:1] != ["sif"]:
        return next((name for name in named if name in DELIMITERS), "edges")
    marked = [n for n, f in FORMATS.items() if f.mark and re.search(f.mark, start, re.MULTILINE)]
    if named == ["sif"]:  # Its free text can look like the weaker marks.
        marked = [name for name in marked if name not in ("gml", "graph", "gfu")]
    if marked:
        return next((name for name in marked[1:] if name in named and name != "graphml"), marked[0])
    for name, mark in _FOREIGN_MARKS.items():
        if re.search(mark, start, re.MULTILINE):
            advice = "save it as N-Triples" if name == "Turtle" else "save it as GraphML"
            raise source.error(1, f"this looks like {name}, which cannot be read; {advice}")
    if named != ["sif"] and _ARROW.search(start) and (condition := _CONDITION.search(start)):
        raise source.error(
            line_at(start, condition.start()),
            f"{condition[0].decode(errors='ignore').strip()[:60]!r} is a condition of a motif, "
            "which cannot be read; a file can only list the edges that must be there",
        )
    if named and named[0] in ("graphml", "gml", "gfu", "smiles"):
        return named[0]
    return _by_shape(source, named)


def _by_shape(source: Source, named: list[str]) -> str:
    options = source.options
    named = [] if unbracket(source) else named
    fallback = next((name for name in named if name in WRITTEN), "edges")
    shapes = list(FORMATS)
    if fallback in ("graph", "sif"):
        shapes = ["graph6", "vf3", "lad", "metis", "matrix", "peregrine"]
    elif options.columns is not None or options.edge_label_field or options.header is not None:
        shapes = ["matrix"] if options.header and options.columns is None else []
    fitting = [name for name in shapes if _fits(source, name)]
    if not fitting:
        # A file that does not fit its suffix may be a damaged one, whose reader can say where.
        return next((name for name in named[:1] if name in _STRICT), fallback)
    if fitting[0] in ("smiles", "vf3"):  # These do not fit by chance.
        return fitting[0]
    chosen = next((name for name in fitting if name in named and name != "edges"), fitting[0])
    if fitting[1:] and (fitting[0] not in named or fitting[0] == "edges"):
        ours, other = (options.spell("format", n) for n in sorted(fitting, key=chosen.__ne__)[:2])
        source.warn(None, f"read as {chosen}; pass {ours} to confirm it, or else {other}")
    return fallback if chosen == "edges" else chosen


def _fits(source: Source, name: str) -> bool:
    try:
        return (fits := FORMATS[name].fits) is not None and fits(source)
    except InputError:  # It is no table at all, which the reader will say if it matters.
        return False
