"""Choose the nested loops that find a pattern's total.

A *loop* runs over the images of one vertex. What is left of the pattern falls into components.
Each is either a *part*, summed anew for every image, or a *table*, which is filled beforehand for
all images at once. For the 4-cycle a-b-c-d, the loop for a has one part, the loop for c. That has
the table of the paths a-b-c, and squares it.

A total for each image of one or two *roots* is filled like a table, which is called the *output*.
So its loops may start at any vertex.
"""

import math
from collections import Counter
from collections.abc import Collection
from functools import cache, cached_property, partial
from itertools import combinations
from typing import NamedTuple

import numpy as np

from culdesac._counting import tuning
from culdesac._counting.sums.patterns import (
    NEED,
    Factors,
    Pattern,
    Poll,
    components,
    members,
    reach,
)
from culdesac._counting.sums.ranked import RankedGraph

# Where a loop's images come from: all vertices, the neighbours of its first link, the apexes of
# its first two links, or the entries of its first table.
EVERY, ROW, APEXES, ENTRIES = range(4)


class Link(NamedTuple):
    """A mapped neighbour. A loop reads only its arcs that meet `needs`, and weighs each."""

    vertex: int
    needs: Factors = ()
    factors: Factors = ()


class Loop(NamedTuple):
    """While a table or the output is filled, `onward` leads to the loop that `is_target`."""

    cost: float  # of entering it once, as is the number of `additions`
    additions: float
    # The costs of tables that outlast it, each with the vertices whose images make it stale.
    deferred: tuple[tuple[int, float], ...]
    vertex: int
    source: int
    links: tuple[Link, ...]
    factors: Factors
    tables: tuple[tuple["Loop", int, int], ...]  # with its power, and the vertices it depends on
    parts: tuple[tuple["Loop", int], ...]  # with its power
    onward: "Loop | None"
    is_target: bool


class Nest(NamedTuple):
    """Under a ceiling, all images have a lower rank than that of the first loop."""

    first: Loop
    has_ceiling: bool
    coefficient: int
    roots: tuple[int, ...]


class Lengths:
    """Mean lengths of lists. A list that a loop arrives at is long more often than others are.

    The triangles are only sampled, unless a loop `may_use_apexes`.
    """

    def __init__(self, graph: RankedGraph, may_use_apexes: bool, poll: Poll) -> None:
        self._graph, self.size, self._may_use_apexes = graph, graph.size, may_use_apexes
        self.row, self.reached_row = _means(graph.degrees)
        # No cached_property: in Python 3.11, one that polls would hold up every other thread's.
        counts = partial(graph.triangles_on_arcs, poll) if may_use_apexes else graph.shared_by_arcs
        self.apexes = cache(lambda: _means(counts()))
        self.shared = cache(lambda: _means(graph.shared_by_paths()))
        self.share_meeting = cache(graph.share_meeting)

    @cached_property
    def lower_row(self) -> float:
        """At the lower end of an edge."""
        graph = self._graph
        total = np.diff(graph.upward.offset) @ graph.degrees
        return float(2 * total / max(graph.arc_count, 1))

    @property
    def has_apexes(self) -> bool:
        arcs = self._graph.arc_count
        return self._may_use_apexes and self.apexes()[0] * arcs <= tuning.MOST_APEXES


def _means(lengths: np.ndarray) -> tuple[float, float]:
    total, squares = float(lengths.sum()), float(np.square(lengths, dtype=np.float64).sum())
    return total / max(len(lengths), 1), squares / max(total, 1)


