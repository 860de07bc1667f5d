"""Delimited text: find its delimiter once, and give its rows of cells, which stay text."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property, partial
from itertools import dropwhile, islice

from culdesac._io.formats.cutter import Lines, RowPattern, Splitter, UnclosedQuote
from culdesac._io.formats.source import Source
from culdesac._io.formats.target import checked_text

Row = tuple[int, list[str]]  # A line number and the cells there.

SPACES = " "
_ROWS_AT_ONCE = 1 << 16
SAMPLE_ROWS = 200
_SPREAD_PIECES, _PIECE_BYTES = 32, 1 << 13

_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": SPACES}
_NO_ROW = re.compile(r"\s*(?:#|%|//|\Z)")
_TRAILING_COMMENT = re.compile(r"\s#\s.*", re.DOTALL)
_EXCEL_HINT = re.compile(r'(?i)"?sep=(.)"?[ \t]*\n')
_COMMENT_OR_QUOTED = re.compile(r'^[ \t]*(?:#|%|//).*|(?<![^\s,;|])("[^"]*")+', re.MULTILINE)
_SCORES = re.compile(r"^(\s*[^;\s]+[;\s]+[^;\s]+)(?:[;\s]+(?:-?\d+,\d[\d.eE+%-]*|\{.*\}))+\s*$")
_NEEDS_QUOTES = re.compile(r'[\s",;|#`]|^([%*(\[{]|//|sep=)', re.IGNORECASE)
_UNFIT = re.compile(r"(?s)\A\s|\s\Z|\A\Z|[\x00-\x08\x0b-\x1f]|\t.*\n|\n.*\t")


class Table:
    """The rows of a file, without blank rows. `sample` has the first, and `comments` any there."""

    def __init__(self, source: Source, delimiter: str | None = None) -> None:
        self.source = source
        self._hint = _EXCEL_HINT.match(source.text[:80].decode(errors="ignore"))
        declared = self._hint and self._hint[1]
        self.delimiter = _named(source, delimiter) or declared or _guess(source)
        self.splitter = Splitter(self.delimiter)
        self.untabbed: set[int] = set()  # The sample's lines that lack the tabs of the others.
        if self.delimiter == "\t":
            self._allow_for_typing(list(islice(self, SAMPLE_ROWS)))
        lines = Lines(source.text)
        self.sample, self.comments = list(islice(self.rows(lines), SAMPLE_ROWS)), lines.comments
        self.is_small = len(source.text) <= _SPREAD_PIECES * _PIECE_BYTES

    def _allow_for_typing(self, sample: list[Row]) -> None:
        """People who type tabs line up columns with several, or slip into spaces."""
        tabbed = [cells for _, cells in sample if len(cells) > 1]
        self.untabbed = {line for line, cells in sample if len(cells) == 1}
        filled = {len(cells) - cells.count("") for cells in tabbed}
        is_even = len({tuple(map(bool, cells)) for cells in tabbed}) == 1  # with empty columns
        has_gaps = (is_even or filled in ({3}, {4})) and not all(map(all, tabbed))
        is_loose = bool(tabbed) and not any(" " in cell for cells in tabbed for cell in cells)
        self.splitter = Splitter("\t", (has_gaps and filled != {1}) or filled == {2}, is_loose)

    def __iter__(self) -> Iterator[Row]:
        return self.rows(Lines(self.source.text))

    def rows(self, lines: Lines) -> Iterator[Row]:
        """The rows that `lines` has yet to give."""
        if self._hint and not lines.number:
            next(lines)
        try:
            yield from iter(partial(lines.row, self.splitter), None)
        except UnclosedQuote:
            message = "a double quote here is never closed"
            raise self.source.error(lines.number + 1, message) from None

    def irregular_rows(self, lines: Lines, first_line: int, regular: RowPattern) -> Iterator[Row]:
        """The rows from `first_line` on, less those that go to `regular` in turn."""
        for line, cells in dropwhile(lambda row: row[0] < first_line, self.rows(lines)):
            breaks = lines.number - line
            hidden = "".join(cells).count(self.delimiter) if breaks else 0
            if hidden == breaks * (len(cells) - 1) > 1:
                self.source.warn(line, f"a double quote here joins {breaks + 1} lines into one row")
            yield line, cells
            with suppress(UnclosedQuote):  # The next row says so.
                while lines.cut(regular, _ROWS_AT_ONCE) == _ROWS_AT_ONCE:
                    pass  # Other threads get their turn here.

    def split(self, text: bytes) -> list[list[str]]:
        """The rows in a piece of the file, less those that an odd quote may tie to others."""
        lines = Lines(b"\n".join(each for each in text.split(b"\n") if each.count(b'"') % 2 == 0))
        with suppress(UnclosedQuote):
            return [cells for _, cells in iter(partial(lines.row, self.splitter), None)]
        return []

    @cached_property
    def spread(self) -> list[Row]:
        """All rows of a small file. Of a large one, the sample, and others that have line 0."""
        if self.is_small:
            return list(self)
        text, rows = self.source.text, list(self.sample)
        for piece in range(1, _SPREAD_PIECES):
            start = text.find(b"\n", len(text) * piece // _SPREAD_PIECES) + 1
            end = text.find(b"\n", start + _PIECE_BYTES) + 1
            rows += [(0, cells) for cells in self.split(text[start:end] if start else b"")]
        return rows

    def rows_with(self, name: str) -> Iterator[list[str]]:
        """The first rows that have a cell `name`, found without splitting the others."""
        text, raw = self.source.text, name.replace('"', '""').encode()
        word = re.escape(raw)
        pattern, end = re.compile(rb"%b(?<![0-9A-Za-z]%b)(?![0-9A-Za-z])" % (word, word)), 0
        for _ in range(SAMPLE_ROWS):
            if (end := text.find(raw, end)) < 0 or not (found := pattern.search(text, end)):
                break
            start = text.rfind(b"\n", 0, found.start()) + 1
            end = text.find(b"\n", found.end()) + 1 or len(text)
            yield from (cells for cells in self.split(text[start:end]) if name in cells)

    def count_rows(self) -> int:
        with suppress(UnclosedQuote):
            return Lines(self.source.text).count_rows(self.splitter)
        return 0

    @property
    def width(self) -> int:
        """The usual number of cells in a row. Later rows break a tie, since titles come first."""
        widths = Counter(len(cells) for _, cells in reversed(self.sample) if len(cells) > 1)
        return widths.most_common(1)[0][0] if widths else 1

    @property
    def repeats_cells(self) -> bool:
        """Whether some row is mostly a few values over again, as in a matrix."""
        return any(2 * len(set(cells)) < len(cells) for _, cells in self.sample)

    def is_cut_off(self, line: int) -> bool:
        """Whether the file ends in the middle of this line."""
        return line == self.line_feeds + 1

    @cached_property
    def line_feeds(self) -> int:
        return self.source.text.count(b"\n")


def table_of(source: Source) -> Table:
    """Get it as `source.once(table_of)`."""
    return Table(source, source.options.delimiter)


def as_cell(value: object, odd: re.Pattern[str] | None = None) -> str:
    """A name or label, quoted if it is `odd`, or if any reader of tables might split or skip it."""
    text = checked_text(value, _UNFIT, "a table")
    needs_quotes = _NEEDS_QUOTES.search(text) or (odd and odd.search(text))
    return '"{}"'.format(text.replace('"', '""')) if needs_quotes else text


def _named(source: Source, delimiter: str | None) -> str | None:
    if delimiter is None:
        return None
    character = _DELIMITER_NAMES.get(delimiter, delimiter)
    if len(character) != 1 or character in '"\r\n\0':
        raise source.error(
            None, f"the delimiter must be one character, tab or space, not {delimiter!r}"
        )
    return character


def _guess(source: Source) -> str:
    """The delimiter that splits the most lines."""
    texts = dropwhile(_NO_ROW.match, (text for _, text in Lines(source.text)))
    start = "".join(islice(texts, SAMPLE_ROWS))
    lines = _COMMENT_OR_QUOTED.sub(lambda found: "x" if found[1] else "", start).split("\n")
    bare = [_TRAILING_COMMENT.sub("", text).strip() for text in lines]
    bare = [_SCORES.sub(r"\1", text) for text in bare]  # Commas in scores split nothing.
    splits = {mark: sum(mark in text for text in bare) for mark in "\t;,|"}
    spaced = sum(len(text.split()) > 1 for text in bare)
    best = max("\t;,", key=splits.__getitem__)
    if splits["|"] > max(spaced, splits[best]):
        return "|"
    if not splits[best] or splits[best] < spaced / 2:
        return SPACES
    if best == ";" and splits[","] == splits[";"]:
        raise source.error(
            1,
            "both commas and semicolons split every row; pass "
            f"{source.options.spell('delimiter', ',')} or {source.options.spell('delimiter', ';')}",
        )
    return best
