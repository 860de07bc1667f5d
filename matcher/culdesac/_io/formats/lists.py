"""Formats with a line per vertex: adjacency lists, LAD and METIS."""

import re
from array import array
from collections.abc import Hashable, Iterator, Sequence

import numpy as np

from culdesac._edges import Ints
from culdesac._graph import Graph
from culdesac._io.formats.builder import Builder
from culdesac._io.formats.preamble import is_marked
from culdesac._io.formats.source import Source
from culdesac._io.formats.table import Row, Table, table_of
from culdesac._io.objects.arrays import is_symmetric

# A vertex may be set off from its neighbours by a colon.
_COLON = re.compile(rb"(?m)^[ \t]*(\"[^\"\n]*\"|[^\s:#%\"]+)[ \t]*:(?![^\s\[{])")
_CONTENT = re.compile(rb"(?m)^[ \t]*[^\s#%]")
_LIST_MARKS = bytes.maketrans(b"[]{},;\t", b"       ")
_NUMBERS = re.compile(r"[0-9\s]*")
_NAMED = re.compile(r"\s*([0-9]{1,9})\s*=\s*(\S.*?)\s*")
_SAMPLE_BYTES = 1 << 14


def _has_colons(source: Source) -> bool:
    start = source.text[:_SAMPLE_BYTES]
    start = start if len(start) == len(source.text) else start.rpartition(b"\n")[0]
    return len(_COLON.findall(start)) == len(_CONTENT.findall(start)) > 0


