"""The induced copies of every connected pattern of one size, by the cheaper of two methods.

Visiting the connected sets of vertices needs no planning, and costs the same for any number of
patterns. The sums need neither time for each set nor luck with hubs.
"""

import math
from functools import partial

import numpy as np

from culdesac._counting import tuning
from culdesac._counting.graphlets.progress import Progress
from culdesac._counting.graphlets.shapes import Shape, shapes_of
from culdesac._counting.graphlets.subsets import Subsets, settle
from culdesac._counting.sums.expansion import expand, pattern_of
from culdesac._counting.sums.patterns import NEED
from culdesac._counting.sums.ranked import RankedGraph
from culdesac._counting.sums.stripes import total_of
from culdesac._counting.sums.totals import Totals
from culdesac._errors import InputError
from culdesac._graph import Graph
from culdesac._problem.needs import ANY_EDGE, BACKWARD, FORWARD

SIZES = {False: range(3, 8), True: range(3, 6)}  # by whether the graph is directed
# The measured steps of planning the sums, by direction and size. They cannot do other sizes.
_PLANNING = {(False, 3): 1e6, (False, 4): 7e6, (False, 5): 4e7, (False, 6): 2e9}
_PLANNING |= {(True, 3): 1e7, (True, 4): 7e8}


def take_census(data: Graph, size: int, threads: int, progress: Progress) -> dict[Shape, int]:
    """`data` has no labels, and `size` is among its `SIZES`."""
    graph, (shapes, automorphisms, _) = data._derived(RankedGraph), shapes_of(size, data.directed)
    steps, totals = _steps_of_visiting(graph, size), None
    if steps > 2 * _PLANNING.get((data.directed, size), math.inf):
        totals = _planned(data, shapes, progress)
        steps, totals = (totals.steps(), totals) if totals.steps() < steps else (steps, None)
    if (days := steps / tuning.STEPS_PER_SECOND / 86400) > tuning.MOST_DAYS:
        raise InputError(
            f"a census of size {size} is out of reach in this graph: it could take {days:,.0f} days"
        )
    progress.expect(steps)
    if totals is None:
        copies = _visit(data, size, threads if steps >= tuning.WORTH_THREADS else 1, progress)
    else:
        copies = [
            n // each for n, each in zip(totals.evaluate(threads), automorphisms, strict=True)
        ]
    return dict(zip(shapes, copies, strict=True))


def _planned(data: Graph, shapes: list[Shape], progress: Progress) -> Totals:
    patterns = [pattern_of(data, Graph(one, directed=data.directed), True, {}) for one in shapes]
    sums = [expand(pattern, gaps, 0, True, progress.poll) for pattern, gaps in patterns]
    return Totals(data, sums, patterns[0][0], 0, progress.poll)


def _steps_of_visiting(graph: RankedGraph, size: int) -> float:
    """A set grows by a lower neighbour of its highest vertex, or of another of its vertices."""
    above = np.diff(graph.upward.offset)
    lower, row = graph.degrees - above, float(2 * above @ graph.degrees) / max(graph.arc_count, 1)
    sets = lower * math.prod(lower / grown + np.minimum(row, lower) for grown in range(2, size - 1))
    return float(sets.sum() * (4 + row / 2))


def _visit(data: Graph, size: int, threads: int, progress: Progress) -> list[int]:
    graph, width = data._derived(RankedGraph), 1 + data.directed
    shapes, _, of_code = shapes_of(size, data.directed)
    joins = np.ones(graph.arc_count, np.uint8)
    if data.directed:
        forward, backward = (graph.passing((NEED, way, ANY_EDGE)) for way in (FORWARD, BACKWARD))
        joins = forward + joins * backward * 2
    tallies = np.zeros((threads, len(of_code)), np.int64)
    total_of([partial(Subsets, graph.rows, joins, width, size, t) for t in tallies], progress.poll)
    settle(tally := tallies.sum(axis=0), width, size)
    copies = np.zeros(len(shapes) + 1, np.int64)  # The last is for the codes without a shape.
    np.add.at(copies, of_code, tally)
    return copies[:-1].tolist()  # type: ignore[no-any-return]
