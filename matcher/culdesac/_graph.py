"""The graph that users hold: their names and labels over compact arrays."""

import threading
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, Protocol, Self, TypeVar

from numpy.typing import NDArray

from culdesac._aside import heeding_signals
from culdesac._choices import has_several
from culdesac._columns import NO_COLUMNS, Given
from culdesac._edges import Edges, Ints, canonical
from culdesac._errors import WrongType
from culdesac._labels import ANY, WILD, LabelCodes, Matched, no_labels

T = TypeVar("T")


class Notation(Protocol):
    """How a graph's labels were written down, as its reader tells. They are text, so 7 is "7"."""

    def is_filler(self, query: "Graph", data: "Graph") -> bool:
        """Whether the label on the edges of `query`, in this notation, asks nothing of `data`."""


class Origin(NamedTuple):
    """Where a graph came from, as far as matching depends on it."""

    notation: Notation | None = None  # None if the labels are Python's own values
    # Attributes that the vertices and the edges had, other than their labels.
    node_attributes: tuple[str, ...] = ()
    edge_attributes: tuple[str, ...] = ()
    name: str | None = None  # as its file or its library calls it
    unusable: tuple[str, ...] = ()  # those of the attributes that no keyword makes labels of


class Conditions(NamedTuple):
    """What a call asks of a query's pairs of positions, beyond its edges.

    Unless the query is directed, the lower of a pair comes first. A mask has a bit for each edge
    of the data graph, as it was given.
    """

    masks: Mapping[tuple[int, int], bytes]
    forbidden: frozenset[tuple[int, int]]


NO_CONDITIONS = Conditions({}, frozenset())

# The vertices, the label names, the label codes, the edges and the origin.
Arrays = tuple[Sequence[Hashable], Sequence[Hashable], Ints, Edges, Origin]


