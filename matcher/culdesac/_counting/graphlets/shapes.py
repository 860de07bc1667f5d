"""All connected patterns of one size, and the codes of their adjacency matrices.

A *code* has a field for each vertex after the first, with the last vertex lowest. A field has the
vertex's joins to the earlier ones, with the first of those lowest. A join is one bit, or with
directions two: the arc from the earlier vertex, and above it the arc back.
"""

from functools import cache
from itertools import permutations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from culdesac._counting.sums.patterns import components

Shape = tuple[tuple[int, int], ...]  # its sorted edges


class Shapes(NamedTuple):
    """The shapes, with the fewest edges first; and for each code its shape's number, or -1."""

    shapes: list[Shape]
    automorphisms: list[int]
    of_code: NDArray[np.int16]


@cache
def shapes_of(size: int, directed: bool) -> Shapes:
    """Each is numbered so that its sorted edges are the least possible."""
    pairs = [(early, late) for late in range(size - 1, 0, -1) for early in range(late)]
    arcs = np.array([arc for a, b in pairs for arc in [(a, b), (b, a)][: 1 + directed]])
    orders = np.array(list(permutations(range(size))))

    def moved(places: NDArray[np.intp]) -> NDArray[np.int64]:
        """For each arc and each order of the vertices, the bit of the arc that it becomes."""
        bits = np.zeros((size, size), np.int64)
        bits[*arcs[places].T] = 1 << np.arange(len(arcs))
        bits |= 0 if directed else bits.T
        return np.ascontiguousarray(bits[orders[:, arcs[:, 0]], orders[:, arcs[:, 1]]].T)

    in_code, least_first = moved(np.arange(len(arcs))), moved(np.argsort(arcs @ [-size, -1]))
    found: dict[Shape, NDArray[np.int64]] = {}
    is_seen = bytearray(1 << len(arcs))
    code = len(is_seen)
    while (code := is_seen.rfind(0, 0, code)) >= 0:
        present = [at for at in range(len(arcs)) if code >> at & 1]
        codes = in_code[present].sum(axis=0)
        np.frombuffer(is_seen, np.bool_)[codes] = True
        edges = orders[least_first[present].sum(axis=0).argmax()][arcs[present]]
        edges = edges if directed else np.sort(edges)
        if _is_connected(shape := tuple(sorted(map(tuple, edges.tolist()))), size):
            found[shape] = codes
    shapes = sorted(found, key=lambda shape: (len(shape), shape))
    of_code = np.full(len(is_seen), -1, np.int16)
    for number, shape in enumerate(shapes):
        of_code[found[shape]] = number
    return Shapes(shapes, [int(np.sum(found[one] == found[one][0])) for one in shapes], of_code)


def _is_connected(shape: Shape, size: int) -> bool:
    around = [0] * size
    for tail, head in shape:
        around[tail] |= 1 << head
        around[head] |= 1 << tail
    return len(components(around, (1 << size) - 1)) == 1
