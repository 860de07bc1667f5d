"""The edges of a graph in one canonical form: merged, sorted, and with the loops apart."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from culdesac._aside import heeding_signals

Ints = NDArray[np.int32]

NO_LOOPS: Ints = np.empty((0, 2), np.int32)
_MOST_CHECKED = 1 << 20  # more edges than any query has


class Edges(NamedTuple):
    """A row of `ends` has two vertex positions, the lower first unless `directed`.

    A pair has a row for each of its labels. Row i has the label `label_names[codes[i]]`; without
    `codes`, every row has the first. None is no label. A row of `loops` is a vertex and a code.
    """

    ends: Ints
    directed: bool = False
    label_names: Sequence[Hashable] = (None,)
    codes: Ints | None = None
    loops: Ints = NO_LOOPS
    had_parallel: bool = False  # whether one edge was given twice in the same way

    @property
    def is_labelled(self) -> bool:
        return self.label_names[0] is not None or len(self.label_names) > 1

    @property
    def is_simple(self) -> bool:
        """Whether the edges, loops aside, are all alike and have no direction."""
        return self.codes is None and not self.directed

    def with_loops(self) -> tuple[Ints, Ints]:
        """The ends and the codes of all edges, with the loops last."""
        codes = np.zeros(len(self.ends), np.int32) if self.codes is None else self.codes
        if not len(self.loops):
            return self.ends, codes
        ends = np.concatenate([self.ends, self.loops[:, [0, 0]]])
        return ends, np.concatenate([codes, self.loops[:, 1]])

    def undirected(self) -> "Edges":
        """The same with each arc as an edge."""
        ends, codes = self.with_loops()
        return canonical(ends, False, self.label_names, codes)._replace(had_parallel=False)

    def unlabelled(self) -> "Edges":
        """The same with all edges alike."""
        if self.codes is None:
            return self._replace(label_names=(None,))
        return canonical(self.with_loops()[0], self.directed)._replace(had_parallel=False)


def canonical(
    ends: Ints,
    directed: bool = False,
    label_names: Sequence[Hashable] = (None,),
    codes: Ints | None = None,
) -> Edges:
    """Merge and sort edges. `codes` runs parallel to `ends`, and uses each of `label_names`."""
    return heeding_signals(len(ends), lambda: _canonical(ends, directed, label_names, codes))


def _canonical(
    ends: Ints, directed: bool, label_names: Sequence[Hashable], codes: Ints | None
) -> Edges:
    label_names = tuple(label_names) or (None,)
    codes = codes if len(label_names) > 1 else None
    first, second = ends[:, 0], ends[:, 1]
    keys = (first if directed else np.minimum(first, second)).astype(np.int64)
    keys <<= 32
    keys |= second if directed else np.maximum(first, second)
    given = codes
    if codes is None:
        keys.sort()
    else:
        order = np.lexsort((codes, keys))
        keys, codes = keys[order], codes[order]
    keep = np.ones(len(keys), np.bool_)
    np.not_equal(keys[1:], keys[:-1], out=keep[1:])
    if codes is not None:
        keep[1:] |= codes[1:] != codes[:-1]
    rows = np.empty((len(keys), 2), np.int32)
    rows[:, 1] = keys & 0xFFFFFFFF
    keys >>= 32
    rows[:, 0] = keys
    had_parallel = not keep.all() and len(rows) < _MOST_CHECKED and _repeats(ends, given)
    is_loop = keep & (rows[:, 0] == rows[:, 1])
    loops = rows[is_loop]
    loops[:, 1] = 0 if codes is None else codes[is_loop]
    keep ^= is_loop
    if not keep.all():
        rows = rows.view(np.int64).ravel()[keep].view(np.int32).reshape(-1, 2)  # a row at a time
        codes = None if codes is None else codes[keep]
    return Edges(rows, directed, label_names, codes, loops, had_parallel)


def _repeats(ends: Ints, codes: Ints | None) -> bool:
    """An undirected edge that is listed once in each direction is no repeat."""
    keys = ends[:, 0].astype(np.int64) << 32 | ends[:, 1]
    codes = np.zeros(len(keys), np.int32) if codes is None else codes
    order = np.lexsort((codes, keys))
    return bool(np.any((np.diff(keys[order]) == 0) & (np.diff(codes[order]) == 0)))
