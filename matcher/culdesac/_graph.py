"""The graph that users hold: their names and labels over compact arrays."""

import threading
import warnings
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any, Self, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from culdesac._errors import InputError, InputWarning

T = TypeVar("T")


class Graph:
    """An immutable undirected graph with one label a vertex, or with no labels.

    `edges` are pairs of vertex names and `labels` maps every vertex to its label; both may be
    any hashable. `vertices` adds vertices without edges, and fixes the order. Repeated edges are
    merged. The graph is indexed on its first search, and can then serve many threads at a time.

    >>> Graph([("a", "b"), ("b", "a")], {"a": "kinase", "b": "ligase"})
    <Graph: 2 vertices, 1 edges, 2 labels>
    """

    def __init__(
        self,
        edges: Iterable[tuple[Hashable, Hashable]] = (),
        labels: Mapping[Any, Hashable] | None = None,
        *,
        vertices: Iterable[Hashable] = (),
    ) -> None:
        position: dict[Hashable, int] = {}
        for name in (*vertices, *(labels or ())):
            position.setdefault(name, len(position))
        ends = []
        for edge in edges:
            try:
                first, second = edge
            except (TypeError, ValueError):
                raise InputError(f"an edge must be a pair of vertices, not {edge!r}") from None
            ends.append(position.setdefault(first, len(position)))
            ends.append(position.setdefault(second, len(position)))
        if labels is not None and len(labels) < len(position):
            missing = next(name for name in position if name not in labels)
            raise InputError(f"vertex {missing!r} has no label; label every vertex or none")
        code: dict[Hashable, int] = {}
        codes = [code.setdefault(labels[n] if labels else None, len(code)) for n in position]
        self._fill(
            tuple(position),
            tuple(code),
            np.array(codes, np.int32),
            *_simplified(np.array(ends, np.int32).reshape(-1, 2)),
            from_text=False,
        )

    @classmethod
    def _from_arrays(
        cls,
        vertices: Sequence[Hashable],
        label_names: Sequence[Hashable],
        label_codes: NDArray[np.int32],
        edges: NDArray[np.int32],
        *,
        from_text: bool = False,
        simple: bool = False,
    ) -> Self:
        """Wrap contiguous arrays whose entries are in range, and take them over.

        Vertex i has the label `label_names[label_codes[i]]`, and the names are distinct; they are
        `(None,)` in an unlabelled graph. `from_text` marks labels read from a file. `simple`
        promises that `edges` is already in the form of the `edges` property.
        """
        graph = cls.__new__(cls)
        edges, looped = (edges, ()) if simple else _simplified(edges)
        graph._fill(vertices, label_names, label_codes, edges, looped, from_text=from_text)
        return graph

    def _fill(
        self,
        vertices: Sequence[Hashable],
        label_names: Sequence[Hashable],
        label_codes: NDArray[np.int32],
        edges: NDArray[np.int32],
        looped: tuple[int, ...],
        *,
        from_text: bool,
    ) -> None:
        label_codes.setflags(write=False)
        edges.setflags(write=False)
        self._vertices = vertices
        self._label_names = label_names
        self._label_codes = label_codes
        self._edges = edges
        self._looped = looped
        self._from_text = from_text
        self._cache: dict[Callable[[Graph], object], object] = {}
        self._cache_lock = threading.RLock()

    @property
    def vertices(self) -> Sequence[Hashable]:
        """The vertex names. Arrays refer to a vertex by its position here."""
        return self._vertices

    @property
    def labels(self) -> Sequence[Hashable]:
        """The label of each vertex, by position; all None in an unlabelled graph."""
        return self._derived(_labels_by_position)

    @property
    def edges(self) -> NDArray[np.int32]:
        """A read-only array of positions: a row an edge, the lower end first, sorted."""
        return self._edges

    def __len__(self) -> int:
        return len(self._label_codes)

    def __repr__(self) -> str:
        labels = f"{len(self._label_names):,} labels" if self._is_labelled else "unlabelled"
        return f"<Graph: {len(self):,} vertices, {len(self._edges):,} edges, {labels}>"

    def __getstate__(self) -> tuple[Any, ...]:
        arrays = (self._vertices, self._label_names, self._label_codes, self._edges, self._looped)
        return (arrays, self._from_text)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._fill(*state[0], from_text=state[1])

    @property
    def _is_labelled(self) -> bool:
        return any(name is not None for name in self._label_names)

    def _derived(self, build: "Callable[[Graph], T]") -> T:
        """Return `build(self)`, computed once however many threads ask."""
        if build not in self._cache:
            with self._cache_lock:
                if build not in self._cache:
                    self._cache[build] = build(self)
        return cast(T, self._cache[build])

    def _codes_of(self, query: "Graph") -> list[int]:
        """This graph's code for each of the query's label names, or -1 where it has none.

        Files do not tell 7 from "7", so labels compare as text when either graph came from one.
        """
        if self._from_text or query._from_text:
            by_text = self._derived(_code_by_text)
            return [by_text.get(str(name), -1) for name in query._label_names]
        by_name = self._derived(_code_by_name)
        return [by_name.get(name, -1) for name in query._label_names]


def warn_of_loops(data: Graph) -> None:
    """Say how many loops a data graph lost."""
    if count := len(data._looped):
        loops = "1 loop (an edge" if count == 1 else f"{count:,} loops (edges"
        warnings.warn(
            f"dropped {loops} from a vertex to itself) from the data graph", InputWarning, 2
        )


def without_labels(graph: Graph) -> Graph:
    """The same vertices and edges, unlabelled."""
    bare = Graph._from_arrays(
        graph.vertices, (None,), np.zeros(len(graph), np.int32), graph.edges, simple=True
    )
    bare._looped = graph._looped
    return bare


def _simplified(edges: NDArray[np.int32]) -> tuple[NDArray[np.int32], tuple[int, ...]]:
    """Sort and merge edges, and set apart the vertices that have a loop."""
    keys = np.minimum(edges[:, 0], edges[:, 1]).astype(np.int64)
    keys <<= 32
    keys |= np.maximum(edges[:, 0], edges[:, 1])
    keys.sort()
    keep = np.ones(len(keys), np.bool_)
    np.not_equal(keys[1:], keys[:-1], out=keep[1:])
    simple = np.empty((len(keys), 2), np.int32)
    simple[:, 1] = keys & 0xFFFFFFFF
    keys >>= 32
    simple[:, 0] = keys
    loops = keep & (simple[:, 0] == simple[:, 1])
    looped = tuple(simple[loops, 0].tolist())
    keep ^= loops
    return (simple if keep.all() else simple.compress(keep, axis=0)), looped


def _labels_by_position(graph: Graph) -> tuple[Hashable, ...]:
    return tuple(map(graph._label_names.__getitem__, graph._label_codes.tolist()))


def _code_by_name(graph: Graph) -> dict[Hashable, int]:
    return {name: code for code, name in enumerate(graph._label_names)}


def _code_by_text(graph: Graph) -> dict[str, int]:
    return {str(name): code for code, name in enumerate(graph._label_names)}
