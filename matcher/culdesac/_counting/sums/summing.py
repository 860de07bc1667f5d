"""Evaluate the sum for one query, exactly.

Totals are found modulo 2^64. If the count could be larger, they are found again under further
moduli, and the Chinese remainder theorem gives the count. Only the count has to fit, not its terms.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from functools import partial, reduce
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from culdesac._counting import tuning
from culdesac._counting.sums import loops
from culdesac._counting.sums.cliques import Cliques
from culdesac._counting.sums.expansion import expand, pattern_of, term_count
from culdesac._counting.sums.patterns import PIECE, Factor, Factors, Pattern, Poll, components
from culdesac._counting.sums.planning import Nest, cost_of, plan, plan_count
from culdesac._counting.sums.ranked import Mask, RankedGraph
from culdesac._counting.sums.stripes import total_of
from culdesac._edges import Ints
from culdesac._features import FEATURES, accepted
from culdesac._graph import Graph

T = TypeVar("T")
Weights = NDArray[np.uint64]

_WORD = 1 << 64


def moduli() -> Iterator[int]:
    """Pairwise coprime."""
    taken = _WORD
    yield _WORD
    for modulus in range((1 << 63) - 1, 0, -2):
        if math.gcd(modulus, taken) == 1:
            taken *= modulus
            yield modulus


class Sum:
    """The sum for one query, `without` the techniques named. `lists` holds sorted positions.

    Unless it has a `refusal`, call `plan` and then `total`.
    """

    def __init__(
        self,
        data: Graph,
        query: Graph,
        induced: bool,
        lists: Mapping[int, Ints],
        without: frozenset[str] = frozenset(),
    ) -> None:
        self._data, self._without = data, without
        self._terms: dict[tuple[Pattern, ...], int] | None = None
        self._costs: dict[tuple[Pattern, int], float] = {}
        self.planning_steps = math.inf  # an estimate
        self.refusal: str | None = (
            f"it has over {loops.MOST_VERTICES} vertices, and is no clique for pivoting, with up "
            f"to {tuning.LARGEST_CLIQUE} vertices that are all alike"
        )
        size, query = len(query), accepted(data, query, "culdesac", FEATURES)
        may_be_clique = size <= tuning.LARGEST_CLIQUE and len(query.edges) >= math.comb(size, 2)
        if size > loops.MOST_VERTICES and not may_be_clique:
            return
        self._pattern, self._gaps = pattern_of(data, query, induced, lists)
        if size > loops.MOST_VERTICES and not self._pivots(self._pattern):
            return
        terms = term_count(self._pattern, self._gaps)
        if terms > tuning.MOST_TERMS:
            self.refusal = f"its sum would have over {tuning.MOST_TERMS:,} terms"
            return
        if not self._pivots(self._pattern):
            terms += plan_count(self._pattern)
        ranking = len(data.edges) * tuning.PLANNING_PER_EDGE
        self.refusal, self.planning_steps = None, terms * tuning.PLANNING_PER_TERM + ranking

    def plan(self, poll: Poll) -> float:
        """About how many steps `total` needs, beyond what the memo has."""
        self._poll = poll
        if self._terms is None:
            terms = expand(self._pattern, self._gaps, "folding" not in self._without, poll)
            is_fresh = "reuse" in self._without
            self._graph = RankedGraph(self._data) if is_fresh else self._data._derived(RankedGraph)
            self._moduli = self._enough_moduli()
            for term in terms:
                for part in term:
                    self._plan_all(part, 0)
            self._terms = terms
        return sum(
            cost
            for key, cost in self._costs.items()
            for modulus in self._moduli
            if (self._without, *key, modulus) not in self._graph.memo
        )

    def total(self, threads: int) -> int:
        assert self._terms is not None
        self._threads = threads
        count, known = 0, 1
        for modulus in self._moduli:
            residue = sum(
                coefficient * math.prod(self._total(part, modulus) for part in term)
                for term, coefficient in self._terms.items()
            )
            if self._pivots(self._pattern):  # It needs no modulus.
                return residue
            count += known * ((residue - count) * pow(known, -1, modulus) % modulus)
            known *= modulus
        return count

    def _pivots(self, pattern: Pattern) -> bool:
        return "pivoting" not in self._without and pattern.is_uniform_clique()

    def _kept(self, compute: Callable[[], T], *key: object) -> T:
        """A count without some technique must not profit from one that had it."""
        return self._graph.memo.get((self._without, *key), compute)

    def _enough_moduli(self) -> list[int]:
        bound = 0 if self._pivots(self._pattern) else _most_embeddings(self._pattern, self._graph)
        available = moduli()
        chosen = [next(available)]
        while math.prod(chosen) <= bound:
            chosen.append(next(available))
        return chosen

    def _plan_all(self, pattern: Pattern, roots: int) -> None:
        if (pattern, roots) in self._costs:
            return
        graph = self._graph
        if not roots and self._pivots(pattern):
            pairs = float(np.square(np.diff(graph.upward.offset), dtype=np.float64).sum())
            self._costs[pattern, 0] = pairs * min(len(pattern.vertices) - 2, tuning.CLIQUE_DEPTH)
            return
        cost = cost_of(self._nests(pattern, roots)) + graph.arc_count
        on_arcs = tuple(factors for *_, factors in pattern.arcs)
        for inner_roots, places in [(1, pattern.vertices), (2, on_arcs)]:
            for piece in (one[1] for factors in places for one in factors if one[0] == PIECE):
                self._plan_all(piece, inner_roots)
        self._costs[pattern, roots] = cost

    def _nests(self, pattern: Pattern, roots: int) -> tuple[Nest, ...]:
        planned = partial(plan, pattern, roots, self._graph, self._without, self._poll)
        return self._kept(planned, pattern, roots, "nests")

    def _total(self, pattern: Pattern, modulus: int) -> int:
        if self._pivots(pattern):
            return self._kept(partial(self._cliques, pattern), pattern, 0, _WORD)
        return self._kept(partial(self._run, pattern, 0, modulus, None), pattern, 0, modulus)

    def _cliques(self, pattern: Pattern) -> int:
        size = len(pattern.vertices)
        rows = self._graph.upward_among(self._passing(pattern.vertices[0]), pattern.arcs[0][2])
        make = partial(Cliques, rows, size)
        return math.factorial(size) * total_of(make, self._threads_for(pattern, 0), self._poll)

    def _run(self, pattern: Pattern, roots: int, modulus: int, output: Weights | None) -> int:
        graph, threads, total = self._graph, self._threads_for(pattern, roots), 0
        weights, apexes = partial(self._weights, modulus), partial(graph.apexes, self._poll)
        for nest in self._nests(pattern, roots):
            make = partial(loops.Loops, nest, graph.rows, weights, apexes, modulus % _WORD, output)
            total += nest.coefficient * total_of(make, threads, self._poll)
        return total

    def _threads_for(self, pattern: Pattern, roots: int) -> int:
        return self._threads if self._costs[pattern, roots] >= tuning.WORTH_THREADS else 1

    def _passing(self, tests: Factors) -> Mask | None:
        return reduce(np.logical_and, map(self._graph.passing, tests)) if tests else None

    def _weights(self, modulus: int, factors: Factors, on_arcs: bool) -> Weights | None:
        def multiplied() -> Weights:
            weights = self._factor(factors[0], on_arcs, modulus).astype(np.uint64)
            for factor in factors[1:]:
                more = self._factor(factor, on_arcs, modulus).astype(np.uint64, copy=False)
                loops.multiply(weights, more, modulus % _WORD)
            return weights

        if len(factors) == 1 and factors[0][0] == PIECE and not factors[0][2]:
            return self._piece(factors[0][1], 1 + on_arcs, modulus)
        return self._kept(multiplied, factors, on_arcs, modulus) if factors else None

    def _factor(self, factor: Factor, on_arcs: bool, modulus: int) -> Weights | Mask:
        if factor[0] != PIECE:
            return self._graph.passing(factor)
        totals = self._piece(factor[1], 1 + on_arcs, modulus)
        return totals[self._graph.opposite] if factor[2] else totals

    def _piece(self, pattern: Pattern, roots: int, modulus: int) -> Weights:
        def summed() -> Weights:
            graph = self._graph
            totals = np.zeros(graph.size if roots == 1 else graph.arc_count, np.uint64)
            self._run(pattern, roots, modulus, totals)
            return totals

        return self._kept(summed, pattern, roots, modulus)


def _most_embeddings(pattern: Pattern, graph: RankedGraph) -> int:
    """No connected graph has more homomorphisms than a star of its size (Sidorenko 1994)."""
    degrees, counts = (part.tolist() for part in np.unique(graph.degrees, return_counts=True))
    return 1 + math.prod(
        sum(n * int(d) ** (part.bit_count() - 1) for d, n in zip(degrees, counts, strict=True))
        for part in components(pattern.neighbours(), pattern.everyone)
    )