def adjlist_fits(source: Source) -> bool:
    """Whether each vertex has a row of its own, and the rows cannot be weighted edges."""
    if _has_colons(source):
        return True
    table = source.once(table_of)
    sample = [cells for _, cells in table.sample]
    if is_marked(table) and {len(cells) for cells in sample} == {table.width}:
        return False
    if len({cells[0] for cells in sample}) < len(sample) or not all(map(all, sample)):
        return False
    widths = {len(cells) for _, cells in table.spread}
    is_named = source.suffix in (".adjlist", ".adj")
    if any(map(_is_networkx, table.comments.values())) or (is_named and len(widths) > 1):
        return True
    if (
        table.repeats_cells
        or widths <= {2}
        or (max(widths) == 2 and not source.text.endswith(b"\n"))
    ):
        return False
    rows: dict[str, set[str]] = {}
    if not all(_has_row(source, cells[-1]) for cells in sample[:3]):
        return False
    for _, (name, *others) in table:
        if name in rows:
            return False
        rows[name] = set(others)
    if not rows or not all(near <= rows.keys() for near in rows.values()):
        return False
    for remark, table_rows in ((sample[0], sample[1:]), (sample[-1], sample[:-1])):
        is_prose = " " in remark[0] or remark[0].isalpha() != sample[len(sample) // 2][0].isalpha()
        if is_prose and {len(cells) for cells in table_rows} == {table.width}:
            return False  # Only a title or a footnote makes the rows differ in length.
    if len(widths) > 1 or (is_named and widths != {1}):
        return True
    sizes = {len(near - {name}) + 1 for name, near in rows.items()}
    return sizes == widths != {1} and all(a in rows[b] for a, near in rows.items() for b in near)


def _has_row(source: Source, name: str) -> bool:
    """A quick look, which spares most large edge tables a pass in Python."""
    word = re.escape(name.encode())
    return bool(re.search(rb'\n[ \t"]*%b(?![0-9A-Za-z])' % word, source.text)) or (
        source.once(table_of).sample[0][1][0] == name
    )


def _is_networkx(comment: str) -> bool:
    return comment.startswith("# GMT ")


def read_adjlist(source: Source) -> list[Graph]:
    """A row is a vertex and then its neighbours, maybe after a colon."""
    if _has_colons(source):
        source.replace_text(_COLON.sub(rb"\1 ", source.text).translate(_LIST_MARKS))
    table, builder = source.once(table_of), Builder(source)
    for line, (name, *_) in table:
        builder.names.declare(name, line)
    for line, (name, *others) in table:
        for other in filter(None, others):
            if other.startswith("{"):
                raise source.error(line, f"expected a neighbour, not {other[:60]!r}")
            builder.add_edge(name, other, line)
    _warn_of_count(table, builder)
    return [builder.graph()]


def _warn_of_count(table: Table, builder: Builder) -> None:
    for line, cells in table.sample[:1]:
        is_count = cells == [str(len(builder.names.lines) - 1)] and cells != ["0"]
        if (
            is_count
            and not (builder.names.codes() == 0).any()
            and table.source.options.format is None
        ):
            advice = table.source.options.spell("format", "adjlist")
            table.source.warn(
                line, f"read as a vertex; remove the line if it counts them, or else pass {advice}"
            )


def _number_rows(source: Source, names: dict[int, str] | None = None) -> Iterator[Row]:
    """The rows of a file of whole numbers, blank ones too. Lines `7=NAME` may go to `names`."""
    for line, text in source.lines():
        if names is not None and (named := _NAMED.fullmatch(text)):
            names[int(named[1])] = named[2]
        elif not text.lstrip().startswith(("#", "%")):
            cells = text.split()
            if not _NUMBERS.fullmatch(text) or max(map(len, cells), default=0) > 9:
                raise source.error(line, f"expected whole numbers, not {text.strip()[:60]!r}")
            yield line, cells


def _lad(source: Source) -> tuple[Sequence[Hashable], Ints, list[str] | None, list[str]]:
    """The vertices, the ends, and the labels of both."""
    names: dict[int, str] = {}
    rows = (row for row in _number_rows(source, names) if row[1])
    line, first = next(rows, (1, []))
    if len(first) != 1:
        raise source.error(line, "expected the number of vertices alone on the first line")
    size, lists = int(first[0]), list[Row]()
    # A line is [LABEL] DEGREE and the neighbours, each with a label if the vertex has one too.
    dialects = [(0, 1), (1, 1), (1, 2)]
    for line, cells in rows:
        dialects = [
            (skip, step)
            for skip, step in dialects
            if len(cells) > skip and len(cells) == skip + 1 + step * int(cells[skip])
        ]
        if not dialects or len(lists) == size:
            raise source.error(line, f"expected {size:,} lines of a degree and so many neighbours")
        lists.append((line, cells))
    if len(lists) < size:
        raise source.error(line, f"{len(lists):,} of {size:,} vertices follow; is it truncated?")
    skip, step = dialects[0]
    ends = _ends(source, [(n, cells[skip + 1 :: step]) for n, cells in lists], 0)
    labels = [cells[0] for _, cells in lists] if skip else None
    kinds = [kind for _, cells in lists for kind in cells[3::2]] if step == 2 else []
    if max(names, default=-1) >= size:
        raise source.error(None, f"a name is given to vertex {max(names)}, but they count from 0")
    named = tuple(names.get(at, str(at)) for at in range(size)) if names else ()
    if named and len(set(named)) < size:
        raise source.error(None, "two vertices are given the same name")
    return named or range(size), ends, labels, kinds


def _ends(source: Source, lists: list[Row], first: int) -> Ints:
    """The pairs of each vertex and each entry of its list, where vertices count from `first`."""
    heads = array("i")
    for _, cells in lists:
        heads.extend(map(int, cells))
    tails = np.repeat(np.arange(len(lists), dtype=np.int32), [len(cells) for _, cells in lists])
    ends = np.stack([tails, np.asarray(heads, np.int32) - first], 1)
    for tail, head in ends[(ends[:, 1] < 0) | (ends[:, 1] >= len(lists))][:1]:
        span = f"{first} to {len(lists) - 1 + first:,}"
        raise source.error(lists[tail][0], f"no vertex {head + first}: they count from {span}")
    return ends


def lad_fits(source: Source) -> bool:
    """Whether it is LAD, or so like it at the start that it must be a damaged one."""
    if source.passes(_lad):
        return True
    first, *rows = [cells for _, cells in source.once(table_of).sample][:-1] or [[]]
    has_degrees = all(cells[0] == str(len(cells) - 1) for cells in rows)
    is_counted = len(first) == 1 and first[0].isdecimal() and has_degrees
    return is_counted and (source.suffix == ".lad" or any(len(cells) > 2 for cells in rows))


def read_lad(source: Source) -> list[Graph]:
    """The number of vertices, then the degree and the neighbours of each, counted from 0."""
    names, ends, labels, kinds = source.once(_lad)
    if kinds and not is_symmetric(ends):
        source.note_direction(True, None)
    return [source.graph_of_lists(names, ends, labels, kinds)]


def _metis(source: Source) -> tuple[int, Ints, bool]:
    """The number of vertices, the ends, and whether there are weights."""
    rows = _number_rows(source)
    start, header = next((row for row in rows if row[1]), (1, []))
    if not 2 <= len(header) <= 4 or not re.fullmatch("[01]{,3}", "".join(header[2:3])):
        raise source.error(start, "expected 'VERTICES EDGES [FORMAT]'")
    size, edges = int(header[0]), int(header[1])
    has_size, has_weights, has_edge_weights = map(int, "".join(header[2:3]).zfill(3))
    skip = has_size + has_weights * int(header[3] if header[3:] else 1)
    lists: list[Row] = []
    filled = entries = 0
    for line, cells in rows:
        lists.append((line, cells[skip :: 1 + has_edge_weights]))
        filled, entries = filled + bool(cells), entries + len(lists[-1][1])
        if filled > size or entries > 2 * edges:
            break
    # A blank line is a vertex without neighbours, unless there are too many lines for that.
    if filled == size and not skip:
        lists = [row for row in lists if row[1]]
    if entries != 2 * edges or any(cells for _, cells in lists[size:]):
        raise source.error(start, f"the lines below do not list {edges:,} edges from both ends")
    source.checked_count(start, size)
    ends = _ends(source, (lists + [(start, [])] * (size - len(lists)))[:size], 1)
    if not is_symmetric(ends) or (ends[:, 0] == ends[:, 1]).any():
        raise source.error(start, "an edge is not listed from both its ends, or is a loop")
    return size, ends, bool(skip or has_edge_weights)


def metis_fits(source: Source) -> bool:
    """Whether the counts on the first line are right, and each edge is listed from both ends."""
    sample = source.once(table_of).sample
    if not sample or not re.fullmatch("[1-9][0-9]{,8}", sample[0][1][0]):
        return False
    size, lines = int(sample[0][1][0]), source.once(table_of).line_feeds
    is_long_enough = lines + 1 >= size or source.suffix in (".graph", ".metis")
    return is_long_enough and lines <= 2 * size + 1000 and source.passes(_metis)


def read_metis(source: Source) -> list[Graph]:
    """The counts, then the neighbours of each vertex, counted from 1. Weights are ignored."""
    size, ends, has_weights = source.once(_metis)
    source.ignore_weights([0] * has_weights)
    source.note_direction(False, None)
    return [source.graph_of_lists(range(1, size + 1), ends)]
