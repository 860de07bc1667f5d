"""The one place that turns a file into clean text, however it was compressed and encoded."""

import codecs
import os
import re
import warnings
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import PurePath
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike

from culdesac._columns import Columns, Given, Makers
from culdesac._edges import Edges, Ints, canonical
from culdesac._errors import InputError, InputWarning
from culdesac._graph import Graph, Origin
from culdesac._io.columns.cells import normalised
from culdesac._io.formats.containers import COMPRESSED_SUFFIX, EDGE_SHEETS, unpacked
from culdesac._io.formats.cutter import Lines
from culdesac._io.formats.limits import Limits
from culdesac._io.formats.options import FilePath, ReadOptions
from culdesac._io.notation import notation_of
from culdesac._labels import coded, no_labels

# The mark of little-endian UTF-32 starts with that of UTF-16, so it comes first.
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED_ENCODING = re.compile(rb"""<\?xml[^>]*encoding=["']([\w.-]+)""")
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_CODE_FENCE = re.compile(rb"^```\w*$", re.MULTILINE)  # Pasted from Markdown.
_PIECE_BYTES = 1 << 22

T = TypeVar("T")


@dataclass
class Source:
    """A file being read, as UTF-8 `text` with line feeds, and what its reader has learned.

    `vertex_lines` holds the line that first names each vertex, in formats that can be given a
    label table. `directions` has what the file says of its edges, with the first line to say it.
    `notes` says how it was read, for `culdesac info`, and `position` how far. `unused` has the
    attributes that the graph being read leaves out. If the options keep columns, its reader puts
    them in `vertex_data` and `edge_data`.
    """

    name: str
    options: ReadOptions
    text: bytes = field(default=b"", repr=False)
    format: str | None = None
    directions: dict[bool, int | None] = field(default_factory=dict)
    vertex_lines: Sequence[int] = field(default=(), repr=False)
    notes: dict[str, str] = field(default_factory=dict)
    position: Callable[[], int] = field(default=int, repr=False)
    unused: Origin = field(default=Origin(), repr=False)
    vertex_data: Makers = field(default_factory=dict, repr=False)
    edge_data: Makers = field(default_factory=dict, repr=False)
    _given: Given | None = field(default=None, repr=False)
    limits: Limits = field(default_factory=Limits, repr=False)
    _known: dict[Callable[["Source"], object], Any] = field(default_factory=dict, repr=False)

    @property
    def suffix(self) -> str:
        return PurePath(COMPRESSED_SUFFIX.sub("", self.name)).suffix.lower()

    def once(self, work: Callable[["Source"], T]) -> T:
        """`work(self)`, done once for both telling the format and reading it."""
        if work not in self._known:
            self._known[work] = work(self)
        return cast(T, self._known[work])

    def passes(self, work: Callable[["Source"], object]) -> bool:
        """Whether `work` gives a result other than None, and does not refuse the file."""
        try:
            return self.once(work) is not None
        except InputError:
            return False

    def replace_text(self, text: bytes) -> None:
        """Go on with another text, or with none to free the memory."""
        self.text, self.position = text, partial(len, text)
        self._known.clear()

    def lines(self) -> Lines:
        """The numbered lines of the text, which `position` then follows."""
        lines = Lines(self.text)
        self.position = lambda: lines.offset
        return lines

    def checked_count(self, line: int | None, vertices: int) -> int:
        """A declared number of vertices, unless it would only exhaust the memory."""
        with self.at(line):
            return self.limits.declared(vertices)

    @contextmanager
    def at(self, line: int | None) -> Iterator[None]:
        """Make the errors of code that knows no file point at a line, or at the whole file."""
        try:
            yield
        except InputError as error:
            raise self.error(line, str(error)) from None

    def error(self, line: int | None, message: str) -> InputError:
        """An error that points at a line, or at the whole file."""
        return InputError(self._located(line, message))

    def warn(self, line: int | None, message: str) -> None:
        """Warn about a line, or about the whole file."""
        warnings.warn(self._located(line, message), InputWarning, 2)

    def _located(self, line: int | None, message: str) -> str:
        return f"{self.name}: {message}" if line is None else f"{self.name}:{line}: {message}"

    def note_direction(self, is_directed: bool, line: int | None) -> None:
        """Record that the file marks an edge as an arc, or as undirected. It may not do both."""
        self.directions.setdefault(is_directed, line)
        if len(self.directions) > 1 and not self.options.undirected:
            raise self.error(
                line,
                "the graph has both directed and undirected edges; to ignore directions, pass "
                f"{self.options.spell('undirected')}",
            )

    @property
    def is_directed(self) -> bool:
        """Whether to read arcs. The option `directed` decides for a file that does not say."""
        marked = next(iter(self.directions), self.options.directed)
        return marked and not self.options.undirected

    @property
    def keeps_edge_labels(self) -> bool:
        return not (self.options.ignore_edge_labels or self.options.edge_label_field == "")

    def edges(self, ends: Ints, label_names: Sequence[Hashable], codes: Ints | None) -> Edges:
        """The edges as the file lists them, under the user's options."""
        if self.options._keeps_columns:
            self._given = Given(np.ascontiguousarray(ends), codes)
        return canonical(
            ends, self.is_directed, label_names if self.keeps_edge_labels else (), codes
        )

    def origins(self, names: Iterable[str | None]) -> list[Origin]:
        """Those of this file's graphs, which have these names."""
        notation, unused = notation_of(str(self.format)), self.unused
        nodes = () if self.options.label_field == "" else unused.node_attributes
        edges = unused.edge_attributes if self.keeps_edge_labels else ()
        return [Origin(notation, nodes, edges, name, unused.unusable) for name in names]

    def ignore_weights(self, weights: ArrayLike) -> None:
        """Note that the edges have weights, which no option makes labels of."""
        if (np.asarray(weights) != 1).any():
            self.unused = Origin(edge_attributes=("weight",), unusable=("weight",))

    def keep_weights(self, weights: ArrayLike) -> None:
        """The same for a weight of each edge, in their order."""
        self.ignore_weights(weights)
        if self.options._keeps_columns:
            self.edge_data = {"weight": partial(np.array, weights)}

    def graph(
        self,
        names: Sequence[Hashable],
        labels: Sequence[Hashable],
        codes: Ints,
        edges: Edges,
        name: str | None = None,
    ) -> Graph:
        """A graph of this file."""
        graph = Graph._from_arrays(names, labels, codes, edges, *self.origins([name]))
        if self._given:
            graph._given = Given(
                *self._given[:2], Columns(self.vertex_data), Columns(self.edge_data)
            )
        return graph

    def graph_of_lists(
        self,
        names: Sequence[Hashable],
        ends: Ints | Sequence[int],
        labels: Sequence[Hashable] | None = None,
        edge_labels: Sequence[Hashable] = (),
        name: str | None = None,
    ) -> Graph:
        """A graph of this file, from the positions of its edges' ends and plain lists of labels."""
        edges = self.edges(np.asarray(ends, np.int32).reshape(-1, 2), *coded(edge_labels))
        return self.graph(names, *(coded(labels) if labels else no_labels(len(names))), edges, name)


