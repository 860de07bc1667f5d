"""Gephi's GEXF. Times are ignored, so a dynamic graph has every edge that it ever has."""

from culdesac._graph import Graph
from culdesac._io.formats.attributed import Network
from culdesac._io.formats.markup import Attributes, XmlReader
from culdesac._io.formats.source import Source


class _GexfReader(XmlReader):
    open_default = XmlReader.collect_text

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.network = Network(source)
        self.direction, self._class, self._title = "undirected", "node", ""
        self._titles: dict[tuple[str, str | None], str] = {}
        self._defaults: dict[str, Attributes] = {"node": {}, "edge": {}}
        self._open: list[tuple[str, Attributes, Attributes, int]] = []

    def open_graph(self, attributes: Attributes) -> None:
        self.direction = attributes.get("defaultedgetype", "undirected")

    def open_attributes(self, attributes: Attributes) -> None:
        self._class = attributes.get("class", "node")

    def open_attribute(self, attributes: Attributes) -> None:
        self._title = attributes.get("title") or attributes.get("id", "")
        self._titles[self._class, attributes.get("id")] = self._title

    def close_default(self) -> None:
        self._defaults.setdefault(self._class, {})[self._title] = self.collected_text()

    def open_node(self, attributes: Attributes) -> None:
        self.network.add_node(attributes.get("id"), self.line)
        self.network.groups.update(outer.get("id") for _, outer, *_ in self._open[-1:])
        self.network.groups.add(attributes.get("pid"))
        self._begin("node", attributes, attributes.get("label"))

    def open_parent(self, attributes: Attributes) -> None:
        self.network.groups.add(attributes.get("for"))

    def open_edge(self, attributes: Attributes) -> None:
        self._begin("edge", attributes, attributes.get("label", attributes.get("kind")))

    def _begin(self, kind: str, attributes: Attributes, label: str | None) -> None:
        values = self._defaults[kind] | ({} if label is None else {"label": label})
        for key in ("weight", "kind"):
            if attributes.get(key, label) != label:
                values[key] = attributes[key]
        self._open.append((kind, attributes, values, self.line))

    def open_attvalue(self, attributes: Attributes) -> None:
        for kind, _, values, _ in self._open[-1:]:
            key = attributes.get("for", attributes.get("id", ""))
            values[self._titles.get((kind, key), key)] = attributes.get("value", "")

    def close_node(self) -> None:
        _, attributes, values, _ = self._open.pop()
        self.network.describe(attributes["id"], values)

    def close_edge(self) -> None:
        _, attributes, values, line = self._open.pop()
        ends = attributes.get("source"), attributes.get("target")
        direction = attributes.get("type", self.direction)
        self.source.note_direction(direction != "undirected", line)
        self.network.add_edge(*ends, values, line)
        if direction == "mutual":
            self.network.add_edge(ends[1], ends[0], values, line)


def read(source: Source) -> list[Graph]:
    """The file's one graph."""
    reader = _GexfReader(source)
    reader.run()
    if not source.directions:
        source.note_direction(reader.direction != "undirected", None)
    return [reader.network.titled_graph()]
