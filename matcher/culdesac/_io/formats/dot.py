"""Graphviz's DOT, through pydot."""

import re
import warnings
from collections.abc import Iterator, Mapping
from importlib import import_module
from itertools import chain, product
from typing import Any

from culdesac._errors import needing
from culdesac._graph import Graph
from culdesac._io.formats.attributed import Network
from culdesac._io.formats.source import Source, parsing

_ID = re.compile(r'(?s)"((?:\\.|[^"\\])*)"|<.*>|[^:]*')  # A port may follow it.
_DRAWING = re.compile(r"font.*|arrow.*|.*(width|height|port|size)|margin|lp|len|minlen|constraint")
_BYTES_PER_EDGE = 100

Values = dict[str, str]


class _Statements:
    """The nodes and edges of a graph and its subgraphs, which pydot leaves as they are written."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self.nodes: dict[str, Values] = {}
        self.edges: list[tuple[str, str, Values]] = []

    def run(self, graph: Mapping[str, Any], defaults: dict[str, Values]) -> list[str]:
        """Take in a graph under the `defaults` around it, and return the nodes that it names."""
        parts = chain(*(chain(*graph[key].values()) for key in ("nodes", "edges", "subgraphs")))
        named: list[str] = []
        for part in sorted(parts, key=lambda part: part["sequence"]):
            given = part["attributes"].items()
            values = {k: _unquoted(v) for k, v in given if v and not _DRAWING.fullmatch(k)}
            if part["type"] == "edge":
                tails, heads = (self._end(end, defaults) for end in part["points"])
                with self._source.at(None):  # Two subgraphs stand for all edges between them.
                    edges = len(self.edges) + len(tails) * len(heads)
                    self._source.limits.check_unpacked(edges * _BYTES_PER_EDGE)
                self.edges += [(*ends, defaults["edge"] | values) for ends in product(tails, heads)]
                named += tails + heads
            elif part["type"] != "node":
                named += self.run(part, defaults)
            elif (word := part["name"].lower()) in defaults:
                defaults = defaults | {word: defaults[word] | values}
            else:
                named += self._end(part["name"], defaults)
                self.nodes[named[-1]] |= values
        return list(dict.fromkeys(named))

    def _end(self, end: Any, defaults: dict[str, Values]) -> list[str]:
        if isinstance(end, Mapping):
            return self.run(end, defaults)
        found = _ID.match(str(end))
        name = _unquoted(found[0] if found else end)
        self.nodes.setdefault(name, defaults["node"].copy())
        return [name]


def _unquoted(text: object) -> str:
    found = _ID.fullmatch(str(text))
    if not found or found[1] is None:
        return str(text)
    return found[1].replace('\\"', '"').replace("\\\n", "")


def read(source: Source) -> Iterator[Graph]:
    """Node IDs are the names. Where only some nodes have a `label`, it defaults to that."""
    # pydot calls pyparsing in ways that it warns of.
    with needing("pydot", f"{source.name}: DOT"), warnings.catch_warnings(action="ignore"):
        grammar = import_module("pydot.dot_parser").GraphParser.parser
    with parsing(source, lambda message: int([*re.findall(r"line:(\d+)", message), 1][0])):
        graphs = grammar.parse_string(source.text.decode(), parse_all=True)
    for graph in graphs:
        source.note_direction(graph.get_type() == "digraph", None)
        found, network = _Statements(source), Network(source, is_drawing=True)
        found.run(graph.obj_dict, {"graph": {}, "node": {}, "edge": {}})
        is_labelled = any(values.get("label", r"\N") != r"\N" for values in found.nodes.values())
        for name, values in found.nodes.items():
            label = values.pop("label", r"\N").replace(r"\N", name)
            network.add_node(name, None)
            network.describe(name, values | {"label": label} if is_labelled else values)
        for tail, head, values in found.edges:
            direction = values.pop("dir", "forward")
            if direction != "back":
                network.add_edge(tail, head, values, None)
            if direction == "back" or (direction != "forward" and source.is_directed):
                network.add_edge(head, tail, values, None)
        yield network.graph(None, "label", _unquoted(graph.get_name()) or None)
