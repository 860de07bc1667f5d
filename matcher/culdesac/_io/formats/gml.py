"""GML, through NetworkX."""

import re
from collections.abc import Iterator

from culdesac._errors import needing
from culdesac._graph import Graph
from culdesac._io.formats.attributed import LABEL_FIELD, Network
from culdesac._io.formats.source import Source, parsing
from culdesac._io.networkx import converted

# Strings and comments come first, so that nothing inside them is taken for a key.
_SKIPPED = r'"[^"]*"|#.*'
_OPENING = re.compile(
    rf"{_SKIPPED}|\b(graph|node|edge)\s*\[|\b(multigraph(?=\s+\d)|directed(?=\s))"
)
_NO_NUMBER = re.compile(rf"{_SKIPPED}|\b([A-Za-z]\w*[ \t]+)([+-]?(?i:nan|inf|infinity))\b")
_SAID_DIRECTED, _NO = "said_directed", (0, "0", "false", "False")


def read(source: Source) -> list[Graph]:
    """The file's one graph."""
    with needing("networkx", f"{source.name}: GML"):
        import networkx as nx
    text = _NO_NUMBER.sub(lambda m: f'{m[1]}"{m[2]}"' if m[1] else m[0], source.text.decode())
    text, lines = _prepared(text)
    with parsing(source, lambda message: _line_meant(message, lines, text)):
        parsed = nx.parse_gml(text.split("\n"), label="id")
    is_directed = parsed.graph.get(_SAID_DIRECTED, 0) not in _NO
    network = Network(source)
    for at, (node, values) in enumerate(parsed.nodes(data=True)):
        network.add_node(node, lines["node"][at] if len(lines["node"]) == len(parsed) else None)
        network.describe(node, values)
    for first, second, values in parsed.edges(data=True):
        source.note_direction(values.pop(_SAID_DIRECTED, is_directed) not in _NO, None)
        network.add_edge(first, second, values, None)
    if not source.directions:
        source.note_direction(is_directed, None)
    return [network.titled_graph(parsed.graph.get("labelled") == 0)]


def _prepared(text: str) -> tuple[str, dict[str, list[int]]]:
    """The text as a directed multigraph, which keeps each edge as it is, and its parts' lines."""
    lines: dict[str, list[int]] = {key: [] for key in ("graph", "node", "edge")}
    pieces, line, copied, counted = [], 1, 0, 0
    for found in _OPENING.finditer(text):
        line += text.count("\n", counted, found.start())
        key, counted = found[1] or found[2], found.start()
        if key in lines:
            lines[key].append(line)
        if key in ("graph", "multigraph", "directed"):
            pieces.append(text[copied : found.start()])
            pieces.append(
                f"{found[0]} multigraph 1 directed 1 " if key == "graph" else f"said_{key}"
            )
            copied = found.end()
    return "".join([*pieces, text[copied:]]), lines


def _line_meant(message: str, lines: dict[str, list[int]], text: str) -> int | None:
    if place := re.search(r"at \((\d+), \d+\)", message):
        return min(int(place[1]), text.rstrip().count("\n") + 1)
    if (part := re.match(r"(node|edge) #(\d+)", message)) and int(part[2]) < len(lines[part[1]]):
        return lines[part[1]][int(part[2])]
    return None


def write(graph: Graph) -> Iterator[str]:
    """The graph as NetworkX writes it: names in `label`, and so labels in `vertex_label`."""
    with needing("networkx", "writing GML"):
        import networkx as nx
    copy = converted(graph, LABEL_FIELD, "label", str)
    copy.graph["labelled"] = int(graph._is_labelled)
    return (f"{line}\n" for line in nx.generate_gml(copy))
