"""Evaluate sums of terms, exactly.

Totals are found modulo 2^64. If a count could be larger, they are found again under further
moduli, and the Chinese remainder theorem gives the count. Only the count has to fit, not its terms.
"""

import math
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import partial
from itertools import permutations
from typing import Any, TypeVar

import numpy as np

from culdesac._counting import tuning
from culdesac._counting.sums.cliques import Cliques
from culdesac._counting.sums.expansion import Terms
from culdesac._counting.sums.loops import Loops
from culdesac._counting.sums.modular import add_multiple, multiply
from culdesac._counting.sums.patterns import PIECE, Factor, Factors, Pattern, Poll, components
from culdesac._counting.sums.planning import Nest, cost_of, plan
from culdesac._counting.sums.ranked import Mask, RankedGraph, Weights
from culdesac._counting.sums.stripes import total_of
from culdesac._graph import Graph

T = TypeVar("T")

_WORD = 1 << 64
# The piece that counts the triangles on each arc, with its roots.
_ON_ARCS = Pattern(((),) * 3, tuple((a, b, ()) for a, b in permutations(range(3), 2))), 2


def moduli() -> Iterator[int]:
    """Pairwise coprime."""
    taken = _WORD
    yield _WORD
    for modulus in range((1 << 63) - 1, 0, -2):
        if math.gcd(modulus, taken) == 1:
            taken *= modulus
            yield modulus


def pivots(pattern: Pattern, without: Collection[str]) -> bool:
    """Whether pivoting counts it."""
    return "pivoting" not in without and pattern.is_uniform_clique()


