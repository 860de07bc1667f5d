"""Which two columns hold the ends of the edges, if any do."""

from itertools import combinations
from typing import NamedTuple

from culdesac._io.columns.cells import JOINED, SIF_KINDS, shape_of
from culdesac._io.columns.headings import (
    KIND_HEADINGS,
    MEASURE_HEADING,
    ends_by_heading,
    is_score_heading,
    is_series,
    name_columns,
    plain,
)
from culdesac._io.columns.objections import Shape, objections
from culdesac._io.columns.sample import FEW_COLUMNS, FEW_ROWS, MANY, Column, Pair, Sample, called


class Choice(NamedTuple):
    """`ends` is None for a refusal. With a `doubt` come the likeliest other readings."""

    ends: Pair | None
    relation: int | None = None  # the column between the ends of a triple
    doubt: str | None = None
    advised: Pair | None = None
    shape: Shape | None = None


def find_ends(sample: Sample) -> Choice:
    """Known headings settle it. Any other choice must stand up to the objections."""
    headings, named = sample.headings, name_columns(sample.headings[: len(sample.columns)])
    for at, heading in enumerate(headings):  # Cytoscape's edge table has both ends in one column.
        if plain(heading) in ("name", "sharedname") and not ends_by_heading(headings):
            joined = [cell for cell, _ in sample.pairs((at, at)) if JOINED.fullmatch(cell)]
            if len(joined) > len(sample.rows) / 2:
                return Choice((at, at))
    if ends := ends_by_heading(headings):
        choice = _as_headed(sample, ends)
        if not is_series(headings) or max(ends) >= len(sample.columns):
            return choice
    else:
        choice = _as_headed(sample, (named[0], named[1])) if named[1:] else _likeliest(sample)
    for reason, shape, is_decisive in objections(sample, choice.ends or choice.advised or (0, 1)):
        if is_decisive or not choice.doubt or shape != "vertices":
            return Choice(None if is_decisive else choice.ends, None, reason, None, shape)
    return choice


def _as_headed(sample: Sample, ends: Pair) -> Choice:
    """`start` and `end` may be times, and `source` a database. Then others share their names."""
    headings = sample.headings[: len(sample.columns)]
    if sum(map(bool, headings)) + 2 < sample.width > len(sample.headings):
        return Choice(ends, None, "the rows have more cells than the header")
    if max(ends) < len(headings) and not sample.shared(ends):
        for pair in combinations((at for at, text in enumerate(headings) if text != "label"), 2):
            is_named = sample.are_words(pair) or pair == (0, 1)
            if is_named and sample.shared(pair) > 1 and sample.is_varied(pair):
                doubt = f"{called(ends)} were read for their headings, but only {called(pair)}"
                return Choice(ends, None, f"{doubt} share names", pair)
    return Choice(ends)


def _likeliest(sample: Sample) -> Choice:
    """The first two columns that can hold names, unless two others share far more of them."""
    holds, is_narrow = [column.holds for column in sample.columns], sample.width <= 2
    is_measure = MEASURE_HEADING.fullmatch if is_narrow else is_score_heading
    measures = [at for at, text in enumerate(sample.headings) if is_measure(plain(text))]
    measures += [at for at, each in enumerate(sample.columns) if each.are_dates and holds[3:]]
    usable = [at for at, kind in enumerate(holds) if kind != "scores" and at not in measures]
    if _has_vertex_ids(sample, usable):
        usable.insert(0, 0)
    if len(usable) < 2:
        at = min({0, 1} - set(usable))
        is_named = at in measures and holds[at] == "words" and is_narrow
        if not sample.rows or is_named or (sample.shared((0, 1)) and not (is_narrow and measures)):
            return Choice((0, 1))
        return Choice(None, doubt=f"column {at + 1} seems to hold scores, not vertices")
    first = usable[0], usable[1]
    if is_narrow or (len(usable) == 2 and holds[first[0]] == holds[first[1]]):
        return Choice(first)
    pairs = sorted(combinations(usable, 2), key=sample.shared, reverse=True)
    rivals = [
        (a, b)
        for a, b in pairs
        if sample.shared((a, b)) > 2 * sample.shared(first)
        and (sample.shared((a, b)) > 1 or holds[b] == "words" or b == a + 2)
        and ("words" in (holds[a], holds[b]) or not sample.are_words(first))
        and sample.is_varied((a, b))
    ]
    if rivals:
        return _among_rivals(sample, first, rivals)
    later = next((pair for pair in pairs if first[0] not in pair), None)
    if later and sample.shared(later) and _is_numbered(sample, first, later):
        return Choice(first, None, f"column {first[0] + 1} may only number the rows", later)
    return Choice(first) if sample.shared(first) else _without_sharing(sample, usable)


