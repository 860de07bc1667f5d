"""Turn a query and its constraints into a plan for all the graphs of a collection."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import replace
from functools import cache, partial
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from culdesac._choices import AnyOf
from culdesac._collection.sieve import QueryPlan, Sieve
from culdesac._graph import Graph, Origin, joined_pairs
from culdesac._labels import ABSENT, ANY, WILD, Matched
from culdesac._pack import Pack, packed
from culdesac._problem.needs import JOINED, Needs, Pair, Test, asked_of_edges

Flags = NDArray[np.uint8]

STEPS = 50_000  # about what it costs to hand a small graph to the engine
_COMMON_LABELS = 4


class Stage(NamedTuple):
    """A query vertex, with its edges and gaps to earlier ones: the depth, and each way and test.

    `labels` has a flag for each label that it takes, and `allowed` for each vertex of the pack.
    """

    vertex: int
    joins: list[tuple[int, list[tuple[int, Flags]]]]
    gaps: list[tuple[int, list[tuple[int, Flags]]]]
    labels: Flags | None
    allowed: Flags | None


class PlannedQuery(NamedTuple):
    """`query` has the pack's codes for labels. `where` has a flag for each vertex of the pack."""

    plan: QueryPlan
    order: list[int]
    query: Graph
    where: Mapping[int, Flags]


def planned(
    pack: Pack,
    sieve: Sieve,
    summary: Graph,
    query: Graph,
    where: Mapping[int, Callable[[Any], object]],
    induced: bool,
) -> PlannedQuery | None:
    """None if the query has a label that no graph has."""
    matched = summary._matched(query) if query._is_labelled else Matched([WILD])
    edges_matched, asked = summary._edges_matched(query), asked_of_edges(summary, query, induced)
    if ABSENT in matched.codes or ABSENT in edges_matched.codes:
        return None
    if len(pack.label_names) == 1:  # Then the paths through a wildcard count too.
        matched = Matched([0] * len(matched.codes))
    labels = np.array(matched.codes, np.int32)[query._label_codes]
    several = [matched.several.get(label) for label in query._label_codes.tolist()]
    flags = {
        vertex: np.fromiter(map(allows, chain(*pack.vertices)), np.bool_).view(np.uint8)
        for vertex, allows in where.items()
    }
    allowed = dict(flags)
    for vertex, test, is_wanted in asked.loops:
        allowed[vertex] = _looped(pack, test, is_wanted) & allowed.get(vertex, np.uint8(1))
    around: list[list[int]] = [[] for _ in range(len(query))]
    for first, second in joined_pairs(query).tolist():
        around[first].append(second)
        around[second].append(first)
    rarity = np.where(labels == WILD, -1, sieve.classes[labels.clip(0)]).tolist()
    for vertex, taken in enumerate(several):
        if vertex in allowed or taken is not None:
            rarity[vertex] = len(sieve.classes) if vertex in allowed else sieve.classes[taken].min()
    order = _order(around, rarity)
    depth_of = {vertex: depth for depth, vertex in enumerate(order)}
    passing = cache(partial(_passing, pack))

    def back(vertex: int, others: Iterable[int], needs: Mapping[Pair, Needs]) -> list[Any]:
        return [
            (
                depth_of[u],
                [(way, passing(test)) for way, test in needs.get((u, vertex), JOINED) - JOINED],
            )
            for u in sorted(others, key=depth_of.__getitem__)
            if depth_of[u] < depth_of[vertex]
        ]

    stages = [
        Stage(
            v,
            back(v, around[v], asked.joins),
            back(v, (u for u, w in asked.gaps if w == v), asked.gaps),
            None if (taken := several[v]) is None else taken.view(np.uint8),
            allowed.get(v),
        )
        for v in order
    ]
    alone = Sieve(replace(packed([query]), label_codes=labels), sieve.classes, True)
    plan = QueryPlan(sieve, alone, stages, induced, STEPS)
    return PlannedQuery(plan, order, _in_codes(query, matched, edges_matched), flags)


def _passing(pack: Pack, test: Test) -> Flags:
    """For each edge label, whether it passes."""
    flags = np.full(len(pack.edge_label_names), not test.codes, np.uint8)
    flags[np.frombuffer(test.codes, np.int32)] = 1
    return flags


def _looped(pack: Pack, test: Test, is_wanted: bool) -> Flags:
    """Which vertices have a loop that passes, or else which have none."""
    rows = np.flatnonzero(pack.ends[:, 0] == pack.ends[:, 1])
    rows = rows[_passing(pack, test)[pack.edge_codes[rows]] > 0]
    starts = pack.vertex_starts[pack.edge_starts.searchsorted(rows, "right") - 1]
    flags = np.full(len(pack.label_codes), not is_wanted, np.uint8)
    flags[starts + pack.ends[rows, 0]] = is_wanted
    return flags


def _order(around: list[list[int]], rarity: list[int]) -> list[int]:
    """Next comes the vertex with the most earlier neighbours, and then that of the rarest label.

    A leaf with a common label waits until the end: it seldom fails, and has many ways not to.
    """
    placed = [0] * len(around)
    left, order = set(range(len(around))), []

    def urgency(vertex: int) -> tuple[int, ...]:
        degree = len(around[vertex])
        can_wait = degree == 0 or (degree == 1 and rarity[vertex] < _COMMON_LABELS)
        return not can_wait, placed[vertex], rarity[vertex], degree, -vertex

    while left:
        order.append(best := max(left, key=urgency))
        left.remove(best)
        for other in around[best]:
            placed[other] += 1
    return order


def _in_codes(query: Graph, labels: Matched, edge_labels: Matched) -> Graph:
    """The query for the engine. Each graph by itself might compare labels in another way."""

    def names(matched: Matched) -> tuple[Hashable, ...]:
        choices = {at: AnyOf(*np.flatnonzero(own).tolist()) for at, own in matched.several.items()}
        codes = enumerate(matched.codes)
        return tuple(choices.get(at, ANY) if code == WILD else code for at, code in codes)

    edges = query._edges._replace(label_names=names(edge_labels))
    coded = query._with(labels=(names(labels), query._label_codes), edges=edges)
    coded._origin = Origin()
    return coded
