"""What a query asks of the images of its vertices and of its pairs, in one data graph.

A *test* says which data edges will do. A *need* is a test, and the way in which such an edge must
join two images. Needs are plain values, so that equal ones share their relation.
"""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from culdesac._edges import Ints
from culdesac._graph import NO_CONDITIONS, Graph
from culdesac._labels import WILD

FORWARD, BACKWARD, EITHER, NOT_FORWARD, NOT_BACKWARD = range(5)  # the ways


class Test(NamedTuple):
    """The `codes` of the labels that pass, as int32, and a `mask`. Each is empty for all."""

    codes: bytes = b""
    mask: bytes = b""


Pair = tuple[int, int]
Need = tuple[int, Test]
Needs = frozenset[Need]

ANY_EDGE = Test()
JOINED: Needs = frozenset([(EITHER, ANY_EDGE)])
_ARC: Needs = frozenset([(FORWARD, ANY_EDGE)])
_ARC_BACK: Needs = frozenset([(BACKWARD, ANY_EDGE)])


class Asked(NamedTuple):
    """Each pair comes in both orders.

    The images of a pair in `joins` must meet all its needs. It may be empty if any edge will do.
    Those of a pair in `gaps`, which the query does not join, must not. In induced mode it is empty.
    `loops` has a vertex, a test, and whether its image must have such a loop or must not.
    """

    joins: Mapping[Pair, Needs]
    gaps: Mapping[Pair, Needs]
    loops: list[tuple[int, Test, bool]]


def asked_of_edges(data: Graph, query: Graph, induced: bool) -> Asked:
    """`query` must have been `accepted`."""
    edges, (masks, forbidden) = query._edges, query._conditions
    codes, several = data._edges_matched(query)
    tests = list(map(_test_of, codes))
    for at, flags in several.items():
        tests[at] = Test(np.flatnonzero(flags).astype(np.int32).tobytes())

    def masked(pair: Pair, label: int) -> Test:
        return tests[label]._replace(mask=masks[pair]) if pair in masks else tests[label]

    loops = [(at, masked((at, at), label), True) for at, label in edges.loops.tolist()]
    loops += ((tail, ANY_EDGE, False) for tail, head in forbidden if tail == head)
    if not (edges.directed or edges.is_labelled) and query._conditions is NO_CONDITIONS:
        return Asked({}, {}, loops)
    forward, backward = (FORWARD, BACKWARD) if edges.directed else (EITHER, EITHER)
    labels = [0] * len(edges.ends) if edges.codes is None else edges.codes.tolist()
    listed: dict[Pair, tuple[Need, ...]] = {}
    for (tail, head), label in zip(edges.ends.tolist(), labels, strict=True):
        test = masked((tail, head), label) if masks else tests[label]
        listed[tail, head] = (*listed.get((tail, head), ()), (forward, test))
        listed[head, tail] = (*listed.get((head, tail), ()), (backward, test))
    reduced = _reduced if masks else _reduced_again  # A cache would keep the masks alive.
    joins = {pair: reduced(needs, induced and edges.directed) for pair, needs in listed.items()}
    for tail, head in filter(listed.__contains__, forbidden):  # It is joined the other way round.
        for pair in ((tail, head), (head, tail)):
            joins[pair] = reduced(listed[pair], True)
    gaps: dict[Pair, Needs] = {}
    for tail, head in () if induced else forbidden:
        if tail != head and (tail, head) not in joins:
            is_one_way = edges.directed and (head, tail) not in forbidden
            gaps[tail, head], gaps[head, tail] = (
                (_ARC, _ARC_BACK) if is_one_way else (JOINED, JOINED)
            )
    return Asked(joins, gaps, loops)


@lru_cache(maxsize=4096)
def _test_of(code: int) -> Test:
    return ANY_EDGE if code == WILD else Test(np.int32(code).tobytes())


def _reduced(needs: tuple[Need, ...], forbids_other_arcs: bool) -> Needs:
    """Without a need that another implies, so that equal relations are built once."""
    ways = {way for way, _ in needs}
    narrowed = {way for way, test in needs if test != ANY_EDGE}
    kept = {(way, test) for way, test in needs if test != ANY_EDGE or way not in narrowed}
    if forbids_other_arcs and len(ways) == 1:
        kept.add((NOT_BACKWARD if FORWARD in ways else NOT_FORWARD, ANY_EDGE))
    return frozenset(kept)


_reduced_again = lru_cache(maxsize=4096)(_reduced)


def label_lists(data: Graph, query: Graph) -> Iterator[tuple[int, Ints]]:
    """Each query vertex that matches some labels but not all, and the positions that have those."""
    for label, flags in data._matched(query).several.items():
        positions = np.flatnonzero(flags[data._label_codes]).astype(np.int32)
        yield from ((at, positions) for at in np.flatnonzero(query._label_codes == label).tolist())
