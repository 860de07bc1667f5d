"""Cut a large text into rows of cells, and rows into coded columns with no object per cell.

A `Splitter` is the one place that knows where cells end. A reader takes a `row` from `Lines` when
it wants to look at one, and lets `cut` pour the run of regular rows ahead into columns.

Texts hold no zero byte, so the one that ends every `bytes` stops each scan.
"""

cimport cython
from cpython cimport array
from cpython.object cimport Py_SIZE
from cpython.unicode cimport Py_UNICODE_ISSPACE
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memchr, memcmp, memcpy, strchr, strcspn, strncmp

import numpy as np

include "column.pxi"

cdef enum:
    MOST_KIND_BYTES = 1024
    MOST_COMMENTS = 100_000
    COMMENT = -1  # in place of a number of cells
    TAB = 9
    LINE_FEED = 10
    SPACE = 32
    QUOTE = 34


ctypedef const unsigned char* Place


class UnclosedQuote(ValueError):
    """A cell opens with a double quote, and no other closes it."""


@cython.final
cdef class Splitter:
    """Finds the cells of a row, between `delimiter`s or, if that is a space, between blanks.

    Cells are trimmed and may be quoted as in CSV. Empty ones are dropped at the end of a row, and
    everywhere if it `skips_gaps`. If it `is_loose`, a line without a tab is split at blanks.
    """

    cdef bytes delimiter
    cdef Py_ssize_t delimiter_size
    cdef unsigned char lead  # the delimiter's first byte
    cdef unsigned char[256] is_special  # whether a byte can be more than a part of a name
    cdef bint skips_gaps, is_loose
    # The rest describes the last row.
    cdef bint by_blanks
    cdef Place start, end  # `end` is at its line feed
    cdef int breaks  # line feeds within its cells
    cdef array.array memory
    cdef Cell* cells
    cdef Py_ssize_t room  # for so many cells
    cdef list unescaped  # keeps alive the cells that are no slices of the text

    def __cinit__(self, str delimiter not None, skips_gaps=False, is_loose=False):
        self.delimiter, self.skips_gaps, self.is_loose = delimiter.encode(), skips_gaps, is_loose
        self.lead, self.delimiter_size = self.delimiter[0], len(self.delimiter)
        self.memory, self.unescaped = array.clone(NO_BYTES, 0, zero=False), []
        for byte in bytes(range(SPACE + 1)) + b'#"{\xC2\xE1\xE2\xE3' + self.delimiter[:1]:
            self.is_special[byte] = True

    cdef Py_ssize_t split(self, Place at) except -2:
        """Fill `cells` from the row at `at`, and return how many there are, or COMMENT."""
        cdef Py_ssize_t count = 0, filled = 0
        cdef Place end = past_blanks(at, 0)
        cdef Cell cell
        cdef bint is_quoted
        self.start, self.breaks = at, 0
        if end[0] in b"#%" or (end[0] == b"/" and end[1] == b"/"):
            self.end = line_end(end)
            return COMMENT
        self.by_blanks = self.lead == SPACE or (self.is_loose and not line_has(at, TAB))
        while True:
            end, is_quoted = at, False
            while not self.is_special[end[0]]:
                end += 1
            if end > at and (end[0] == LINE_FEED or end[0] == self.lead < 0x80):  # Most are plain.
                cell = Cell(at, end - at)
            else:
                is_quoted = self.find_cell(at, count, &cell)
                end = self.end
            if cell.size or is_quoted or not self.skips_gaps:
                if count == self.room:
                    self.room = 2 * count + 8
                    array.resize(self.memory, self.room * sizeof(Cell))
                    self.cells = <Cell*>self.memory.data.as_uchars
                self.cells[count] = cell
                count += 1
                filled = count if cell.size else filled
            if not self.is_delimiter(end):
                self.end = line_end(end)
                return filled
            at = end + (blank_size(end) if self.by_blanks else self.delimiter_size)

    cdef bint find_cell(self, Place at, Py_ssize_t column, Cell* cell) except -1:
        """Set `cell` and `end` for any cell that starts at `at`, and say whether it is quoted."""
        at = past_blanks(at, 0 if self.by_blanks else self.lead)
        if at[0] == QUOTE and self.unquote(at, cell):
            return True
        self.end = line_end(at) if column > 1 and is_mapping(at) else self.cell_end(at)
        cell[0] = trimmed(at, self.end)
        return False

    cdef inline bint is_delimiter(self, Place at) noexcept:
        if self.by_blanks:
            return blank_size(at) > 0
        return at[0] == self.lead and (
            self.lead < 0x80 or strncmp(<char*>at, self.delimiter, self.delimiter_size) == 0
        )

    cdef inline Place cell_end(self, Place at) noexcept:
        """The next delimiter, end of a line, or ` # ` that starts a comment."""
        while True:
            while not self.is_special[at[0]]:
                at += 1
            if ends_line(at) or self.is_delimiter(at):
                return at
            if at[0] == b"#" and at > self.start and blank_size(at - 1):
                if (blank_size(at + 1) or at[1] == LINE_FEED) and not line_has(self.start, QUOTE):
                    return at
            at += 1

    cdef bint unquote(self, Place at, Cell* cell) except -1:
        """Take the cell that opens with the quote at `at`, unless that is a stray one.

        Most writers of tab-separated text quote nothing. So there, a quote is plain text if it
        would hide a tab and also run on to another line, or close in the middle of a cell.
        """
        cdef Place close = <Place>strchr(<char*>at + 1, QUOTE)
        cdef bint is_escaped = False, has_tail = True, runs_on = True
        cdef bytes text
        while close != NULL and close[1] == QUOTE:
            close, is_escaped = <Place>strchr(<char*>close + 2, QUOTE), True
        if close != NULL:
            self.end = self.cell_end(close + 1)
            has_tail = trimmed(close + 1, self.end).size > 0
            runs_on = memchr(at, LINE_FEED, close - at) != NULL
        if runs_on or has_tail:
            if self.lead == TAB and ((runs_on and has_tail) or memchr(at, TAB, close - at)):
                return False
            if runs_on and has_tail:
                raise UnclosedQuote
        cell[0] = trimmed(at + 1, close)
        if is_escaped or has_tail or runs_on:
            text = at[1:close - at].replace(b'""', b'"') + close[1:self.end - close]
            self.breaks += text.count(b"\n")
            text = text.decode().strip().encode()
            self.unescaped.append(text)
            cell[0] = Cell(text, len(text))
        return True


