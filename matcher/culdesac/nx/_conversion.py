"""Turn NetworkX's graphs and callbacks into graphs with labels.

Nodes or edges with equal attributes are of one *class*. The data graph's classes are its labels.
A callback is asked once for each pair of classes, and the query gets `AnyOf` those that pass.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import compress, count
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from culdesac._choices import AnyOf
from culdesac._edges import canonical
from culdesac._graph import Conditions, Graph, Origin
from culdesac._labels import Coded, Flags, no_labels, recoded
from culdesac.nx._loops import classes, edges_of

Callback = Callable[[Any, Any], object] | None

_MOST_LABELS = 256
_KEY = "culdesac"
_STAMPS = count()
_SHAPES: "WeakKeyDictionary[Any, _Shape | None]" = WeakKeyDictionary()


class _Shape:
    """The edges among some nodes of a graph, with the graph's own dictionaries of attributes."""

    def __init__(self, graph: Any, nodes: Iterable[Hashable]) -> None:
        self.stamp, self.directed, self.nodes = next(_STAMPS), graph.is_directed(), tuple(nodes)
        self.ends, self.edge_data = edges_of(self.nodes, graph._adj, self.directed)
        self._last: tuple[object, Graph] | None = None

    def labelled(self, labels: Coded, edge_labels: Coded) -> Graph:
        edges = canonical(self.ends, self.directed, *edge_labels)
        return Graph._from_arrays(self.nodes, *labels, edges, Origin())

    def as_data(self, labels: Coded, edge_labels: Coded) -> Graph:
        """The last such graph, with its index, serves again if no node or edge changed class."""
        key = [(names[0], codes.tobytes()) for names, codes in (labels, edge_labels)]
        last = self._last
        if last is None or last[0] != key:
            self._last = last = key, self.labelled(labels, edge_labels)
        return last[1]


def converted(
    data: Any, query: Any, node_match: Callback, edge_match: Callback, induced: bool
) -> tuple[Graph, Graph]:
    """Both graphs, for a search in that mode."""
    have, need = _kept_shape(data), _Shape(query, query)
    nodes = list(data._node.values()), list(query._node.values())
    labels, wanted, is_useful = _labels(*nodes, node_match, merges=have is None)
    if have is None:  # It may serve only this search, so only what that can use is converted.
        have = _Shape(data, compress(data, is_useful.tolist()))
        labels = labels[0], labels[1][is_useful]
    edge_labels, edges_wanted, _ = _labels(have.edge_data, need.edge_data, edge_match, merges=False)
    data, query = have.as_data(labels, edge_labels), need.labelled(wanted, edges_wanted)
    if induced and len(data._edges.loops):  # To NetworkX, a loop blocks an induced match.
        bare = set(range(len(query))).difference(query._edges.loops[:, 0].tolist())
        query = query._with(conditions=Conditions({}, frozenset((at, at) for at in bare)))
    return data, query


def _kept_shape(graph: Any) -> _Shape | None:
    """The whole graph, from its second search until it changes.

    NetworkX empties a graph's cache on every change, but not that of a view of it.
    """
    cache = getattr(graph, "__networkx_cache__", None)
    if cache is None or hasattr(graph, "_graph") or type(graph._adj) is not dict:
        return None
    shape = _SHAPES.get(graph)
    if shape is None or shape.stamp != cache.get(_KEY):
        shape = _SHAPES[graph] = _Shape(graph, graph) if _KEY in cache else None
        cache[_KEY] = (
            shape and shape.stamp
        )  # The cache is pickled with the graph, so it gets no more.
    return shape


def _labels(
    have: Sequence[Any], need: Sequence[Any], match: Callback, merges: bool
) -> tuple[Coded, Coded, Flags]:
    """Those of the data graph's nodes or edges, those of the query's, and which pass for any.

    If it `merges`, or there are many, classes that pass for the same ones share a label.
    """
    if match is None or not (have and need):
        return no_labels(len(have)), no_labels(len(need)), np.ones(len(have), np.bool_)
    (samples, codes), (wanted, query_codes) = classes(have), classes(need)
    answers: Sequence[tuple[bool, ...]] = [
        tuple([bool(match(sample, other)) for other in wanted]) for sample in samples
    ]
    if merges or len(answers) > _MOST_LABELS:
        answers, codes = recoded(answers, codes)
    passes = np.array(answers)
    passing = (np.flatnonzero(column).tolist() for column in passes.T)
    names = [own[0] if len(own) == 1 else AnyOf(*own) for own in passing]
    return (
        (tuple(range(len(passes))), codes),
        recoded(names, query_codes),
        np.asarray(passes.any(1))[codes],
    )