def _has_vertex_ids(sample: Sample, usable: list[int]) -> bool:
    """A first column `id` numbers the rows, unless it repeats or the next two are no pair."""
    texts, holds = list(map(plain, sample.headings)), [column.holds for column in sample.columns]
    if texts[:1] != ["id"] or usable[:1] != [1] or holds[0] != holds[1]:
        return False
    alike = [at for at in usable[1:2] if holds[at] == holds[1] and texts[at:]]
    is_pair = any(texts[at] not in KIND_HEADINGS and sample.is_varied((1, at)) for at in alike)
    repeats = len(sample.columns[0].values) < len(sample.rows)
    return repeats or (sample.shared((0, 1)) > 0 and not is_pair)


def _among_rivals(sample: Sample, first: Pair, rivals: list[Pair]) -> Choice:
    best, shared = rivals[0], sample.shared(rivals[0])
    middle, right = sample.columns[best[0] + 1], sample.columns[best[1]]
    are_words = sample.are_words(best)
    is_triple = best[1] == best[0] + 2 and middle.holds == "words"
    is_triple = is_triple and (are_words or len(middle.values) <= len(right.values))
    # Where the columns after both ends share their values, each of them describes its end.
    describe = best[1] + 1 < len(sample.columns) and sample.shared((best[0] + 1, best[1] + 1))
    relation = best[0] + 1 if is_triple and not describe else None
    is_clear = all(2 * sample.shared(pair) <= shared for pair in rivals[1:])
    are_classes = sample.width > 3 and not is_triple and _are_classes(sample, best)
    if (are_words or is_triple) and is_clear and not are_classes:
        return Choice(best, relation)
    doubt = f"{called(best)} share more values than the first two"
    is_alike = [sample.columns[at].holds for at in first] != ["words", "numbers"]
    if is_alike and shared < MANY and not (sample.headings or are_words):  # as small weights do
        return Choice(first, None, f"{doubt}, which were read", best)
    if sample.width > FEW_COLUMNS and rivals[2:]:
        return Choice(None, doubt="many columns share values, so it is unclear which are the ends")
    return Choice(None, relation, doubt, best)


def _are_classes(sample: Sample, pair: Pair) -> bool:
    """The classes of the two ends are often equal, or else there are very few of them."""
    pairs = sample.pairs(pair)
    are_few = len({name for each in pairs for name in each}) <= 3 < len(pairs)
    return are_few or 5 * sum(a == b for a, b in pairs) > len(pairs)


def _is_numbered(sample: Sample, first: Pair, later: Pair) -> bool:
    """Whether the first column counts up, and the edges are not simply those of a path."""
    pairs = sample.pairs(first)
    numbers = [number for number, _ in pairs[:100]]
    counts = ([str(n) for n in range(start, start + len(numbers))] for start in (0, 1))
    is_path = len({head for _, head in pairs}) == len(pairs)
    is_path = is_path and 2 * sample.shared(later) <= sample.shared(first)
    is_long = len(pairs) >= (3 if any(a == b for a, b in pairs) else FEW_ROWS)
    return is_long and numbers in counts and not is_path


def _without_sharing(sample: Sample, usable: list[int]) -> Choice:
    """No vertex is at both ends, as in a star or in a graph with two sides."""
    left, right, *others = (sample.columns[at] for at in usable)
    first, most = (usable[0], usable[1]), max(len(left.values), len(right.values))
    words = [len(column.values) for column in others if column.holds == "words"]
    doubt = "no two columns share a name, so it is unclear which hold the vertices"
    if others and right.holds == "words" and right.values <= SIF_KINDS:
        return Choice((usable[0], usable[2]), usable[1])
    triple = (usable[0], usable[2]) if others and sample.are_words((usable[1], usable[2])) else None
    if (triple and len(right.values) < words[0]) or max(words, default=0) > most:
        return Choice(None, triple and usable[1], doubt, triple)
    are_apart = all(_is_apart(column, left, right) for column in others)
    is_star = len(left.values) == 1 and len(right.values) == len(sample.rows) and not words
    if left.holds == right.holds and (are_apart or is_star):
        return Choice(first)
    return Choice(first, triple and usable[1], f"{doubt}; the first two were read", triple)


def _is_apart(other: Column, left: Column, right: Column) -> bool:
    """Whether a further column looks like a weight or a kind of edge, and unlike the names."""
    if other.holds != left.holds or other.holds == "numbers":
        return other.holds != left.holds
    looks = [{(shape_of(v), len(v) > 2) for v in column.values} for column in (other, left, right)]
    is_smaller = len(other.values) < min(len(left.values), len(right.values))
    return is_smaller or looks[0].isdisjoint(looks[1] | looks[2])
