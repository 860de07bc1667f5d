"""Patterns: small graphs whose vertices and arcs carry factors.

A homomorphism maps a pattern's vertices to data vertices, not always distinct ones, and its arcs to
arcs. Its weight is the product of the factors there, and a pattern's *total* sums those weights.
Sets of a pattern's vertices are bit masks.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

# A *test* is a factor that is 0 or 1. What follows the kind in a factor:
LABEL = 0  # the code of a vertex label
SELF_LOOP = 1  # a test of _problem/needs.py, and whether such a loop must be there or must not
LISTED = 2  # the bytes of the allowed positions
NEED = 3  # a way and a test
PIECE = 4  # a pattern whose first one or two vertices lie here, and whether they are exchanged

Factor = tuple[Any, ...]
Factors = tuple[Factor, ...]  # sorted
Arc = tuple[int, int, Factors]
Poll = Callable[[int], None]  # is given the steps since its last call, and raises to end the work


class Pattern(NamedTuple):
    """`arcs` is sorted and has every edge in both directions."""

    vertices: tuple[Factors, ...]
    arcs: tuple[Arc, ...]

    @property
    def everyone(self) -> int:
        return (1 << len(self.vertices)) - 1

    def neighbours(self) -> list[int]:
        around = [0] * len(self.vertices)
        for tail, head, _ in self.arcs:
            around[tail] |= 1 << head
        return around

    def renamed(self, names: Sequence[int]) -> "Pattern":
        """Vertex v becomes `names[v]`. Those of one name are merged, and -1 drops a vertex."""
        vertices: list[Factors] = [()] * (max(names) + 1)
        for name, factors in zip(names, self.vertices, strict=True):
            if name >= 0:
                vertices[name] = product(vertices[name], factors)
        arcs: dict[tuple[int, int], Factors] = {}
        for tail, head, factors in self.arcs:
            pair = names[tail], names[head]
            if pair[0] >= 0 and pair[1] >= 0:
                arcs[pair] = product(arcs[pair], factors) if pair in arcs else factors
        return Pattern(tuple(vertices), tuple((*pair, arcs[pair]) for pair in sorted(arcs)))

    def kept(self, body: int, roots: int) -> "Pattern":
        """The vertices `body`, in canonical order after the first `roots`."""
        order = list(members(body & self.everyone))
        return self.renamed(_names(order, len(self.vertices))).canonical(roots)

    def piece(self, roots: Sequence[int], body: int = -1) -> "Pattern":
        """The `roots`, stripped of the factors among them, and then `body` in canonical order."""
        order = [*roots, *(v for v in members(body & self.everyone) if v not in roots)]
        kept = self.renamed(_names(order, len(self.vertices)))
        count = len(roots)
        arcs = ((a, b, () if max(a, b) < count else factors) for a, b, factors in kept.arcs)
        return Pattern(((),) * count + kept.vertices[count:], tuple(arcs)).canonical(count)

    def canonical(self, roots: int = 0) -> "Pattern":
        """Renumber all but the first `roots` vertices, so that isomorphic patterns become equal.

        Colour refinement misses a rare isomorphism, which only means that a total is found twice.
        """
        size = len(self.vertices)
        colours = _ranks([(min(v, roots), factors) for v, factors in enumerate(self.vertices)])
        kinds = _ranks([factors for *_, factors in self.arcs])
        while (known := max(colours) + 1) < size:
            around: list[list[int]] = [[] for _ in range(size)]
            for (tail, head, _), kind in zip(self.arcs, kinds, strict=True):
                around[tail].append(kind * size + colours[head])
            colours = _ranks([(colours[v], *sorted(around[v])) for v in range(size)])
            if max(colours) + 1 == known:
                chosen = colours.index(min(c for c in colours if colours.count(c) > 1))
                colours = _ranks([(colours[v], v != chosen) for v in range(size)])
        return self.renamed(colours)

    def is_uniform_clique(self) -> bool:
        """Whether it is a clique of three or more, with only tests, and the same ones all over."""
        size = len(self.vertices)
        if size < 3 or len(self.arcs) < size * (size - 1):
            return False
        on_vertices, on_arcs = set(self.vertices), {factors for *_, factors in self.arcs}
        return len(on_vertices) == len(on_arcs) == 1 and all(
            factor[0] != PIECE for factors in on_vertices | on_arcs for factor in factors
        )


def product(first: Factors, second: Factors) -> Factors:
    """A test counts once, however often it is asked."""
    if not (first and second):
        return first or second
    return tuple(sorted([*first, *(one for one in second if one[0] == PIECE or one not in first)]))


def members(mask: int) -> Iterator[int]:
    while mask:
        yield (mask & -mask).bit_length() - 1
        mask &= mask - 1


def reach(neighbours: Sequence[int], mask: int) -> int:
    """The neighbours of any vertex in `mask`."""
    found = 0
    for vertex in members(mask):
        found |= neighbours[vertex]
    return found


def components(neighbours: Sequence[int], mask: int) -> list[int]:
    found = []
    while mask:
        part = fresh = mask & -mask
        while fresh := reach(neighbours, fresh) & mask & ~part:
            part |= fresh
        found.append(part)
        mask &= ~part
    return found


def _names(order: Sequence[int], size: int) -> list[int]:
    names = [-1] * size
    for name, vertex in enumerate(order):
        names[vertex] = name
    return names


def _ranks(keys: Sequence[Any]) -> list[int]:
    rank = {key: at for at, key in enumerate(sorted(set(keys)))}
    return [rank[key] for key in keys]
