"""Signs that a table is no list of edges, although two of its columns could be the ends."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from culdesac._io.columns.cells import is_zero, shape_of
from culdesac._io.columns.headings import MEASURE_HEADING, plain
from culdesac._io.columns.sample import FEW_COLUMNS, FEW_ROWS, MANY, Pair, Sample, called

Shape = Literal["matrix", "transposed", "vertices"]


class Objection(NamedTuple):
    reason: str
    shape: Shape | None  # what the table seems to be
    is_decisive: bool  # Most are so only in a wide table.


def objections(sample: Sample, ends: Pair) -> Iterator[Objection]:
    """The strongest come first."""
    if not any(MEASURE_HEADING.fullmatch(plain(heading)) for heading in sample.headings):
        yield from _as_matrix(sample, ends)
    yield from _as_records(sample, ends)


def _as_matrix(sample: Sample, ends: Pair) -> Iterator[Objection]:
    columns, height, width = sample.columns, len(sample.rows), len(sample.columns)
    is_wide, are_words = width > FEW_COLUMNS, sample.are_words(ends)
    is_binary = [column.values <= {"0", "1"} and column.holds != "words" for column in columns]
    has_row_names = len(columns[0].values) == height
    if height * width > 6 and sum(is_binary) > 2 and all(is_binary[has_row_names:]):
        yield Objection("the table is nearly all 0 and 1, like a matrix", "matrix", True)
    is_flat = (height > 1 or is_wide) and 0 < height < min(width - 1, 4)
    # The two rows of a cycle have the same names, but so has an edge that is listed both ways.
    is_cycle = height == 2 < width and len(set(map(frozenset, sample.rows))) == 1
    is_cycle = is_cycle and len(columns[-1].values) > 1
    is_even = len({column.holds for column in columns[1:]}) == 1
    if (is_flat or is_cycle) and is_even:
        yield Objection("the table has few rows, and they are long", "transposed", is_wide)
    numeric = [column for column in columns[2:] if column.holds != "words"]
    has_words = any(column.holds == "words" for column in columns[3:-1])
    if has_words or len(numeric) < max(width - 3, 2) or (are_words and sample.shared(ends)):
        return
    left, right, pairs = columns[ends[0]], columns[ends[1]], sample.pairs(ends)
    are_alike = all(2 * len(column.values) >= len(right.values) for column in numeric)
    is_block = 2 < height <= 2 * width - 2 or (are_alike and width > 4 and not are_words)
    gaps = ({row[at] if row[at:] else "" for row in sample.rows} for at in range(width))
    is_sparse = sum("" in cells or any(map(is_zero, cells)) for cells in gaps) > max(width / 2, 3)
    stand_out = sample.shared(ends) or sum(column.holds == left.holds for column in columns) == 2
    is_simple = len({(a, b) for a, b in pairs if a != b}) == height
    if is_block and (is_sparse or not (stand_out and is_simple)):
        reason = "the table is a block of numbers, like a matrix"
        yield Objection(
            reason, "matrix", (is_wide or (is_sparse and not is_simple)) and not are_words
        )


def _as_records(sample: Sample, ends: Pair) -> Iterator[Objection]:
    """A row may describe one vertex, or anything else."""
    left, right = (sample.columns[at].values for at in ends)
    pairs, shared, texts = sample.pairs(ends), sample.shared(ends), [*map(plain, sample.headings)]
    loops, is_wide = sum(a == b for a, b in pairs), sample.width > FEW_COLUMNS
    if len(pairs) > 2 and loops > len(pairs) * 2 / 3:
        reason = f"{called(ends)} are equal in {loops:,} of {len(pairs):,} rows"
        yield Objection(reason, "vertices", is_wide or bool(texts) or loops == len(pairs))
    are_unlike = set(map(shape_of, left)).isdisjoint(map(shape_of, right))
    is_key, of_ends = len(dict(pairs)) == len(pairs) > 1, {texts[at] for at in ends if texts[at:]}
    if "id" in texts[:2] and ("label" in of_ends or (is_key and shared <= loops)):
        is_decisive = "label" in of_ends or ("id" in of_ends and are_unlike)
        yield Objection("each row describes one ID", "vertices", is_decisive)
    if len(pairs) < FEW_ROWS or (shared and not is_wide):
        return
    if len(pairs) > MANY and not sample.is_varied(ends):
        yield Objection(f"{called(ends)} repeat a few pairs, as classes do", None, is_wide)
    # In a graph with two sides, some names recur on each, and with different partners.
    is_function = len(set(pairs)) == len(left) and (is_key or len(left) == len(right))
    if is_function and not shared and (are_unlike or is_wide) and len(right) > 1:
        reason = f"each name in column {ends[0] + 1} has just one value in column {ends[1] + 1}"
        yield Objection(reason, "vertices", is_wide and are_unlike and not sample.are_words(ends))
    sizes = sorted([len(left), len(right)])
    if is_wide and MANY * shared < sizes[0] and 2 * sizes[1] > len(pairs) > MANY:
        yield Objection(f"the table is wide, and {called(ends)} share few names", "vertices", False)
