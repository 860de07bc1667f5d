"""Choose so many copies of each kind, of which no two claim the same place (set packing).

A linear programme gives the places weights under which every copy is heavy. The *price* of a kind
is its lightest copy. If the copies that are needed cost more than all places weigh, they do not
fit. Otherwise the difference is the *slack*, and a search for them must waste no more than that.
"""

from collections.abc import Generator, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from culdesac._edges import Ints

Floats = NDArray[np.float64]

_FIRST_ROUND = 100  # iterations of the programme
_STEPS = 10_000  # of an iteration or a choice, and then 3 for each claim
_ROUNDING = 1e-6
_MOST_KEPT = 1 << 26  # bytes of failed states


class _State(NamedTuple):
    is_open: NDArray[np.bool_]  # by copy
    needs: NDArray[np.intp]  # by kind
    copy: int = -1  # the one that was chosen last, if any


class Packing:
    """For each kind, `claims` has rows of a copy and a place, and `needs` how many it needs."""

    def __init__(self, claims: Sequence[Ints], needs: Sequence[int]) -> None:
        sizes = [int(own[:, 0].max()) + 1 for own in claims]
        self._first, self._kind = np.cumsum([0, *sizes[:-1]]), np.repeat(range(len(sizes)), sizes)
        pairs = np.concatenate(claims)
        self._copy = pairs[:, 0] + np.repeat(self._first, list(map(len, claims)))
        self._place = np.unique(pairs[:, 1], return_inverse=True)[1]
        self._needs, self._steps = np.array(needs), _STEPS + 3 * len(pairs)
        self._failed: dict[bytes, list[NDArray[np.intp]]] = {}

    def solved(self) -> Generator[int, None, list[list[int]] | None]:
        """Yield the steps as they are taken. Return the copies of each kind, or None."""
        programme, rng, length = self._programme(), np.random.default_rng(0), _FIRST_ROUND
        while True:
            for _ in range(length):
                shares, weights = next(programme)
                yield self._steps
            merits = shares + rng.random(len(shares)) / 10
            options = self._options(_State(self._kind >= 0, self._needs), merits, weights)
            path, stack = list[int](), [options]
            for _ in range(length + 2 * int(self._needs.sum())):
                del path[len(stack) - 1 :]
                if (state := next(stack[-1], None)) is None:
                    stack.pop()
                    if not stack:
                        return None
                    continue
                path.append(state.copy)
                if not state.needs.any():
                    chosen = np.array([copy for copy in path if copy >= 0])
                    own = enumerate(self._first)
                    return [(chosen[self._kind[chosen] == at] - by).tolist() for at, by in own]
                stack.append(self._options(state, merits, weights))
                yield 2 * self._steps
            length *= 2

    def _by_copy(self, by_place: NDArray[np.generic]) -> Floats:
        return np.bincount(self._copy, by_place[self._place])  # type: ignore[return-value]

    def _by_place(self, by_copy: NDArray[np.generic]) -> Floats:
        return np.bincount(self._place, by_copy[self._copy])  # type: ignore[return-value]

    def _programme(self) -> Iterator[tuple[Floats, Floats]]:
        """Ever better shares of the copies that fill the needs most often, and the dual weights.

        This is the preconditioned primal-dual method of Pock and Chambolle (2011).
        """
        kind, needs = self._kind, self._needs
        lengths, uses = np.bincount(self._copy), np.bincount(self._place)
        of_kind = np.bincount(kind) + needs
        shares, times = np.zeros(len(kind)), 0.0
        weights, prices = np.zeros(len(uses)), np.zeros(len(needs))
        while True:
            new = np.maximum(shares + (prices[kind] - self._by_copy(weights)) / (lengths + 1), 0)
            more = max(times + 1 - needs @ prices / needs.sum(), 0)
            ahead, wanted = 2 * new - shares, (2 * more - times) * needs
            weights = np.maximum(weights + (self._by_place(ahead) - 1) / uses, 0)
            prices = np.maximum(prices + (wanted - np.bincount(kind, ahead)) / of_kind, 0)
            shares, times = new, more
            yield shares, weights

    def _options(self, state: _State, merits: Floats, weights: Floats) -> Iterator[_State]:
        """The ways to settle the place that the fewest copies claim. Each may lead to a packing."""
        costs, needs = self._by_copy(weights), state.needs
        is_open = state.is_open & (needs > 0)[self._kind]
        prices = np.minimum.reduceat(np.where(is_open, costs, np.inf), self._first)
        uses = self._by_place(is_open)
        slack = weights @ (uses > 0) - needs[needs > 0] @ prices[needs > 0] + _ROUNDING
        key = np.packbits(is_open).tobytes()
        if slack < 0 or any((failed <= needs).all() for failed in self._failed.get(key, ())):
            return
        place = np.where(uses, uses + (weights <= slack), np.inf).argmin()
        copies = self._copy[self._place == place]
        for copy in sorted(copies[is_open[copies]].tolist(), key=lambda copy: -merits[copy]):
            if costs[copy] - prices[self._kind[copy]] <= slack:
                is_taken = np.bincount(self._place[self._copy == copy], minlength=len(uses))
                rest = needs - (np.arange(len(needs)) == self._kind[copy])
                yield _State(is_open & (self._by_copy(is_taken) == 0), rest, copy)
        is_open[copies] = False
        yield _State(is_open, needs)
        if len(self._failed) * (len(key) + 300) < _MOST_KEPT:
            self._failed.setdefault(key, []).append(needs)
