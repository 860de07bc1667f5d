"""GraphML, as NetworkX, yEd, igraph, graph-tool, Gephi and Cytoscape write it."""

import io
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from culdesac._errors import needing
from culdesac._graph import Graph
from culdesac._io.formats.attributed import Network
from culdesac._io.formats.markup import Attributes, XmlReader
from culdesac._io.formats.source import Source
from culdesac._io.formats.target import checked_text
from culdesac._io.networkx import converted

_UNFIT = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]")


class _Key(NamedTuple):
    name: str
    type: str
    owner: str


class _GraphmlReader(XmlReader):
    """Nested graphs are flattened. Each graph at the top is one of the file's `graphs`."""

    open_default = open_NodeLabel = open_EdgeLabel = XmlReader.collect_text

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.graphs: list[tuple[Network, str | None]] = []  # with their IDs
        self._network = Network(source)
        self._keys: dict[str | None, _Key] = {}
        self._key = _Key("", "", "")  # of the last key or data element
        self._defaults: dict[str, Attributes] = {"node": {}, "edge": {}}
        self._directions: list[bool] = []  # of each open graph
        self._open: list[tuple[Attributes, Attributes, int]] = []  # with values and line
        self._drawn_label: str | None = None
        self._is_wanted = False

    def open_key(self, attributes: Attributes) -> None:
        name = (
            "" if "yfiles.type" in attributes else attributes.get("attr.name", attributes.get("id"))
        )
        self._key = _Key(name or "", attributes.get("attr.type", ""), attributes.get("for", "all"))
        self._keys[attributes.get("id")] = self._key

    def close_default(self) -> None:
        value = _spelt(self.collected_text(), self._key.type)
        for owner, defaults in self._defaults.items():
            if self._key.owner in (owner, "all") and self._key.name:
                defaults[self._key.name] = value

    def open_graph(self, attributes: Attributes) -> None:
        inherited = "directed" if self._directions[-1:] == [True] else "undirected"
        self._directions.append(attributes.get("edgedefault", inherited) == "directed")
        self._network.groups.update(outer.get("id") for outer, *_ in self._open[-1:])
        self._open.append((attributes, {}, 0))

    def close_graph(self) -> None:
        is_directed, (attributes, *_) = self._directions.pop(), self._open.pop()
        if not self._directions:
            if not self.source.directions:
                self.source.note_direction(is_directed, None)
            self.graphs.append((self._network, attributes.get("id")))
            self._network = Network(self.source)

    def open_node(self, attributes: Attributes) -> None:
        self._network.add_node(attributes.get("id"), self.line)
        self._open.append((attributes, self._defaults["node"].copy(), 0))

    def close_node(self) -> None:
        attributes, values, _ = self._open.pop()
        self._network.describe(attributes["id"], values)

    def open_edge(self, attributes: Attributes) -> None:
        line, said = self.line, attributes.get("directed")
        is_directed = self._directions[-1:] == [True] if said is None else said in ("true", "1")
        if is_directed not in self.source.directions:
            self.source.note_direction(is_directed, line)
        self._open.append((attributes, self._defaults["edge"].copy(), line))

    def close_edge(self) -> None:
        attributes, values, line = self._open.pop()
        self._network.add_edge(attributes.get("source"), attributes.get("target"), values, line)

    def open_hyperedge(self, _: Attributes) -> None:
        raise self.source.error(self.line, "hyperedges are not supported")

    def open_data(self, attributes: Attributes) -> None:
        name = attributes.get("key", "")
        self._key, self._drawn_label = self._keys.get(name) or _Key(name, "", ""), None
        keeps_all = self._key.owner != "edge" or self.source.options._keeps_columns
        self._is_wanted = keeps_all or self._needs(self._key.name)
        if self._is_wanted:
            self.collect_text()

    def _needs(self, name: str) -> bool:
        """Of an edge attribute that is no label, it is enough to have seen one value."""
        return name in self._network.edge_fields or name not in self._network.unused_on_edges

    def close_data(self) -> None:
        if self._drawn_label and self._open:
            self._open[-1][1]["label"] = self._drawn_label
        elif self._is_wanted:
            text, (name, type, _) = self.collected_text(), self._key
            if self._open and name and (text or name == "label"):
                self._open[-1][1][name] = text if type == "string" else _spelt(text, type)

    def close_NodeLabel(self) -> None:
        """yEd keeps a label among the graphics."""
        self._drawn_label = self._drawn_label or self.collected_text().strip()

    close_EdgeLabel = close_NodeLabel


def _spelt(text: str, type: str) -> str:
    """A value in the one way that Python prints it, since writers differ."""
    with suppress(ValueError, KeyError, OverflowError):
        if type in ("int", "long", "short", "integer"):
            return str(int(text))
        if type in ("float", "double"):
            return str(float.fromhex(text) if "x" in text else float(text))
        if type == "boolean":
            return str({"true": True, "1": True, "false": False, "0": False}[text.strip().lower()])
    return text


def read(source: Source) -> list[Graph]:
    """Every graph in the file. Node IDs are the names, and the attribute `label` the labels."""
    reader = _GraphmlReader(source)
    reader.run()
    if not reader.graphs:
        raise source.error(1, "found no <graph>")
    return [network.graph(None, "label", name) for network, name in reader.graphs]


def write(graph: Graph) -> Iterator[str]:
    """The graph, with its labels in the node attribute `label`."""
    with needing("networkx", "writing GraphML"):
        import networkx as nx
    copy = converted(graph, "label", "label", lambda value: checked_text(value, _UNFIT, "GraphML"))
    buffer = io.BytesIO()
    nx.write_graphml_xml(copy, buffer)
    yield buffer.getvalue().decode()
