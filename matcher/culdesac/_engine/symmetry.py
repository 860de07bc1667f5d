"""Break a query's symmetries, so that each distinct copy has one embedding.

Fix the query's vertices one after another. Whatever automorphisms are left can move the next one
within its *orbit*, so demand that it has the lowest image in that orbit (Grochow and Kellis 2007).
For a triangle a, b, c, that is a < b and a < c, and then b < c. The orbits' sizes multiply to the
number of automorphisms: 3 times 2.

Colour refinement says which vertices could share an orbit, and matching the query with itself
says which do.
"""

import math
import time
from collections import Counter
from collections.abc import Hashable, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from culdesac._edges import Ints
from culdesac._engine import CULDESAC
from culdesac._errors import SearchTimeout
from culdesac._graph import Graph
from culdesac._labels import ANY

Colours = NDArray[np.uint64]

_MASK, _FORBIDDEN = object(), object()  # unlike any edge label


class Symmetry(NamedTuple):
    """For each vertex, those whose images must be higher; and the number of automorphisms."""

    above: dict[int, Ints]
    automorphisms: int


def break_symmetry(query: Graph, lists: Mapping[int, Ints], timeout: float | None) -> Symmetry:
    """Under the automorphisms that keep labels, directions, edge labels, loops and conditions."""
    remembered = [] if lists else query._derived(_memory)
    if not remembered:
        remembered.append(_Symmetries(query, lists, timeout).broken())
    return remembered[0]


def _memory(query: Graph) -> list[Symmetry]:
    return []


def _mixed(values: Colours) -> Colours:
    values = (values ^ values >> np.uint64(31)) * np.uint64(0x9E3779B97F4A7C15) + np.uint64(1)
    return (values ^ values >> np.uint64(29)) * np.uint64(0xBF58476D1CE4E5B9)