@contextmanager
def parsing(source: Source, locate: Callable[[str], int | None] = lambda _: None) -> Iterator[None]:
    """Turn a library's failure into one line. `locate` finds the line that a message means."""
    try:
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            yield
    except MemoryError:
        raise
    except RecursionError:
        raise source.error(None, "its parts are nested too deeply") from None
    except Exception as error:  # On damaged files, parsers raise errors of nearly every type.
        message = " ".join(str(error).split())[:200]
        raise source.error(locate(message), f"not valid {source.format}: {message}") from None


def open_source(path: FilePath, options: ReadOptions, sheets: str = EDGE_SHEETS) -> Source:
    """Read all of `path`, which may be a pipe, or `-` for standard input."""
    name = os.fspath(path)
    source = Source("standard input" if name == "-" else name, options)
    try:
        text = options._snapshot.read(name)
        source.limits = Limits(len(text), options)
        text, kind = unpacked(text, source.limits, sheets, partial(source.warn, None))
    except OSError as error:
        raise source.error(None, f"cannot be read: {error.strerror}") from None
    except InputError as error:
        raise source.error(None, str(error)) from None
    if kind == "npy":  # the one format that is no text
        source.text, source.options = text, replace(options, format=kind)
        return source
    if kind == "parquet":
        source.options = replace(options, header=True, delimiter=",")
    text = _as_utf8(source, text)
    if b"\r" in text:
        text = text.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if (zero := text.find(b"\0")) >= 0:
        raise source.error(line_at(text, zero), "this is binary data, not a graph in text")
    if b"`" in text:
        text = _CODE_FENCE.sub(b"", text)
    if not text or text.isspace():
        raise source.error(1, "the file is empty")
    source.text = text.removesuffix(b"\x1a")  # DOS ended files so.
    return source


