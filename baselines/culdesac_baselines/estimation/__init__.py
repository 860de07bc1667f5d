"""Estimate the calls of searches that are too long to run. docs/estimates.md has the method."""

import math
import statistics
from collections.abc import Mapping
from functools import lru_cache, partial
from random import Random
from typing import NamedTuple

import culdesac
import culdesac_baselines
from culdesac import Graph, InputError, _paper
from culdesac._stages.fixed_order import FixedOrder
from culdesac._stages.table import order_named
from culdesac_baselines.estimation.path import PathFinder, Stop
from culdesac_baselines.estimation.tree import Tree

VERSION = 2  # of the method. A study estimates again when it changes.
HIGHEST_EFFORT = 3
_DRAWS = 6
_STUDENT = 2.57  # the 97.5th percentile of t, for _DRAWS - 1 degrees of freedom
_NARROWEST = 64
_GROWTH = 4  # of the sample and of the time for the path, with each step of effort
_PATH_SECONDS = 0.5
# An interval reaches at least this factor to each side, as a few draws may agree by chance.
_LEAST_FACTOR = 1.2

_DECLARED = {
    declared.name: declared
    for package in (culdesac_baselines, _paper)
    for declared in vars(package).values()
    if isinstance(declared, FixedOrder)
}
ESTIMABLE = tuple(_DECLARED)
_finder = lru_cache(maxsize=4)(PathFinder)  # Searches with the same stages stop at the same place.


def can_estimate(algorithm: str, options: Mapping[str, object]) -> bool:
    """Whether `algorithm`, with these options, searches in a fixed order and learns nothing."""
    if (declared := _DECLARED.get(algorithm)) is None:
        return False
    return not order_named(declared.shape(**declared.resolve(options)).order).adapts


class Calls(NamedTuple):
    """An estimate and its interval. If `high` is infinite, `calls` covers a part of the search."""

    calls: float
    low: float
    high: float


class Estimator:
    """For one of `ESTIMABLE` on one data graph, and for one thread."""

    def __init__(
        self, data: Graph, algorithm: str, options: Mapping[str, object] | None = None
    ) -> None:
        declared = self.require(algorithm)
        self._accept = partial(declared.accept, data)
        searched, shape = declared.tree(data, options)
        self._tree = Tree(searched, shape)
        self._finder = _finder(searched, shape.filter, shape.order)

    @staticmethod
    def require(algorithm: str) -> FixedOrder:
        """Raise InputError unless `algorithm` searches in a fixed order and learns nothing."""
        declared = culdesac.algorithms().get(algorithm)
        if not isinstance(declared, FixedOrder):
            valid = ", ".join(ESTIMABLE)
            raise InputError(f"the calls of {algorithm} cannot be estimated; those of {valid} can")
        return declared

    def estimate(self, query: Graph, limit: int | None, effort: int = 0, seed: int = 0) -> Calls:
        """The calls of a search for `limit` embeddings.

        Each step of `effort` makes the sample four times as large. Its size never depends on what
        is drawn, since draws that all miss a heavy branch agree just as well as good ones.
        """
        query = self._accept(query)
        order = self._tree.open(query) if limit != 0 else []
        if not order:
            calls = float(limit != 0 and len(query) == 0)
            return Calls(calls, calls, calls)
        stop = self._stop(query, order, limit, _PATH_SECONDS * _GROWTH**effort)
        calls, low, high = self._sample(stop, _NARROWEST * _GROWTH**effort, Random(seed))
        if leaves := len(query) - len(order):
            # An embedding takes a call for its last leaf, and shares the rest with others.
            calls += stop.embeddings * min(leaves, 1.5)
            low, high = low + stop.embeddings, high + stop.embeddings * leaves
        return Calls(calls, low, high if stop.certain else math.inf)

    def _stop(self, query: Graph, order: list[int], limit: int | None, seconds: float) -> Stop:
        if limit is not None:
            return self._finder.find(query, len(order), limit, seconds)
        if len(order) == len(query):
            return Stop(None, 0)  # The embeddings are nodes like any other.
        return self._finder.count_all(query, seconds)

    def _sample(self, stop: Stop, width: int, random: Random) -> Calls:
        first, *seeds = (random.getrandbits(64) for _ in range(_DRAWS))
        nodes, thinned = self._tree.sample(stop.path, width, first)
        if not thinned:
            return Calls(nodes, nodes, nodes)
        draws = [nodes, *(self._tree.sample(stop.path, width, seed)[0] for seed in seeds)]
        mean = statistics.fmean(draws)
        error = math.dist(draws, [mean] * _DRAWS) / math.sqrt(_DRAWS * (_DRAWS - 1))
        factor = _LEAST_FACTOR * math.exp(_STUDENT * error / mean)
        return Calls(mean, mean / factor, mean * factor)