def plan(
    pattern: Pattern, roots: int, graph: RankedGraph, without: Collection[str], poll: Poll
) -> tuple[Nest, ...]:
    """The nests that add up to the total, for each image of the first `roots` vertices."""
    links = _links(pattern, without).values()
    lengths = Lengths(graph, not all(link.needs for link in links), poll)
    planner = _Planner(pattern, lengths, without, False, poll)
    around, own = pattern.neighbours(), tuple(range(roots))
    by_degree = sorted(range(len(around)), key=lambda v: -around[v].bit_count())
    starts = {pattern.piece([*own, v]): v for v in by_degree if v >= roots}
    loops = [planner.start(0, own)] if roots else []
    if not loops or loops[0].cost >= tuning.WORTH_ORDERING:
        loops += (planner.start(v, own) for v in list(starts.values())[: tuning.FIRST_VERTICES])
    whole = (Nest(min(loops, key=_cost), False, 1, own),)
    if "degree_order" in without or cost_of(whole) < tuning.WORTH_ORDERING:
        return whole
    split = tuple(
        Nest(_Planner(merged, lengths, without, True, poll).start(0, own), True, count, own)
        for (merged, own), count in _by_highest(pattern, roots, poll).items()
    )
    return min(whole, split, key=cost_of)


def plan_count(pattern: Pattern) -> int:
    """About how many plain terms its planning is worth: each crossing of cycles doubles that."""
    junctions = sum(around.bit_count() > 2 for around in pattern.neighbours())
    cycles = len(pattern.arcs) // 2 - len(pattern.vertices) + 1
    return 2 << max(min(junctions, cycles), 0)


def cost_of(nests: tuple[Nest, ...]) -> float:
    return sum(nest.first.cost for nest in nests)


def _cost(loop: Loop) -> float:
    return loop.cost + sum(cost for _, cost in loop.deferred) / tuning.TABLE_USES


def _links(pattern: Pattern, without: Collection[str]) -> dict[tuple[int, int], Link]:
    found = {}
    for tail, head, factors in pattern.arcs:
        needs = tuple(one for one in factors if one[0] == NEED and "narrow_rows" not in without)
        found[tail, head] = Link(tail, needs, tuple(one for one in factors if one not in needs))
    return found


def _by_highest(
    pattern: Pattern, roots: int, poll: Poll
) -> Counter[tuple[Pattern, tuple[int, ...]]]:
    """Merge each set of vertices that could share the highest image, and put it first.

    Nests that start from their highest vertex never pass through a hub. Each pattern comes with
    the new numbers of the roots.
    """
    found = Counter[tuple[Pattern, tuple[int, ...]]]()
    around, top = pattern.neighbours(), 1
    while top <= pattern.everyone:
        if reach(around, top) & top:
            top += top & -top  # past the sets that only add lower vertices to it
            continue
        poll(tuning.QUOTIENT_STEPS)
        others = list(members(pattern.everyone & ~top))
        names = [0 if top >> v & 1 else 1 + others.index(v) for v in range(len(around))]
        own = tuple(names[:roots])
        found[pattern.renamed(names).canonical(1 + max(own, default=0)), own] += 1
        top += 1
    return found


class _Subproblem(NamedTuple):
    """To sum over the vertices `free`, given the images of their neighbours `fixed`."""

    free: int
    fixed: int
    latest: int  # the mask of the vertex that was mapped last, if it is among `fixed`
    depth: int  # how many are mapped, up to 3
    target: int = 0  # the mask of the free vertex that a table is filled for, or of the free roots
    outer: int = 0  # the vertices mapped before that table, whose arcs to the target it leaves out
    is_output: bool = False


