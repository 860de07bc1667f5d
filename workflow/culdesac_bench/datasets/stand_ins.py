"""Synthetic stand-ins for the built-in graphs, for machines that cannot get the real ones.

A stand-in is a union of cliques, as protein complexes are, plus random edges that favour hubs.
It shares a few summary figures with its model and nothing else. The bytes are the same on every
platform: the only source of chance is `random.Random.random`, whose sequence Python guarantees,
and weights are rounded to whole numbers.
"""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate, combinations, count
from random import Random
from typing import NamedTuple

from culdesac import Graph, InputError

_SEED = 1


class _Skew(NamedTuple):
    """Values that fall with rank as a Zipf-Mandelbrot law."""

    top: int
    knee: float
    exponent: float

    def at(self, rank: int) -> int:
        return round(self.top * float((1 + rank / self.knee) ** -self.exponent))


class _Shape(NamedTuple):
    vertices: int
    edges: int
    labels: int
    label_sizes: _Skew
    vertex_weights: _Skew  # a vertex's odds of being drawn for an edge or a clique
    clique_sizes: _Skew
    clique_share: float  # of all edges
    affinity: float  # the chance that a partner is drawn from the same label


_SHAPES = {
    "yeast": _Shape(
        vertices=3_112,
        edges=12_519,
        labels=71,
        label_sizes=_Skew(622, 8, 2.75),
        vertex_weights=_Skew(100_000, 65, 1.25),
        clique_sizes=_Skew(10, 3, 0.5),
        clique_share=0.26,
        affinity=0.17,
    ),
    "human": _Shape(
        vertices=4_674,
        edges=86_282,
        labels=44,
        label_sizes=_Skew(683, 50, 8.8),
        vertex_weights=_Skew(100_000, 10, 0.55),
        clique_sizes=_Skew(150, 5, 0.9),
        clique_share=0.995,
        affinity=0.65,
    ),
    "hprd": _Shape(
        vertices=9_460,
        edges=34_998,
        labels=307,
        label_sizes=_Skew(957, 5, 1.45),
        vertex_weights=_Skew(100_000, 35, 0.85),
        clique_sizes=_Skew(18, 7.9, 0.4),
        clique_share=0.32,
        affinity=0.03,
    ),
}


class _Urn:
    """Draws vertices in proportion to their weights."""

    def __init__(self, vertices: Sequence[int], weights: Sequence[int]) -> None:
        self._vertices = vertices
        self._totals = list(accumulate(weights[vertex] for vertex in vertices))

    def draw(self, rng: Random) -> int:
        return self._vertices[bisect_right(self._totals, int(rng.random() * self._totals[-1]))]


class _Builder:
    """Grows one graph of a given shape."""

    def __init__(self, shape: _Shape) -> None:
        self._shape = shape
        self._rng = Random(_SEED)
        self._labels = self._shuffled(_labels_in_order(shape))
        weights = self._shuffled([shape.vertex_weights.at(r) for r in range(shape.vertices)])
        classes: list[list[int]] = [[] for _ in range(shape.labels)]
        for vertex, label in enumerate(self._labels):
            classes[label].append(vertex)
        self._everyone = _Urn(range(shape.vertices), weights)
        self._classes = [_Urn(members, weights) for members in classes]
        self._edges: set[tuple[int, int]] = set()

    def build(self) -> Graph:
        self._add_cliques()
        touched = {vertex for edge in self._edges for vertex in edge}
        for vertex in range(self._shape.vertices):
            if vertex not in touched:
                touched |= self._add_clique(vertex, 2)
        while len(self._edges) < self._shape.edges:
            self._add_clique(self._everyone.draw(self._rng), 2)
        return Graph(self._edges, dict(enumerate(self._labels)))

    def _add_cliques(self) -> None:
        for rank in count():
            if len(self._edges) >= self._shape.clique_share * self._shape.edges:
                return
            size = max(3, self._shape.clique_sizes.at(rank))
            self._add_clique(self._everyone.draw(self._rng), size)

    def _add_clique(self, founder: int, size: int) -> set[int]:
        members = {founder}
        while len(members) < size:
            alike = self._rng.random() < self._shape.affinity
            urn = self._classes[self._labels[founder]] if alike else self._everyone
            members.add(urn.draw(self._rng))
        self._edges.update(combinations(sorted(members), 2))
        return members

    def _shuffled(self, items: list[int]) -> list[int]:
        return sorted(items, key=lambda _: self._rng.random())


def _labels_in_order(shape: _Shape) -> list[int]:
    """A label for each vertex. Every label occurs, and any vertices left over spread evenly."""
    labels = list(range(shape.labels))
    for label in range(shape.labels):
        labels += [label] * (shape.label_sizes.at(label) - 1)
    labels += [vertex % shape.labels for vertex in range(shape.vertices - len(labels))]
    return labels[: shape.vertices]


def stand_in(name: str) -> Graph:
    """The synthetic graph that stands in for the built-in dataset `name`."""
    if name not in _SHAPES:
        raise InputError(f"dataset {name!r} has no stand-in; these have one: {', '.join(_SHAPES)}")
    return _Builder(_SHAPES[name]).build()