class _Symmetries:
    def __init__(self, query: Graph, lists: Mapping[int, Ints], timeout: float | None) -> None:
        self._deadline = time.monotonic() + (math.inf if timeout is None else timeout)
        size, edges = len(query), query._edges
        # kinds[u, w] stands for all that joins u to w, and is 0 for nothing. Loops are included.
        names = [None if name is ANY else name for name in edges.label_names]
        joins: dict[tuple[int, int], set[Hashable]] = {}
        for (tail, head), code in zip(*(part.tolist() for part in edges.with_loops()), strict=True):
            joins.setdefault((tail, head), set()).add(names[code])
        for pair, mask in query._conditions.masks.items():
            joins[pair].add((_MASK, mask))
        for pair in query._conditions.forbidden:
            joins.setdefault(pair, set()).add(_FORBIDDEN)
        numbers: dict[frozenset[Hashable], int] = {}
        self._kinds = np.zeros((size, size), np.int32)
        for pair, labels in joins.items():
            self._kinds[pair] = numbers.setdefault(frozenset(labels), len(numbers) + 1)
        if not edges.directed:
            self._kinds = np.maximum(self._kinds, self._kinds.T)
        classes: dict[Hashable, int] = {}
        traits = (
            (label, int(self._kinds[at, at]), lists[at].tobytes() if at in lists else None)
            for at, label in enumerate(query._label_codes.tolist())
        )
        self._classes = [classes.setdefault(one, len(classes)) for one in traits]
        np.fill_diagonal(self._kinds, 0)
        self._near, self._far = np.nonzero(self._kinds | self._kinds.T)
        both_ways = self._kinds[self._near, self._far], self._kinds[self._far, self._near]
        self._salt = _mixed(
            both_ways[0].astype(np.uint64) << np.uint64(32) | both_ways[1].astype(np.uint64)
        )
        self._orbit = list(range(size))

    def broken(self) -> Symmetry:
        colours = self._refined(np.array(self._classes, np.uint64))
        steps = []
        for vertex in self._order():
            if np.count_nonzero(colours == colours[vertex]) > 1:
                steps.append((vertex, colours))
                colours = self._singled_out(colours, vertex)
        above, automorphisms = {}, 1
        # From the last step back: each automorphism found then serves all the steps before it.
        for depth in reversed(range(len(steps))):
            vertex, colours = steps[depth]
            fixed = [step[0] for step in steps[:depth]]
            alike = np.flatnonzero(colours == colours[vertex]).tolist()
            refused: set[int] = set()
            for other in alike:
                orbit = self._leader(other)
                if orbit != self._leader(vertex) and orbit not in refused:
                    self._try_to_move(vertex, other, colours, fixed)
                    refused.add(orbit)
            moved = [v for v in alike if v != vertex and self._leader(v) == self._leader(vertex)]
            if moved:
                above[vertex] = np.array(moved, np.int32)
                automorphisms *= 1 + len(moved)
        return Symmetry(above, automorphisms)

    def _order(self) -> list[int]:
        """Hubs first, as the search is likely to map them."""
        degrees = np.bincount(self._near, minlength=len(self._classes))
        return list(np.argsort(-degrees, kind="stable").tolist())

    def _refined(self, colours: Colours) -> Colours:
        """Mix each vertex's neighbours into its colour, until that tells no more of them apart."""
        distinct = 0
        while distinct < (distinct := len(set(colours.tolist()))) < len(colours):
            self._time_left()
            around = np.zeros(len(colours), np.uint64)
            np.add.at(around, self._near, _mixed(colours[self._far] + self._salt))
            colours = _mixed(_mixed(colours) + around)
        return colours

    def _singled_out(self, colours: Colours, vertex: int) -> Colours:
        """The colours once `vertex` is told apart. They do not depend on how vertices are named."""
        colours = colours.copy()
        colours[vertex] = _mixed(~colours[vertex : vertex + 1])[0]
        is_dense = len(self._near) > 16 * len(colours)
        if is_dense and self._splits_nothing(colours, vertex):
            return colours  # A large clique would pay for all its edges at each of its vertices.
        return self._refined(colours)

    def _splits_nothing(self, colours: Colours, vertex: int) -> bool:
        joins = zip(
            colours.tolist(),
            self._kinds[vertex].tolist(),
            self._kinds[:, vertex].tolist(),
            strict=True,
        )
        return len(set(joins)) == len(set(colours.tolist()))

    def _try_to_move(self, vertex: int, other: int, colours: Colours, fixed: list[int]) -> None:
        """Join the orbits of an automorphism that keeps `fixed` and maps `vertex` to `other`."""
        images = np.arange(len(colours))
        images[[vertex, other]] = other, vertex
        kinds = self._kinds
        is_swap = (
            self._classes[vertex] == self._classes[other]
            and other not in fixed
            and np.array_equal(kinds[vertex], kinds[other][images])
            and np.array_equal(kinds[:, vertex], kinds[:, other][images])
        )
        found = images if is_swap else self._automorphism(vertex, other, colours, fixed)
        for source, image in enumerate(() if found is None else found.tolist()):
            if source != image:
                self._orbit[self._leader(source)] = self._leader(image)

    def _automorphism(
        self, vertex: int, other: int, colours: Colours, fixed: list[int]
    ) -> Ints | None:
        query, data = (self._coloured(colours, fixed, one) for one in (vertex, other))
        if Counter(query.labels) != Counter(data.labels):
            return None
        found: list[Ints] = []
        matcher = CULDESAC.prepare(data)
        if (
            matcher.run(query, limit=1, timeout=self._time_left(), sink=found.append).status
            == "timeout"
        ):
            raise _out_of_time()
        return found[0][0] if found else None

    def _coloured(self, colours: Colours, fixed: list[int], moved: int) -> Graph:
        """The query under labels that an automorphism must keep. Colours only speed it up."""
        marks = {vertex: rank for rank, vertex in enumerate([*fixed, moved])}
        hints = self._singled_out(colours, moved).tolist()
        labels = {v: (one, marks.get(v, -1), hints[v]) for v, one in enumerate(self._classes)}
        is_arc = self._kinds[self._near, self._far] != 0
        tails, heads = self._near[is_arc], self._far[is_arc]
        arcs, kinds = np.column_stack([tails, heads]), self._kinds[tails, heads].tolist()
        return Graph(arcs, labels, True, kinds, vertices=range(len(labels)))

    def _leader(self, vertex: int) -> int:
        orbit = self._orbit
        while orbit[vertex] != vertex:
            orbit[vertex] = orbit[orbit[vertex]]
            vertex = orbit[vertex]
        return vertex

    def _time_left(self) -> float:
        """Small queries always get their answer, so that a timeout of 0 is the search's to meet."""
        left = self._deadline + 0.01 - time.monotonic()
        if left <= 0:
            raise _out_of_time()
        return left


def _out_of_time() -> SearchTimeout:
    return SearchTimeout("the search ran out of time while finding the query's symmetries")