class Totals:
    """Plans some `sums`, whose queries have the components of `largest`, or smaller ones.

    With one of `roots`, the value of a sum is an array by position, of uint64 or of Python's
    integers. A term that several sums share is evaluated once.
    """

    def __init__(
        self,
        data: Graph,
        sums: Sequence[Terms],
        largest: Pattern,
        roots: int,
        poll: Poll,
        without: frozenset[str] = frozenset(),
    ) -> None:
        self.poll, self._without, self._roots, self._count = poll, without, roots, len(sums)
        self._graph = RankedGraph(data) if "reuse" in without else data._derived(RankedGraph)
        self._needs_modulus = roots or len(sums) > 1 or not pivots(largest, without)
        bound = _most_embeddings(largest, self._graph) if self._needs_modulus else 0
        available = moduli()
        self._moduli = [next(available)]
        while math.prod(self._moduli) <= bound:
            self._moduli.append(next(available))
        self._costs: dict[tuple[Pattern, int], float] = {}
        self._uses: dict[tuple[Pattern, ...], list[tuple[int, int]]] = {}
        for number, terms in enumerate(sums):
            for term, coefficient in terms.items():
                self._uses.setdefault(term, []).append((number, coefficient))
        for term in self._uses:
            for part in term[:roots]:
                self._plan_pieces(part)
            for part in term[roots:]:
                self._plan_all(part, 0)

    def steps(self) -> float:
        """About how many `evaluate` needs, beyond what the memo has."""
        return sum(
            cost
            for key, cost in self._costs.items()
            for modulus in self._moduli
            if (self._without, *key, modulus) not in self._graph.memo
        )

    def evaluate(self, threads: int) -> list[Any]:
        """The value of each sum."""
        self._threads, known = threads, self._moduli[0]
        counts = self._residues(known)
        if self._needs_modulus and not self._roots:
            counts = [count % known for count in counts]
        for modulus in self._moduli[1:]:
            inverse = pow(known, -1, modulus)
            for at, residue in enumerate(self._residues(modulus)):
                count = counts[at].astype(object) if self._roots else counts[at]
                counts[at] = count + known * ((residue - count) * inverse % modulus)
            known *= modulus
        for at in range(self._count if self._roots else 0):
            counts[at] = counts[at][self._graph.rank]
        return counts

    def _residues(self, modulus: int) -> list[Any]:
        size, roots = self._graph.size, self._roots
        found: list[Any] = [np.zeros(size, np.uint64) if roots else 0 for _ in range(self._count)]
        for term, uses in self._uses.items():
            scale = math.prod(self._total(part, modulus) for part in term[roots:])
            weights = self._weights(modulus, term[0].vertices[0], False) if roots else None
            for number, coefficient in uses:
                if roots:
                    each = np.ones(size, np.uint64) if weights is None else weights
                    add_multiple(found[number], each, coefficient * scale, modulus)
                    self.poll(size)
                else:
                    found[number] += coefficient * scale
        return found

    def _pivots(self, pattern: Pattern, roots: int) -> bool:
        return roots < 2 and pivots(pattern, self._without)

    def _kept(self, compute: Callable[[], T], *key: object) -> T:
        """A count without some technique must not profit from one that had it."""
        return self._graph.memo.get((self._without, *key), compute)

    def _plan_all(self, pattern: Pattern, roots: int) -> None:
        if (pattern, roots) in self._costs:
            return
        graph = self._graph
        if self._pivots(pattern, roots):
            pairs = float(np.square(np.diff(graph.upward.offset), dtype=np.float64).sum())
            cost = pairs * min(len(pattern.vertices) - 2, tuning.CLIQUE_DEPTH)
        elif (pattern, roots) == _ON_ARCS:
            cost = graph.arc_count  # Nearly every plan has counted them already.
        else:
            cost = cost_of(self._nests(pattern, roots)) + graph.arc_count
            self._plan_pieces(pattern)
        self._costs[pattern, roots] = cost

    def _plan_pieces(self, pattern: Pattern) -> None:
        on_arcs = tuple(factors for *_, factors in pattern.arcs)
        for roots, places in [(1, pattern.vertices), (2, on_arcs)]:
            for piece in (one[1] for factors in places for one in factors if one[0] == PIECE):
                self._plan_all(piece, roots)

    def _nests(self, pattern: Pattern, roots: int) -> tuple[Nest, ...]:
        planned = partial(plan, pattern, roots, self._graph, self._without, self.poll)
        return self._kept(planned, pattern, roots, "nests")

    def _total(self, pattern: Pattern, modulus: int) -> int:
        key = pattern, 0, _WORD if self._pivots(pattern, 0) else modulus
        return self._kept(partial(self._run, pattern, 0, modulus, ()), *key)

    def _piece(self, pattern: Pattern, roots: int, modulus: int) -> Weights:
        def summed() -> Weights:
            if (pattern, roots) == _ON_ARCS:
                counts = self._graph.triangles_on_arcs(self.poll).astype(np.uint64)
                return counts % modulus if modulus < _WORD else counts
            size = self._graph.size if roots == 1 else self._graph.arc_count
            outputs = [np.zeros(size, np.uint64) for _ in range(self._threads_for(pattern, roots))]
            self._run(pattern, roots, modulus, outputs)
            for other in outputs[1:]:
                add_multiple(outputs[0], other, 1, modulus)
            if self._pivots(pattern, roots):
                orders = math.factorial(len(pattern.vertices) - 1)
                add_multiple(outputs[0], outputs[0], orders - 1, modulus)
            return outputs[0]

        return self._kept(summed, pattern, roots, modulus)

    def _run(self, pattern: Pattern, roots: int, modulus: int, outputs: Sequence[Weights]) -> int:
        """With roots, each thread adds to an output of its own, and the total means nothing."""
        graph, size = self._graph, len(pattern.vertices)
        own: Sequence[Weights | None] = outputs or [None] * self._threads_for(pattern, roots)
        if self._pivots(pattern, roots):
            rows = graph.upward_among(pattern.vertices[0], pattern.arcs[0][2])
            cliques = [partial(Cliques, rows, size, modulus, output) for output in own]
            return math.factorial(size) * total_of(cliques, self.poll)
        total, weights = 0, partial(self._weights, modulus)
        for nest in self._nests(pattern, roots):
            loops = [partial(Loops, nest, graph, weights, modulus, output) for output in own]
            total += nest.coefficient * total_of(loops, self.poll)
        return total

    def _threads_for(self, pattern: Pattern, roots: int) -> int:
        return self._threads if self._costs[pattern, roots] >= tuning.WORTH_THREADS else 1

    def _weights(self, modulus: int, factors: Factors, on_arcs: bool) -> Weights | None:
        def multiplied() -> Weights:
            weights = self._factor(factors[0], on_arcs, modulus).astype(np.uint64)
            for factor in factors[1:]:
                more = self._factor(factor, on_arcs, modulus).astype(np.uint64, copy=False)
                multiply(weights, more, modulus)
            return weights

        if len(factors) == 1 and factors[0][0] == PIECE and not factors[0][2]:
            return self._piece(factors[0][1], 1 + on_arcs, modulus)
        return self._kept(multiplied, factors, on_arcs, modulus) if factors else None

    def _factor(self, factor: Factor, on_arcs: bool, modulus: int) -> Weights | Mask:
        if factor[0] != PIECE:
            return self._graph.passing(factor)
        totals = self._piece(factor[1], 1 + on_arcs, modulus)
        return totals[self._graph.opposite] if factor[2] else totals


def _most_embeddings(pattern: Pattern, graph: RankedGraph) -> int:
    """No connected graph has more homomorphisms than a star of its size (Sidorenko 1994)."""
    degrees, counts = (part.tolist() for part in np.unique(graph.degrees, return_counts=True))
    return 1 + math.prod(
        sum(n * int(d) ** (part.bit_count() - 1) for d, n in zip(degrees, counts, strict=True))
        for part in components(pattern.neighbours(), pattern.everyone)
    )
