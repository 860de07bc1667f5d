"""What GraphML, GEXF, GML, JSON and DOT share: nodes and edges with IDs and attributes."""

import re
from array import array
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from culdesac._graph import Graph, Origin
from culdesac._io.attributes import is_telling
from culdesac._io.formats.source import Source
from culdesac._io.values import parsed, transposed
from culdesac._labels import coded

LABEL_FIELD = "vertex_label"  # where `label` is taken by the names
_EDGE_LABELS = ("label", "interaction", "Edge Label", "labelE")
_NO_EDGE_ATTRIBUTES = ("source", "target", "from", "to", "src", "dst")
_MEASURE = re.compile(r"(?i)[-+]?(?:[0-9]*\.[0-9]*[1-9].*|0x.*p.*|nan|inf|infinity)")


class Network:
    """A graph being read. Unless told to, it keeps only what can become names or labels.

    In a drawing, the other attributes are rarely meant as labels, so only a query's are named.
    """

    def __init__(self, source: Source, is_drawing: bool = False) -> None:
        self.source, self._is_drawing = source, is_drawing
        field = source.options.edge_label_field
        self.node_fields = {"name", "label", LABEL_FIELD, source.options.label_field}
        self.edge_fields = (field,) if field else _EDGE_LABELS
        self.seen_fields: set[str] = set()
        self._telling: Counter[str] = Counter()  # on how many nodes each attribute says something
        self._measures = {"value"}  # attributes that few would match on
        self.unused_on_edges: set[str] = set(_NO_EDGE_ATTRIBUTES)
        self.groups: set[Hashable] = set()  # nodes that hold others
        self._mentioned: dict[Hashable, int] = {}  # An edge may come before its ends.
        self._mention_lines = array("i")
        self._nodes: dict[Hashable, int | None] = {}  # with their lines
        self._values: dict[str, dict[Hashable, Any]] = {}
        self._ends, self._codes = array("i"), array("i")
        self._kinds: dict[str | None, int] = {}
        self._of_nodes: dict[Hashable, dict[Any, Any]] = {}
        self._of_edges: list[dict[Any, Any]] = []

    def add_node(self, node: Hashable, line: int | None) -> None:
        if node is None or node in self._nodes:
            raise self.source.error(line, f"the node's id is missing or repeated: {node!r}")
        self._nodes[node] = line

    def __contains__(self, node: Hashable) -> bool:
        return node in self._nodes

    def describe(self, node: Hashable, values: Mapping[Any, Any]) -> None:
        """Give a node attributes."""
        if self.source.options._keeps_columns:
            self._of_nodes.setdefault(node, {}).update(values)
        self.seen_fields.update(values)
        telling = [field for field, value in values.items() if is_telling(field, value)]
        self._telling.update(telling)
        for field in set(telling) - self._measures:
            if isinstance(values[field], list | dict) or _MEASURE.fullmatch(str(values[field])):
                self._measures.add(field)
        for field in self.node_fields.intersection(values):
            self._values.setdefault(str(field), {})[node] = values[field]

    def add_edge(
        self, first: Hashable, second: Hashable, values: Mapping[Any, Any], line: int | None
    ) -> None:
        for end in (first, second):
            if (place := self._mentioned.get(end)) is None:
                place = self._mentioned[end] = len(self._mentioned)
                self._mention_lines.append(line or 0)
            self._ends.append(place)
        if self.source.options._keeps_columns:
            self._of_edges.append({k: v for k, v in values.items() if k not in _NO_EDGE_ATTRIBUTES})
        label = None
        if values:
            field = next((field for field in self.edge_fields if field in values), None)
            label, new = values.get(field), values.keys() - self.unused_on_edges - {field}
            self.unused_on_edges.update(name for name in new if is_telling(name, values[name]))
        kind = None if label in (None, "") else str(label)
        self._codes.append(self._kinds.setdefault(kind, len(self._kinds)))

    def distinct(self, field: str) -> tuple[str, ...] | None:
        """Each vertex's value for `field`, if all have one and no two are the same."""
        values = self._values.get(field, {})
        texts = tuple(str(values[node]) for node in self._vertices() if node in values)
        return texts if len(set(texts)) == len(self._vertices()) else None

    def _vertices(self) -> list[Hashable]:
        """A group is only a vertex if it has an edge."""
        return [n for n in self._nodes if n not in self.groups or n in self._mentioned]

    def graph(
        self, names: Sequence[Hashable] | None, field: str | None, title: str | None = None
    ) -> Graph:
        """The IDs serve if there are no `names`, and `field` unless the user names another."""
        source, nodes = self.source, self._vertices()
        position = {node: at for at, node in enumerate(nodes)}
        for end, line in zip(self._mentioned, self._mention_lines, strict=True):
            if end not in position:
                raise source.error(
                    line or None, f"the edge names node {end!r}, which is not declared"
                )
        if (asked := source.options.edge_label_field) and list(self._kinds) == [None]:
            none = source.options.spell("edge_label_field", "")
            raise source.error(
                None, f"no edge has the attribute {asked!r}; for no labels, pass {none}"
            )
        source.vertex_lines = list(filter(None, map(self._nodes.get, nodes)))
        names = tuple(nodes) if names is None else names
        field = source.options.label_field or field
        labels = self._labels(nodes, names, field)
        source.unused = self._unused(len(nodes), field, bool(labels))
        if source.options._keeps_columns:
            source.vertex_data = transposed([self._of_nodes.get(n, {}) for n in nodes], parsed)
            source.edge_data = transposed(self._of_edges, parsed)
        places = np.array([position[end] for end in self._mentioned], np.int32)
        ends = places[np.asarray(self._ends, np.int32)].reshape(-1, 2)
        edges = source.edges(ends, tuple(self._kinds), np.asarray(self._codes, np.int32))
        return source.graph(names, *coded(labels or [None] * len(names)), edges, title)

    def _labels(
        self, nodes: list[Hashable], names: Sequence[Hashable], field: str | None
    ) -> list[str] | None:
        source, options = self.source, self.source.options
        if options.labels is not None or options.label_field == "":
            return None
        values = self._values.get(field or "", {})
        if not any(node in values for node in nodes):
            if options.label_field and nodes:
                raise source.error(
                    None, f"no node has the attribute {field!r}; they have {self._listed()}"
                )
            return None
        for node, name in zip(nodes, names, strict=True):
            if node not in values:
                raise source.error(
                    self._nodes[node],
                    f"node {name!r} has no {field!r}, while others do; to read no labels, pass "
                    f"{options.spell('label_field', '')}",
                )
        source.notes["label field"] = str(field)
        return [str(values[node]) for node in nodes]

    def _listed(self) -> str:
        return ", ".join(map(repr, sorted(map(str, self.seen_fields))[:20])) or "none"

    def _unused(self, size: int, field: str | None, is_labelled: bool) -> Origin:
        """The attributes that are left out. If one could be the labels, it warns at once."""
        options = self.source.options
        on_nodes = sorted(self._telling.keys() - {field, "label"}) * (options.labels is None)
        on_edges = sorted(self.unused_on_edges.difference(_NO_EDGE_ATTRIBUTES))
        unusable = [name for name in on_nodes if is_labelled or self._telling[name] < size]
        likely = [name for name in on_nodes if name not in (*unusable, *self._measures)]
        if likely and options.label_field is None and not self._is_drawing:
            self.source.warn(
                None,
                f"read without labels; the nodes have the attributes {self._listed()}, so pass for "
                f"example {options.spell('label_field', likely[0])}, "
                f"or {options.spell('label_field', '')} for none",
            )
            on_nodes = []
        unusable += on_edges * any(self._kinds)
        return Origin(None, tuple(on_nodes), tuple(on_edges), None, tuple(unusable))

    def titled_graph(self, is_unlabelled: bool = False) -> Graph:
        """The graph of a format in which `label` is a name to some writers and a class to others.

        Labels that repeat cannot be names; labels that do not are taken for names, with a warning.
        """
        options = self.source.options
        named, titled = self.distinct("name"), self.distinct("label")
        if LABEL_FIELD in self._values:
            return self.graph(titled, LABEL_FIELD)
        is_quoted = all(isinstance(value, str) for value in self._values.get("label", {}).values())
        if titled is None or not is_quoted or options.label_field == "label":
            return self.graph(named, "label")
        settled = options.label_field is not None or options.labels is not None
        if not (settled or is_unlabelled or titled == tuple(map(str, self._vertices()))):
            self.source.warn(
                None,
                "no two nodes share a label, so the labels were read as names; pass "
                f"{options.spell('label_field', 'label')} to match on them, "
                f"or {options.spell('label_field', '')} if they are names",
            )
        return self.graph(titled, None)
