"""GraphML, through NetworkX, after a pass of our own that knows line numbers."""

import io
import re
from collections.abc import Iterator
from xml.parsers import expat

from culdesac._formats.attributed import as_graph, as_networkx, parsing
from culdesac._formats.source import Source
from culdesac._formats.target import checked_text
from culdesac._graph import Graph

_DECLARATION = re.compile(rb"<\?xml\s[^>\n]*\?>")
_EDGE_DIRECTION = re.compile(rb"""(<edge\s[^<>]*?)\bdirected=["']\w*["']""")
_GRAPH_DIRECTION = re.compile(
    rb"""(<graph\b(?:\s+(?!edgedefault)[\w.:]+=(?:"[^"]*"|'[^']*'))*)"""
    rb"""(?:\s+edgedefault=["']\w*["'])?"""
)
_UNFIT = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]")


class _Outline:
    """Where the nodes and edges are. NetworkX would invent a node for an unknown end."""

    def __init__(self, source: Source, text: bytes) -> None:
        self.nodes: dict[str | None, int] = {}
        self.edges: dict[tuple[str | None, str | None], int] = {}
        self._source = source
        self.is_directed = False  # unless an edge says otherwise
        self._graphs = self._depth = 0
        self._parser = expat.ParserCreate()
        self._parser.StartElementHandler = self._enter
        self._parser.EndElementHandler = self._leave
        try:
            self._parser.Parse(text, True)
        except expat.ExpatError as error:
            hint = "; the file may be truncated" if self._depth else ""
            reason = expat.ErrorString(error.code)
            raise source.error(error.lineno, f"not valid XML: {reason}{hint}") from None
        for ends, line in self.edges.items():
            for end in ends:
                if end not in self.nodes:
                    raise source.error(line, f"the edge names node {end!r}, which is not declared")

    def _enter(self, tag: str, attributes: dict[str, str]) -> None:
        line, tag = self._parser.CurrentLineNumber, tag.rpartition(":")[2]
        self._depth += 1
        if tag == "graph":
            self._graphs += self._depth == 2
            if self._graphs > 1:
                raise self._source.error(line, "a second graph starts here; give each its own file")
            self.is_directed = attributes.get("edgedefault") == "directed"
        elif tag == "node":
            if (name := attributes.get("id")) is None or name in self.nodes:
                raise self._source.error(line, f"the node's id is missing or repeated: {name!r}")
            self.nodes[name] = line
        elif tag == "edge":
            said = attributes.get("directed")
            self._source.note_direction(self.is_directed if said is None else said == "true", line)
            self.edges.setdefault((attributes.get("source"), attributes.get("target")), line)

    def _leave(self, tag: str) -> None:
        self._depth -= 1


def read(source: Source) -> list[Graph]:
    """The file's one graph. Node IDs are the names, and the attribute `label` the labels."""
    import networkx as nx

    text = _DECLARATION.sub(b"", source.text, 1)  # The text is UTF-8 by now, whatever it says.
    outline = _Outline(source, text)
    if not outline.edges:
        source.note_direction(outline.is_directed, None)
    text = _EDGE_DIRECTION.sub(rb"\1", text)
    if source.is_directed:  # NetworkX goes by the graph's default alone.
        text = _GRAPH_DIRECTION.sub(rb'\1 edgedefault="directed"', text, 1)
    with parsing(source):
        parsed = nx.read_graphml(io.BytesIO(text))
    if nested := outline.nodes.keys() - parsed.nodes:
        raise source.error(min(map(outline.nodes.__getitem__, nested)), "graphs cannot be nested")
    for key, value in parsed.graph.get("node_default", {}).items():
        for _, values in parsed.nodes(data=True):
            values.setdefault(key, value)
    for key, value in parsed.graph.get("edge_default", {}).items():
        for *_, values in parsed.edges(data=True):
            values.setdefault(key, value)
    source.vertex_lines = [outline.nodes.get(node, 1) for node in parsed]
    return [as_graph(source, parsed, {node: node for node in parsed}, "label")]


def write(graph: Graph) -> Iterator[str]:
    """The graph, with its labels in the node attribute `label`."""
    import networkx as nx

    copy = as_networkx(graph, "label", lambda value: checked_text(value, _UNFIT, "GraphML"))
    buffer = io.BytesIO()
    nx.write_graphml_xml(copy, buffer)
    yield buffer.getvalue().decode()