class _Planner:
    def __init__(
        self,
        pattern: Pattern,
        lengths: Lengths,
        without: Collection[str],
        has_ceiling: bool,
        poll: Poll,
    ) -> None:
        self._pattern, self._lengths, self._size = pattern, lengths, max(lengths.size, 1)
        self._has_tables, self._has_ceiling, self._poll = "tables" not in without, has_ceiling, poll
        self._around, self._arcs = pattern.neighbours(), _links(pattern, without)

    def start(self, vertex: int, roots: tuple[int, ...]) -> Loop:
        self._first, self._is_by_arc = 1 << vertex, len(roots) == 2
        self._best: dict[_Subproblem, Loop] = {}
        target = sum(1 << root for root in roots)
        sub = _Subproblem(self._pattern.everyone, 0, 0, 0, target, 0, bool(roots))
        return min(self._loops(sub, vertex), key=_cost)

    def _solve(self, sub: _Subproblem) -> Loop:
        if sub not in self._best:
            loops = (loop for vertex in self._choices(sub) for loop in self._loops(sub, vertex))
            self._best[sub] = min(loops, key=_cost)
        return self._best[sub]

    def _choices(self, sub: _Subproblem) -> list[int]:
        """The vertices with the most links, and those for which a table could be squared."""
        around = self._around
        # A table whose first loop is its target would save nothing.
        opens_table = sub.fixed == sub.outer and not sub.is_output
        free = list(members(sub.free & ~sub.target if opens_table else sub.free))
        free = free or list(members(sub.free))
        most = max((around[vertex] & sub.fixed).bit_count() for vertex in free)
        chosen = {
            (around[vertex], sub.target >> vertex & 1): vertex  # Twins are one choice.
            for vertex in free
            if (around[vertex] & sub.fixed).bit_count() == most
            or len(components(around, sub.free & ~(1 << vertex))) > 1
        }
        return list(chosen.values())

    def _loops(self, sub: _Subproblem, vertex: int) -> list[Loop]:
        """The best loop for `vertex` from each source."""
        own, is_target = 1 << vertex, sub.target == 1 << vertex
        ends_table = is_target and not sub.is_output
        linked = list(members(self._around[vertex] & sub.fixed))
        bodies = components(self._around, sub.free & ~own)
        rest = next((body for body in bodies if body & sub.target), 0)
        powers = self._without_twins([body for body in bodies if body != rest], sub.fixed | own)
        tables = {
            body: table
            for body in powers
            if self._has_tables and not ends_table and (table := self._table(sub, own, body))
        }
        left_out = sub.outer if is_target else 0
        links = {at: Link(at) if left_out >> at & 1 else self._arcs[at, vertex] for at in linked}
        sources = self._sources(sub, links, tables)
        self._poll(tuning.CHOICE_STEPS * (1 + len(sources)))
        if not sources:
            return []
        parts = {body: self._inner(sub, own, body) for body in powers}
        onward = self._inner(sub, own, rest) if rest else None
        shares = {at: self._lengths.share_meeting(links[at].needs) for at in linked}
        loops = []
        for source, given, length, entries in sources:
            checked = [other for other in linked if other not in given]
            images = self._images(sub, linked, length) * math.prod(shares.values())
            read = length * math.prod(map(shares.__getitem__, given))
            filled = [
                body
                for body in sorted(tables, key=lambda body: body != entries)
                if body == entries
                or _cost(tables[body][0])
                < images
                * _cost(parts[body])
                * (1 if tables[body][1] & sub.latest else tuning.TABLE_USES)
            ]
            summed = [body for body in powers if body not in filled]
            inner = [parts[body] for body in summed] + ([onward] if onward else [])
            ordered = tuple(links[other] for other in (*given, *checked))
            is_tight = not inner and len(checked) < 2 and not any(one.factors for one in ordered)
            is_tight = is_tight and not (sub.is_output and self._is_by_arc)
            per_image = is_target if is_tight else tuning.IMAGE_STEPS
            costs = [(0, tuning.LOOP_STEPS + read + images * per_image)]
            costs += [(1 << other, self._row(sub, other) * shares[other]) for other in checked]
            for filler, depends_on in (tables[body] for body in filled):
                costs += [(depends_on, filler.cost), *filler.deferred]
            for loop in inner:
                costs.append((0, images * loop.cost))
                costs += [
                    (0, images * cost) if mask & own else (mask, cost)
                    for mask, cost in loop.deferred
                ]
            deferred = [(mask, cost) for mask, cost in costs if mask and not mask & sub.latest]
            loop = Loop(
                sum(cost for mask, cost in costs if not mask or mask & sub.latest),
                images * (onward.additions if onward else is_target),
                tuple(deferred),
                vertex,
                source,
                ordered,
                () if ends_table else self._pattern.vertices[vertex],
                tuple((tables[body][0], powers[body], tables[body][1]) for body in filled),
                tuple((parts[body], powers[body]) for body in summed),
                onward,
                is_target,
            )
            loops.append(loop)
        return loops

    def _inner(self, sub: _Subproblem, own: int, body: int) -> Loop:
        fixed = reach(self._around, body) & (sub.fixed | own)
        inner = _Subproblem(body, fixed, own, min(sub.depth + 1, 3))
        if target := sub.target & body:
            inner = _Subproblem(*inner[:4], target, sub.outer & fixed, sub.is_output)
        return self._solve(inner)

    def _table(self, sub: _Subproblem, own: int, body: int) -> tuple[Loop, int] | None:
        """Its first loop, and the vertices that it depends on."""
        fixed = reach(self._around, body) & sub.fixed
        if body.bit_count() > tuning.LARGEST_TABLE or not fixed & ~reach(self._around, own):
            return None  # Few paths would end in one entry.
        depth = 1 if fixed == self._first else sub.depth
        loop = self._solve(_Subproblem(body | own, fixed, fixed & sub.latest, depth, own, fixed))
        return loop, fixed | self._first * self._has_ceiling

    def _sources(
        self, sub: _Subproblem, links: dict[int, Link], tables: dict[int, tuple[Loop, int]]
    ) -> list[tuple[int, tuple[int, ...], float, int]]:
        """Each with the links that it settles, its length, and the body of its table."""
        if not sub.fixed:
            return [(EVERY, (), self._size, 0)]
        sources: list[tuple[int, tuple[int, ...], float, int]] = []
        sources += [(ROW, (other,), self._row(sub, other), 0) for other in links]
        for pair in combinations([other for other in links if not links[other].needs], 2):
            if pair in self._arcs and self._lengths.has_apexes:
                sources.append((APEXES, pair, self._apexes(sub), 0))
        for body, (loop, _) in tables.items():
            per_entry = tuning.PATHS_PER_ENTRY_PERCENT / 100 + loop.additions / self._size
            sources.append((ENTRIES, (), loop.additions / per_entry, body))
        return sources

    def _row(self, sub: _Subproblem, vertex: int) -> float:
        lengths = self._lengths
        if sub.depth == 1:
            return lengths.row / (1 + self._has_ceiling)
        if not self._has_ceiling or vertex == 0:
            return lengths.reached_row
        return (
            lengths.lower_row if sub.depth == 2 else (lengths.lower_row + lengths.reached_row) / 2
        )

    def _apexes(self, sub: _Subproblem) -> float:
        return self._lengths.apexes()[sub.depth > 2] / (1 + self._has_ceiling / 2)

    def _images(self, sub: _Subproblem, linked: list[int], length: float) -> float:
        """How many of a source's `length` items are joined to all of `linked`."""
        if len(linked) < 2:
            return min([length, *(self._row(sub, other) for other in linked)])
        lengths = self._lengths
        closing = max(lengths.apexes()[1], lengths.shared()[1]) / max(lengths.reached_row, 1)
        fewest = min(self._common(sub, *pair) for pair in combinations(linked, 2))
        return min(length, fewest * math.pow(min(closing, 1), len(linked) / 2 - 1))

    def _common(self, sub: _Subproblem, first: int, second: int) -> float:
        """Two images that have some neighbours in common are likely to have more."""
        if (first, second) in self._arcs:
            return self._apexes(sub)
        known = (self._around[first] & self._around[second] & ~sub.free).bit_count()
        usual, reached = self._lengths.shared()
        return (reached if known > 1 else usual) / (1 + self._has_ceiling / 2)

    def _without_twins(self, bodies: list[int], mapped: int) -> dict[int, int]:
        """One of each group of components with equal totals, and the size of that group."""
        if len({body.bit_count() for body in bodies}) == len(bodies):
            return dict.fromkeys(bodies, 1)
        groups: dict[Pattern, list[int]] = {}
        for body in bodies:
            groups.setdefault(self._pattern.piece(list(members(mapped)), body), []).append(body)
        return {group[0]: len(group) for group in groups.values()}
