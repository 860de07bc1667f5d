"""The data graph as the sums see it: vertices ranked by ascending degree, and numbered arcs.

Each joined pair has two arcs, whatever its directions and labels. Those are tests on the arcs.
"""

from functools import cached_property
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
from culdesac._problem.needs import JOINED

Keys = NDArray[np.int64]  # tail << 32 | head
Mask = NDArray[np.bool_]
Weights = NDArray[np.uint64]


class Adjacency(NamedTuple):
    """Vertex v owns the arcs from `offset[v]` to `offset[v + 1]`, whose `heads` ascend."""

    offset: Ints
    heads: Ints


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

    def upward_among(self, vertices: Mask | None, needs: Factors) -> Adjacency:
        if vertices is None and not needs:
            return self.upward
        keys = self._joins.meeting([need[1:] for need in needs] or JOINED, only_upward=True)
        if vertices is not None:
            keys = keys[vertices[keys >> 32] & vertices[keys.astype(np.int32)]]
        return self._rows_of(keys)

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
        (offset, heads), size = self.rows, tuning.SAMPLED_PATHS * bool(self.arc_count)
        paths = np.cumsum(np.square(self.degrees))
        middles = paths.searchsorted(np.linspace(0, paths.max(initial=0), size + 1)[1:])
        rng, counts = np.random.default_rng(0), []
        for middle in middles:
            ends = heads[rng.integers(offset[middle], offset[middle + 1], size=2)]
            few, many = (heads[offset[end] : offset[end + 1]] for end in sorted(ends))
            counts.append(np.count_nonzero(many.take(many.searchsorted(few), mode="clip") == few))
        return np.array(counts, np.int32)

    def apexes(self, poll: Poll) -> Apexes:
        counts = self.triangles_on_arcs(poll)
        return self.memo.get("apexes", lambda: Apexes(*self.rows, self.opposite, counts, poll))

    def passing(self, test: Factor) -> Mask:
        """The vertices, or for a need the arcs, that pass a test."""
        return self.memo.get(test, lambda: self._passing(*test))

    def _passing(self, kind: int, *details: Any) -> Mask:
        if kind == LABEL:
            return np.equal(self._labels[self._position], int(details[0]))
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