cdef inline int blank_size(Place at) noexcept:
    """The number of bytes of the white space at `at`, within a line, or 0."""
    if SPACE < at[0] < 0xC2 or at[0] == LINE_FEED:
        return 0
    if at[0] <= SPACE:
        return Py_UNICODE_ISSPACE(at[0])
    if at[0] == 0xC2:
        return 2 * Py_UNICODE_ISSPACE(at[1])
    if 0xE1 <= at[0] <= 0xE3:
        return 3 * Py_UNICODE_ISSPACE((at[0] & 0x0F) << 12 | (at[1] & 0x3F) << 6 | at[2] & 0x3F)
    return 0


cdef inline Place past_blanks(Place at, unsigned char stop) noexcept:
    while at[0] != stop and blank_size(at):
        at += blank_size(at)
    return at


cdef inline Cell trimmed(Place start, Place stop) noexcept:
    cdef Place last
    while start < stop and blank_size(start):
        start += blank_size(start)
    while start < stop:
        last = stop - 1
        while last[0] & 0xC0 == 0x80:  # to the first byte of the character
            last -= 1
        if not blank_size(last):
            break
        stop = last
    return Cell(start, stop - start)


cdef inline bint ends_line(Place at) noexcept:
    return at[0] == LINE_FEED or at[0] == 0


cdef inline Place line_end(Place at) noexcept:
    while not ends_line(at):
        at += 1
    return at


cdef inline bint line_has(Place at, unsigned char byte) noexcept:
    while at[0] != byte and not ends_line(at):
        at += 1
    return at[0] == byte


cdef inline bint is_mapping(Place at) noexcept:
    """Whether the rest of the line is `{'weight': 2}`, as NetworkX writes an edge's attributes."""
    cdef Cell rest
    if at[0] != b"{" or at[1] not in b"'\"":
        return False
    rest = trimmed(at, line_end(at))
    return rest.start[rest.size - 1] == b"}"


