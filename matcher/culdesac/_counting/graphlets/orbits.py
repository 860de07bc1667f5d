"""For each data vertex, the induced copies in which it takes each place of each small pattern."""

from functools import cache
from itertools import pairwise, permutations
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from culdesac._counting.graphlets.progress import Progress
from culdesac._counting.policy import divided
from culdesac._counting.sums.expansion import Terms, expand, pattern_of, rooted
from culdesac._counting.sums.patterns import Pattern
from culdesac._counting.sums.totals import Totals
from culdesac._graph import Graph

# The edges of the 30 graphlets of Pržulj (2007), by the number of their first orbit. The vertex a
# is in that orbit, b in the next if there is one, and so on.
GRAPHLETS = {
    0: "ab",
    1: "ab bc",
    3: "ab ac bc",
    4: "ad bc bd",
    6: "ab bc bd",
    8: "ab ad bc cd",
    9: "ac bc bd cd",
    12: "ab ad bc bd cd",
    14: "ab ac ad bc bd cd",
    15: "ae bc bd ce",
    18: "ac bd cd de",
    22: "ab bc bd be",
    24: "ae bc be cd ce",
    27: "ab bd cd ce de",
    31: "ac bc be cd ce",
    34: "ab ae bc cd de",
    35: "ad bc be cd de",
    39: "ad bc bd cd ce de",
    43: "ab ac bc bd be de",
    45: "ac bd be cd ce de",
    49: "ab ad bc be cd de",
    51: "ac ad bc be ce de",
    54: "ab ad bc bd be cd de",
    56: "ac bc bd be cd ce de",
    59: "ac ae bc bd be cd ce",
    62: "ab ad bc be cd ce de",
    65: "ac ae bc bd be cd ce de",
    68: "ab ac ae bc bd be cd de",
    70: "ab ad ae bc bd be cd ce de",
    72: "ab ac ad ae bc bd be cd ce de",
}
ORBITS = {2: 1, 3: 4, 4: 15, 5: 73}  # by the size of the largest graphlets


class _Orbit(NamedTuple):
    pattern: Pattern
    terms: Terms
    automorphisms: int  # that leave its vertex in place


def count_orbits(data: Graph, size: int, threads: int, progress: Progress) -> NDArray[Any]:
    """`data` has no labels, and `size` is among `ORBITS`."""
    orbits = []
    for first, end in pairwise([*GRAPHLETS, ORBITS[5]]):
        for root in range(end - first if first < ORBITS[size] else 0):
            orbits.append(_orbit(GRAPHLETS[first], root))
            progress.poll(0)
    totals = Totals(data, [one.terms for one in orbits], orbits[-1].pattern, 1, progress.poll)
    progress.expect(totals.steps())
    columns = totals.evaluate(threads)
    for at, orbit in enumerate(orbits):
        columns[at] = divided(columns[at], orbit.automorphisms)
    return np.stack(columns).T


@cache
def _orbit(text: str, root: int) -> _Orbit:
    query = Graph([tuple(edge) for edge in text.split()], vertices=sorted({*text} - {" "}))
    pattern, gaps = rooted(*pattern_of(query, query, True, {}), root)
    arcs = {arc[:2] for arc in pattern.arcs}
    orders = ((0, *rest) for rest in permutations(range(1, len(query))))
    automorphisms = sum(all((new[a], new[b]) in arcs for a, b in arcs) for new in orders)
    return _Orbit(pattern, expand(pattern, gaps, 1, True, lambda _: None), automorphisms)
