"""The data graph as the sums see it: vertices ranked by ascending degree, and numbered arcs.

Each joined pair has two arcs, whatever its directions and labels. Those are tests on the arcs.
"""

from collections.abc import Iterable
from functools import cached_property, reduce
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from culdesac._counting import tuning
from culdesac._counting.sums import ranking
from culdesac._counting.sums.memo import Memo
from culdesac._counting.sums.patterns import LABEL, LISTED, NEED, Factor, Factors, Poll
from culdesac._edges import Ints
from culdesac._graph import Graph, joined_pairs
from culdesac._problem.common import Apexes, count_triangles, opposite_arcs
from culdesac._problem.joins import Joins, marked
from culdesac._problem.needs import BACKWARD, FORWARD, JOINED

Keys = NDArray[np.int64]  # tail << 32 | head
Mask = NDArray[np.bool_]
Weights = NDArray[np.uint64]


class Adjacency(NamedTuple):
    """Vertex v owns the arcs from `offset[v]` to `offset[v + 1]`, whose `heads` ascend."""

    offset: Ints
    heads: Ints


class SomeArcs(NamedTuple):
    """An `Adjacency` of only some arcs, with the number that each has among all `arcs`."""

    offset: Ints
    heads: Ints
    arcs: Ints

    @property
    def nbytes(self) -> int:
        return sum(part.nbytes for part in self)


class RankedGraph:
    """Everything is built on its first use. The graph keeps it, so it must not keep the graph."""

    def __init__(self, graph: Graph) -> None:
        self._pairs, self._labels = joined_pairs(graph), graph._label_codes
        self.size, self.arc_count = len(graph), 2 * len(self._pairs)
        self.memo = Memo()
        degrees = ranking.degrees_of(self._pairs, self.size)
        self._position = np.argsort(degrees, kind="stable")
        self.degrees = degrees[self._position].astype(np.float64)
        self.rank = np.empty(self.size, np.int32)
        self.rank[self._position] = np.arange(self.size, dtype=np.int32)
        self._joins = Joins(graph, self.rank)

    @cached_property
    def rows(self) -> Adjacency:
        return self._rows_of(self._arc_keys())

    @cached_property
    def upward(self) -> Adjacency:
        """Only the arcs towards higher ranks."""
        keys = ranking.upward_keys(self._pairs, self.rank)
        keys.sort()
        return self._rows_of(keys)

    def upward_among(self, tests: Factors, needs: Factors) -> Adjacency:
        """Only the arcs that meet the `needs`, between vertices that pass the `tests`."""
        if not (tests or needs):
            return self.upward
        keys = self._joins.meeting([need[1:] for need in needs] or JOINED, only_upward=True)
        if tests:
            vertices = self._passing_all(tests)
            keys = keys[vertices[keys >> 32] & vertices[keys.astype(np.int32)]]
        return self._rows_of(keys)

    def rows_meeting(self, needs: Factors) -> SomeArcs:
        def chosen() -> SomeArcs:
            arcs = np.flatnonzero(self._passing_all(needs))
            offset = arcs.searchsorted(self.rows.offset).astype(np.int32)
            return SomeArcs(offset, self.rows.heads[arcs], arcs.astype(np.int32))

        return self.memo.get(("rows", needs), chosen)

    def share_meeting(self, needs: Factors) -> float:
        return np.count_nonzero(self._passing_all(needs)) / max(self.arc_count, 1) if needs else 1

    @cached_property
    def opposite(self) -> Ints:
        """For each arc, the one that leads back."""
        return opposite_arcs(*self.rows)

    def triangles_on_arcs(self, poll: Poll) -> Ints:
        return self.memo.get("triangles", lambda: count_triangles(*self.rows, self.opposite, poll))

    def shared_by_paths(self) -> Ints:
        """For a sample of the paths of two edges, how many neighbours their ends share."""
        return self.memo.get("shared", self._sample_paths)

    def _sample_paths(self) -> Ints:
        (offset, heads), size = self.rows, tuning.SAMPLED_PAIRS * bool(self.arc_count)
        paths = np.cumsum(np.square(self.degrees))
        middles = paths.searchsorted(np.linspace(0, paths.max(initial=0), size + 1)[1:])
        rng = np.random.default_rng(0)
        return self._shared(heads[rng.integers(offset[v], offset[v + 1], size=2)] for v in middles)

    def shared_by_arcs(self) -> Ints:
        """The same for a sample of the arcs."""
        pairs = self._pairs[:: len(self._pairs) // tuning.SAMPLED_PAIRS + 1]
        return self.memo.get("shared by arcs", lambda: self._shared(self.rank[pairs]))

    def _shared(self, pairs: Iterable[Ints]) -> Ints:
        (offset, heads), counts = self.rows, []
        for ends in pairs:
            few, many = (heads[offset[end] : offset[end + 1]] for end in sorted(ends))
            counts.append(np.count_nonzero(many.take(many.searchsorted(few), mode="clip") == few))
        return np.array(counts, np.int32)

    def apexes(self, poll: Poll) -> Apexes:
        counts = self.triangles_on_arcs(poll)
        return self.memo.get("apexes", lambda: Apexes(*self.rows, self.opposite, counts, poll))

    def passing(self, test: Factor) -> Mask:
        """The vertices, or for a need the arcs, that pass a test."""
        return self.memo.get(test, lambda: self._passing(*test))

    def _passing_all(self, tests: Factors) -> Mask:
        return reduce(np.logical_and, map(self.passing, tests))

    def _passing(self, kind: int, *details: Any) -> Mask:
        if kind == LABEL:
            return np.equal(self._labels[self._position], int(details[0]))
        if kind == NEED and details[0] == BACKWARD:
            return self.passing((NEED, FORWARD, details[1]))[self.opposite]
        if kind == NEED:
            return marked(*self.rows, self._joins.meeting([details]))
        passes = np.zeros(self.size, np.bool_)
        if kind == LISTED:
            passes[self.rank[np.frombuffer(details[0], np.int32)]] = True
            return passes
        passes[self._joins.looped(details[0])] = True
        return passes if details[1] else ~passes

    def _arc_keys(self) -> Keys:
        first, second = self.rank[self._pairs].T
        keys = np.concatenate([_keys(first, second), _keys(second, first)])
        keys.sort()
        return keys

    def _rows_of(self, keys: Keys) -> Adjacency:
        offset = np.searchsorted(keys, np.arange(self.size + 1, dtype=np.int64) << 32)
        return Adjacency(offset.astype(np.int32), keys.astype(np.int32))


def _keys(tails: Ints, heads: Ints) -> Keys:
    keys = tails.astype(np.int64)
    keys <<= 32
    keys |= heads
    return keys