@cython.final
cdef class RowPattern:
    """What a regular row is, and where its cells go.

    It is one line of up to `most` cells. Those at `named` are not empty, and each becomes an entry
    of `names`. Those at `described` become one entry of `kinds`, joined by carriage returns. A row
    is not regular if its first name is `unless`, or if it holds one of the `marks`.
    """

    cdef Splitter splitter
    cdef Py_ssize_t fewest, most
    cdef Py_ssize_t[::1] named, described
    cdef Column names, kinds
    cdef bytes unless, marks

    def __init__(
        self,
        Splitter splitter not None,
        most,
        named,
        Column names not None,
        described=(),
        Column kinds=None,
        *,
        str unless="",
        bytes marks=b"",
    ):
        self.splitter, self.fewest, self.most = splitter, max(named) + 1, most
        self.named, self.described = np.array(named, np.intp), np.array(described, np.intp)
        self.names, self.kinds = names, kinds
        self.unless, self.marks = unless.encode(), marks and marks + b"\n"

    cdef bint take(self, Place at, int line) except -1:
        """Enter the row that starts at `at`, if it is regular."""
        cdef unsigned char[MOST_KIND_BYTES] kind
        cdef Py_ssize_t i, count, size = 0
        cdef const Cell* cells
        cdef Cell cell
        if len(self.marks) and at[strcspn(<char*>at, self.marks)] != LINE_FEED:
            return False
        count = self.splitter.split(at)
        if not self.fewest <= count <= self.most or self.splitter.breaks:
            return False
        if self.splitter.end[0] != LINE_FEED:  # The file may have been cut off here.
            return False
        cells = self.splitter.cells
        for i in range(self.named.shape[0]):
            if cells[self.named[i]].size == 0:
                return False
        cell = cells[self.named[0]]
        if cell.size == len(self.unless) and memcmp(cell.start, <char*>self.unless, cell.size) == 0:
            return False
        for i in range(self.described.shape[0]):
            cell = cells[self.described[i]] if self.described[i] < count else Cell(at, 0)
            if size + cell.size >= MOST_KIND_BYTES:
                return False
            memcpy(kind + size, cell.start, cell.size)
            size += cell.size + 1
            kind[size - 1] = b"\r"
        for i in range(self.named.shape[0]):
            self.names.queue(cells[self.named[i]], line)
        if self.kinds is not None:
            cell = Cell(&kind[0], max(size - 1, 0))
            self.kinds.enter(cell, key_of(cell), line)
        return True


@cython.final
cdef class Lines:
    """An iterator over (number, text) of the lines of UTF-8 `text`, with their line feeds."""

    cdef bytes text
    cdef readonly Py_ssize_t offset  # where the next line starts
    cdef readonly int number  # of the last line
    cdef readonly dict comments  # the first that `row` has passed, by line

    def __cinit__(self, bytes text not None):
        self.text, self.comments = text, {}

    def __iter__(self):
        return self

    def __next__(self):
        cdef Place start = self.place()
        cdef Py_ssize_t size = len(self.text) - self.offset
        cdef Place end = <Place>memchr(start, LINE_FEED, size)
        if size == 0:
            raise StopIteration
        size = size if end == NULL else end + 1 - start
        self.offset += size
        self.number += 1
        return self.number, start[:size].decode("utf-8")

    cdef inline Place place(self) noexcept:
        return <Place><char*>self.text + self.offset

    cdef inline void pass_row(self, Splitter splitter) noexcept:
        self.offset = min(self.offset + splitter.end + 1 - splitter.start, len(self.text))
        self.number += 1 + splitter.breaks

    def row(self, Splitter splitter not None):
        """The first line and the cells of the next row that has any, or None at the end."""
        cdef Py_ssize_t count, i
        while self.offset < len(self.text):
            splitter.unescaped.clear()
            line, count = self.number + 1, splitter.split(self.place())
            self.pass_row(splitter)
            if count == COMMENT and len(self.comments) < MOST_COMMENTS:
                comment = splitter.start[:splitter.end - splitter.start]
                self.comments[line] = comment.decode().strip()
            elif count > 0:
                return line, [
                    splitter.cells[i].start[:splitter.cells[i].size].decode() for i in range(count)
                ]
        return None

    def count_rows(self, Splitter splitter not None):
        """Pass all the rows that are left, and return how many they were."""
        cdef Py_ssize_t rows = 0
        while self.offset < len(self.text):
            rows += splitter.split(self.place()) > 0
            self.pass_row(splitter)
        return rows

    def cut(self, RowPattern row not None, Py_ssize_t most):
        """Take up to `most` rows, as long as they are regular, and return how many."""
        cdef Py_ssize_t taken = 0
        try:
            while taken < most and row.take(self.place(), self.number + 1):
                self.pass_row(row.splitter)
                taken += 1
        finally:
            row.names.serve(0)
            row.splitter.unescaped.clear()
        return taken