def _as_utf8(source: Source, raw: bytes) -> bytes:
    marked = _marked_encoding(raw)
    text = _recoded(source, raw, marked) if marked else raw
    if control := _CONTROL.search(text, 0, 4096):
        line = line_at(text, control.start())
        raise source.error(line, "this is binary data, not a graph in text")
    if text.isascii():
        return text
    try:
        if all(normalised(piece) == piece for piece in _decoded_pieces(text)):
            return text
        decoded = text.decode()
    except UnicodeDecodeError:
        decoded = _from_code_page(source, text)
    return normalised(decoded).encode()


def _decoded_pieces(text: bytes) -> Iterator[str]:
    """Runs of whole lines, so that a large file is not held twice."""
    start = 0
    while start < len(text):
        end = text.find(b"\n", start + _PIECE_BYTES) + 1 or len(text)
        yield text[start:end].decode()
        start = end


def _marked_encoding(raw: bytes) -> str | None:
    """The encoding that the file itself gives away, if any."""
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return encoding
    if declared := _DECLARED_ENCODING.match(raw):
        name = declared[1].decode().lower()
        return None if name.startswith("utf") else name
    # Without a mark, UTF-16 shows in the zero half of each ASCII character.
    even, odd = raw[0:512:2], raw[1:512:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 and letters.count(0) < len(letters) / 8:
            return encoding
    return None


def _from_code_page(source: Source, raw: bytes) -> str:
    if source.options.encoding is not None:
        return _recoded(source, raw, source.options.encoding).decode()
    escaped = raw.decode(errors="surrogateescape")
    source.warn(
        re.split("[\udc80-\udcff]", escaped, maxsplit=1)[0].count("\n") + 1,
        "the text is not UTF-8, so it was read as Windows-1252; for another code page, pass "
        f"for example {source.options.spell('encoding', 'cp1251')}",
    )
    # Only the offending bytes are translated, since such files are often part UTF-8.
    strays = {0xDC00 + b: bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(128, 256)}
    return escaped.translate(strays)


def _recoded(source: Source, raw: bytes, encoding: str) -> bytes:
    try:
        return raw.decode(encoding).encode()
    except UnicodeDecodeError as error:
        line = raw[: error.start].decode(encoding, "ignore").count("\n") + 1
        raise source.error(
            line,
            f"the text is not valid {encoding}; if the file is whole, name its code page, "
            f"for example {source.options.spell('encoding', 'cp437')}",
        ) from None
    except (LookupError, ValueError):
        raise source.error(None, f"unknown text encoding {encoding!r}") from None


def line_at(text: bytes, offset: int) -> int:
    """The number of the line that holds the byte at `offset`."""
    return text.count(b"\n", 0, offset) + 1