class Graph:
    """An immutable graph whose vertices all have labels, or none.

    `edges` are pairs of vertex names and `labels` maps every vertex to its label; both may be
    any hashable. `vertices` adds vertices without edges, and fixes the order. If `directed`, each
    pair is an arc from the first to the second. `edge_labels` runs parallel to `edges`, with None
    for no label; repeat a pair to join it under several labels. Edges that repeat each other are
    merged. The graph is indexed on its first search, and can then serve many threads at a time.

    `edges` may also be a NetworkX, igraph or rustworkx graph, an RDKit molecule, a pandas DataFrame
    of edges, a NumPy array of pairs, or an adjacency matrix. `labels` may be a pandas Series
    indexed by vertex, or a list or an array in the order of the vertices. A DataFrame indexed by
    vertex gives `vertex_data`, and the labels in its column `label`. A `set` is several labels.

    >>> Graph([("a", "b"), ("b", "a")], {"a": "kinase", "b": "ligase"})
    <Graph: 2 vertices, 1 edges, 2 labels>
    >>> Graph([("a", "b"), ("b", "a")], directed=True, edge_labels=["binds", "inhibits"])
    <Graph: 2 vertices, 2 arcs, unlabelled, 2 edge labels>
    """

    _conditions = NO_CONDITIONS
    _last_matched: tuple[object, Matched] = None, Matched([])  # see `_matched`
    _last_edges_matched = _last_matched
    _given: Given | Callable[[], Given] | None = None  # None if they were given as they are kept

    def __init__(
        self,
        edges: Iterable[tuple[Hashable, Hashable]] | Any = (),
        labels: Mapping[Any, Hashable] | Iterable[Hashable] | None = None,
        directed: bool = False,
        edge_labels: Iterable[Hashable] | None = None,
        *,
        vertices: Iterable[Hashable] = (),
    ) -> None:
        import culdesac._io.objects as objects  # It knows other libraries, and builds on this one.

        if isinstance(edges, Graph):
            raise WrongType("this is a culdesac.Graph already, and can be used as it is")
        parts = objects.assembled(edges, labels, bool(directed), edge_labels, vertices)
        parts.fill(self)

    @classmethod
    def _from_arrays(cls, *arrays: *Arrays) -> Self:
        graph = cls.__new__(cls)
        graph._fill(*arrays)
        return graph

    def _fill(self, *arrays: *Arrays) -> None:
        """Take over contiguous arrays whose entries are in range.

        Vertex i has the label `label_names[label_codes[i]]`, and the names are distinct; they are
        `(None,)` in an unlabelled graph.
        """
        vertices, label_names, label_codes, edges, origin = arrays
        label_codes.setflags(write=False)
        edges.ends.setflags(write=False)
        self._vertices = vertices
        self._label_names = label_names
        self._label_codes = label_codes
        self._edges = edges
        self._origin = origin
        self._is_labelled = any(name is not None for name in label_names)
        self._has_wildcard = any(name is ANY for name in label_names)
        self._has_several = has_several(label_names) or has_several(edges.label_names)
        # Whether, as a query, it asks for nothing beyond vertex labels and edges.
        self._is_plain = not (self._has_wildcard or self._has_several) and not (
            edges.directed or edges.is_labelled or len(edges.loops)
        )
        # Whether, as a query, it also has labels and leaves nothing to warn of.
        self._is_ordinary = (self._is_plain and self._is_labelled) and not (
            origin.node_attributes or origin.edge_attributes or edges.had_parallel
        )
        self._cache: dict[Callable[[Graph], object], Any] = {}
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
    def edges(self) -> Ints:
        """A read-only array of positions, sorted, with a row per edge and label, but no loops.

        The tail of an arc comes first, and the lower end of an undirected edge.
        """
        return self._edges.ends

    @property
    def directed(self) -> bool:
        """Whether the edges are arcs."""
        return self._edges.directed

    @property
    def edge_labels(self) -> Sequence[Hashable] | None:
        """The label of each row of `edges`; None if the edges have no labels."""
        return self._derived(_edge_labels_by_row) if self._edges.is_labelled else None

    @property
    def loops(self) -> Sequence[tuple[int, Hashable]]:
        """The position of each loop's vertex, and the loop's label or None."""
        return [(at, self._edges.label_names[code]) for at, code in self._edges.loops.tolist()]

    @property
    def vertex_data(self) -> Mapping[Hashable, NDArray[Any]]:
        """The vertices' attributes: a read-only array for each name, in the order of `vertices`."""
        return self._given().vertex_data if self._given else NO_COLUMNS

    @property
    def edge_data(self) -> Mapping[Hashable, NDArray[Any]]:
        """The same for the edges, with a row for each as it was given, and not as in `edges`."""
        return self._given().edge_data if self._given else NO_COLUMNS

    def __len__(self) -> int:
        return len(self._label_codes)

    def __repr__(self) -> str:
        edges = self._edges
        parts = [
            f"{len(self):,} vertices",
            f"{len(edges.ends):,} {'arcs' if edges.directed else 'edges'}",
            f"{len(edges.loops):,} loops" if len(edges.loops) else "",
            f"{len(self._label_names):,} labels" if self._is_labelled else "unlabelled",
            f"{len(edges.label_names):,} edge labels" if edges.codes is not None else "",
        ]
        return f"<Graph: {', '.join(filter(None, parts))}>"

    def __getstate__(self) -> tuple[Any, ...]:
        import culdesac._io.objects as objects

        vertices = self._vertices, self._label_names, self._label_codes
        return vertices, tuple(self._edges), tuple(self._origin), *objects.pickled_given(self)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        import culdesac._io.objects as objects

        self._fill(*objects.unpickled(state[:3]))
        self._given = objects.unpickled_given(*state[3:])

    def _with(
        self,
        *,
        vertices: Sequence[Hashable] | None = None,
        labels: tuple[Sequence[Hashable], Ints] | None = None,
        edges: Edges | None = None,
        conditions: Conditions | None = None,
    ) -> "Graph":
        """A copy with some parts replaced. `labels` is their names and their codes."""
        names = self._vertices if vertices is None else vertices
        labels = labels or (self._label_names, self._label_codes)
        copy = self._from_arrays(names, *labels, edges or self._edges, self._origin)
        copy._given, copy._conditions = self._given, conditions or self._conditions
        if copy._conditions is not NO_CONDITIONS:
            copy._is_plain = copy._is_ordinary = False
        return copy

    def _derived(self, build: "Callable[[Graph], T]") -> T:
        """Return `build(self)`, computed once however many threads ask."""
        if build not in self._cache:
            heeding_signals(len(self._edges.ends), lambda: self._build(build))
        return self._cache[build]  # type: ignore[no-any-return]

    def _build(self, build: "Callable[[Graph], object]") -> None:
        with self._cache_lock:
            if build not in self._cache:
                self._cache[build] = build(self)

    def _matched(self, query: "Graph") -> Matched:
        """The labels here that each of the query's label names matches."""
        theirs, found = query._last_matched  # A call asks twice: for warnings, and for the search.
        if theirs is not self._cache_lock:  # It names this graph without keeping it alive.
            as_text = bool(self._origin.notation or query._origin.notation)
            found = self._derived(_label_codes).of(query._label_names, as_text)
            query._last_matched = self._cache_lock, found
        return found

    def _codes_of(self, query: "Graph") -> list[int]:
        return self._matched(query).codes

    def _edges_matched(self, query: "Graph") -> Matched:
        """The same for edge labels, where having none or a filler is as good as `ANY`."""
        theirs, found = query._last_edges_matched
        if theirs is not self._cache_lock:
            found = self._match_edge_labels(query)
            query._last_edges_matched = self._cache_lock, found
        return found

    def _match_edge_labels(self, query: "Graph") -> Matched:
        notation = query._origin.notation
        if (
            notation
            and not has_several(query._edges.label_names)
            and notation.is_filler(query, self)
        ):
            return Matched([WILD])
        names = [ANY if name is None else name for name in query._edges.label_names]
        return self._derived(_edge_label_codes).of(names, bool(notation or self._origin.notation))


def without_labels(graph: Graph) -> Graph:
    """The same graph with no vertex labels."""
    return graph._with(labels=no_labels(len(graph)))


def without_edge_labels(graph: Graph) -> Graph:
    """The same graph with all edges alike."""
    return graph._with(edges=graph._edges.unlabelled())


def without_directions(graph: Graph) -> Graph:
    """The same graph with each arc as an edge."""
    return graph._with(edges=graph._edges.undirected())


def joined_pairs(graph: Graph) -> Ints:
    """The pairs of vertices that an edge or an arc joins, sorted, with the lower end first."""
    return graph.edges if graph._edges.is_simple else graph._derived(_merged_pairs)


def _merged_pairs(graph: Graph) -> Ints:
    return canonical(graph.edges).ends


def _labels_by_position(graph: Graph) -> tuple[Hashable, ...]:
    return tuple(map(graph._label_names.__getitem__, graph._label_codes.tolist()))


def _edge_labels_by_row(graph: Graph) -> tuple[Hashable, ...]:
    edges = graph._edges
    codes = [0] * len(edges.ends) if edges.codes is None else edges.codes.tolist()
    return tuple(map(edges.label_names.__getitem__, codes))


def _label_codes(graph: Graph) -> LabelCodes:
    return LabelCodes(graph._label_names)


def _edge_label_codes(graph: Graph) -> LabelCodes:
    return LabelCodes(graph._edges.label_names)
