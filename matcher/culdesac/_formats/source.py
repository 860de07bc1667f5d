"""The one place that turns a file into clean text, however it was packed and encoded."""

import codecs
import gzip
import os
import re
import sys
import unicodedata
import warnings
import zlib
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from culdesac._edges import Edges, Ints, canonical
from culdesac._errors import InputError, InputWarning
from culdesac._formats.options import FilePath, ReadOptions
from culdesac._graph import Graph, Origin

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
_OTHER_CONTAINERS = {
    b"PK\x03\x04": "a zip archive or a spreadsheet; unpack it, or save it as CSV",
    b"\xd0\xcf\x11\xe0": "a spreadsheet; save it as CSV",
    b"BZh91AY": "packed with bzip2; unpack it, or use gzip",
    b"\xfd7zXZ": "packed with xz; unpack it, or use gzip",
    b"\x28\xb5\x2f\xfd": "packed with zstd; unpack it, or use gzip",
}


@dataclass
class Source:
    """A file being read, as UTF-8 `text` with line feeds, and what its reader has learned.

    `vertex_lines` holds the line that first names each vertex, in formats that can be given a
    label table. `directions` has what the file says of its edges, with the first line to say it.
    """

    name: str
    options: ReadOptions
    text: bytes = field(default=b"", repr=False)
    format: str | None = None
    directions: dict[bool, int | None] = field(default_factory=dict)
    vertex_lines: list[int] = field(default_factory=list, repr=False)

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
        return canonical(
            ends, self.is_directed, label_names if self.keeps_edge_labels else (), codes
        )

    def graph(
        self, names: Sequence[Hashable], labels: Sequence[Hashable], codes: Ints, edges: Edges
    ) -> Graph:
        """A graph of this file."""
        return Graph._from_arrays(names, labels, codes, edges, Origin(self.format))


def open_source(path: FilePath, options: ReadOptions) -> Source:
    """Read all of `path`, which may be a pipe, or `-` for standard input."""
    name = os.fspath(path)
    source = Source("standard input" if name == "-" else name, options)
    try:
        raw = sys.stdin.buffer.read() if name == "-" else Path(name).read_bytes()
    except OSError as error:
        raise source.error(None, f"cannot be read: {error.strerror}") from None
    text = _as_utf8(source, _unpacked(source, raw))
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


def _unpacked(source: Source, raw: bytes) -> bytes:
    if raw.startswith(b"\x1f\x8b"):
        try:
            raw = gzip.decompress(raw)
        except (OSError, EOFError, zlib.error) as error:
            raise source.error(None, f"the gzip data is truncated or damaged: {error}") from None
    for magic, description in _OTHER_CONTAINERS.items():
        if raw.startswith(magic):
            raise source.error(None, f"the file is {description}")
    return raw


def _as_utf8(source: Source, raw: bytes) -> bytes:
    marked = _marked_encoding(raw)
    text = _recoded(source, raw, marked) if marked else raw
    if control := _CONTROL.search(text, 0, 4096):
        line = line_at(text, control.start())
        raise source.error(line, "this is binary data, not a graph in text")
    if text.isascii():
        return text
    try:
        decoded = text.decode()
    except UnicodeDecodeError as error:
        decoded = _from_code_page(source, text, line_at(text, error.start))
    return normalised(decoded).encode()


def normalised(text: str) -> str:
    """One spelling for text that looks the same, so that equal names are equal.

    Accents are composed, a no-break space is a space, and marks of no width are dropped.
    """
    spaced = text.replace("\xa0", " ").replace("\ufeff", "").replace("\u200b", "")
    return unicodedata.normalize("NFC", spaced)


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


def _from_code_page(source: Source, raw: bytes, line: int) -> str:
    if source.options.encoding is not None:
        return _recoded(source, raw, source.options.encoding).decode()
    source.warn(
        line,
        "the text is not UTF-8, so it was read as Windows-1252; for another code page, pass "
        f"for example {source.options.spell('encoding', 'cp1251')}",
    )
    # Only the offending bytes are translated, since such files are often part UTF-8.
    strays = {0xDC00 + b: bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(128, 256)}
    return raw.decode(errors="surrogateescape").translate(strays)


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
