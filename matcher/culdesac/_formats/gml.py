"""GML, through NetworkX.

A node's `label` is its name to NetworkX and Gephi, and its class to most other writers. Labels
that repeat cannot be names; labels that do not are taken for names, with a warning.
"""

import re
from collections.abc import Hashable, Iterator
from typing import TYPE_CHECKING, Any

from culdesac._formats.attributed import as_graph, as_networkx, parsing
from culdesac._formats.source import Source
from culdesac._graph import Graph

if TYPE_CHECKING:
    import networkx as nx

_LABEL_FIELD = "vertex_label"
# Strings and comments come first, so that nothing inside them is taken for a key.
_SKIPPED = r'"[^"]*"|#.*'
_OPENING = re.compile(rf"{_SKIPPED}|\b(graph|node|edge)\s*\[|\b(multigraph)\s+\d")


def read(source: Source) -> list[Graph]:
    """The file's one graph."""
    import networkx as nx

    text, lines = _prepared(source.text.decode())
    with parsing(source, lambda message: _line_meant(message, lines, text)):
        parsed = nx.parse_gml(text.split("\n"), label="id")
    source.note_direction(parsed.is_directed(), None)
    source.vertex_lines = lines["node"] if len(lines["node"]) == len(parsed) else []
    names, field = _names_and_field(source, parsed)
    return [as_graph(source, parsed, names, field)]


def _prepared(text: str) -> tuple[str, dict[str, list[int]]]:
    """The text as a multigraph, so that repeated edges pass, and the lines of its parts."""
    lines: dict[str, list[int]] = {key: [] for key in ("graph", "node", "edge")}
    pieces, line, copied, counted = [], 1, 0, 0
    for found in _OPENING.finditer(text):
        line += text.count("\n", counted, found.start())
        key, counted = found[1] or found[2], found.start()
        if key in lines:
            lines[key].append(line)
        if key in ("graph", "multigraph"):
            pieces.append(text[copied : found.start()])
            pieces.append(f"{found[0]} multigraph 1 " if key == "graph" else "")
            copied = found.end()
    return "".join([*pieces, text[copied:]]), lines


def _line_meant(message: str, lines: dict[str, list[int]], text: str) -> int | None:
    if place := re.search(r"at \((\d+), \d+\)", message):
        return min(int(place[1]), text.rstrip().count("\n") + 1)
    if (part := re.match(r"(node|edge) #(\d+)", message)) and int(part[2]) < len(lines[part[1]]):
        return lines[part[1]][int(part[2])]
    return None


def _names_and_field(
    source: Source, parsed: "nx.Graph[Any]"
) -> tuple[dict[Any, Hashable], str | None]:
    """The name of each node, and the attribute that holds the labels unless the user says."""
    options = source.options
    ids: dict[Any, Hashable] = {node: node for node in parsed}
    named, titled = _distinct(parsed, "name"), _distinct(parsed, "label")
    if any(_LABEL_FIELD in values for _, values in parsed.nodes(data=True)):
        return titled or ids, _LABEL_FIELD
    is_quoted = all(isinstance(values.get("label"), str) for _, values in parsed.nodes(data=True))
    if titled is None or not is_quoted or options.label_field == "label":
        return named or ids, "label"
    settled = options.label_field is not None or options.labels is not None
    only_ids = all(name == str(node) for node, name in titled.items())
    if not (settled or only_ids or parsed.graph.get("labelled") == 0):
        source.warn(
            None,
            "no two nodes share a label, so the labels were read as names; pass "
            f"{options.spell('label_field', 'label')} to match on them, "
            f"or {options.spell('label_field', '')} if they are names",
        )
    return titled, None


def _distinct(parsed: "nx.Graph[Any]", field: str) -> dict[Any, Hashable] | None:
    """Each node's value for `field`, if all have one and no two are the same."""
    values = {node: str(data[field]) for node, data in parsed.nodes(data=True) if field in data}
    return dict(values) if len(set(values.values())) == len(parsed) else None


def write(graph: Graph) -> Iterator[str]:
    """The graph as NetworkX writes it: names in `label`, and so labels in `vertex_label`."""
    import networkx as nx

    copy = as_networkx(graph, _LABEL_FIELD, str)
    copy.graph["labelled"] = int(graph._is_labelled)
    return (f"{line}\n" for line in nx.generate_gml(copy))
