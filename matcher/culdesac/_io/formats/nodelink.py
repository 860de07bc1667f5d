"""JSON: node-link data as NetworkX and D3 write it, Cytoscape's .cyjs and CX, and neighbours."""

import json
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from culdesac._graph import Graph
from culdesac._io.formats import cx
from culdesac._io.formats.attributed import Network
from culdesac._io.formats.source import Source

Item = Mapping[str, Any]

_ENDS = (("source", "target"), ("from", "to"), ("src", "dst"))
_EXPECTED = "expected JSON with 'nodes' and 'links' or 'edges', or with Cytoscape's 'elements'"


def read(source: Source) -> list[Graph]:
    """The file's one graph. The attribute `label` holds the labels."""
    try:
        top = json.loads(source.text)
    except json.JSONDecodeError as error:
        raise source.error(error.lineno, f"not valid JSON: {error.msg}") from None
    except (RecursionError, ValueError):
        raise source.error(None, "the JSON is nested too deeply, or has a huge number") from None
    if isinstance(top, dict) and isinstance(inner := top.get("graph"), dict) and "nodes" in inner:
        top = top if "nodes" in top else inner
    try:
        return [_graph(source, top)]
    except (AttributeError, KeyError, TypeError, RecursionError):  # It may have any structure.
        raise source.error(1, _EXPECTED) from None


def _graph(source: Source, top: Any) -> Graph:
    is_cytoscape = isinstance(top, list) or "elements" in top
    nodes: Sequence[Item] | None
    edges: Sequence[Item]
    if cx.is_cx(top):
        nodes, edges, said = cx.nodes_and_edges(top)
    else:
        (nodes, edges), said = _elements(top) if is_cytoscape else _parts(top), None
    if isinstance(top, dict):
        said = top.get("directed", {"directed": True}.get(top.get("options", {}).get("type")))
    if isinstance(said, bool):
        source.note_direction(said, None)
    network = Network(source)
    ids = [_text(node.get("id", node.get("key", at))) for at, node in enumerate(nodes or ())]
    if nodes and not any("id" in node or "key" in node for node in nodes):
        titles = [_text(node.get("name", at)) for at, node in enumerate(nodes)]
        ids = titles if len(set(titles)) == len(titles) else ids
    for name, node in zip(ids, nodes or (), strict=True):
        network.add_node(name, None)
        network.describe(name, {key: value for key, value in node.items() if value is not None})
        network.groups.add(_text(node["parent"]) if is_cytoscape and "parent" in node else None)
    pairs = [_ends(edge) for edge in edges]
    # D3 and old versions of NetworkX give the ends as places in the list of nodes.
    numbers = [end for pair in pairs for end in pair if type(end) is int and 0 <= end < len(ids)]
    by_place = len(numbers) == 2 * len(pairs) and not all(_text(n) in network for n in numbers)
    for pair, edge in zip(pairs, edges, strict=True):
        first, second = (ids[end] if by_place else _text(end) for end in pair)
        for end in (first, second) if nodes is None else ():
            if end not in network:
                network.add_node(end, None)
        network.add_edge(first, second, edge, None)
    return network.graph(network.distinct("name") if is_cytoscape else None, "label")


def _text(name: object) -> str:
    """JSON makes a list of a tuple, and a key's text of a number."""
    text = str(tuple(name) if isinstance(name, list) else name)
    return text.encode(errors="replace").decode()


def _ends(edge: Item) -> tuple[Any, Any]:
    first, second = next((pair for pair in _ENDS if pair[0] in edge), _ENDS[0])
    return tuple(end["id"] if isinstance(end, dict) else end for end in (edge[first], edge[second]))


def _flat(items: Any) -> list[Item]:
    """Nodes or edges, with the attributes that some writers keep one level down."""
    if isinstance(items, dict):
        items = [{"id": key, **values} for key, values in items.items()]
    return [dict(_attributes(item)) for item in items]


def _attributes(item: Any) -> Iterator[tuple[str, Any]]:
    if isinstance(item, list):
        yield from [("id", item), *zip(_ENDS[0], item, strict=False)]
    elif not isinstance(item, dict):
        yield "id", item
    else:
        for key, value in item.items():
            is_nested = key in ("data", "attributes", "metadata") and isinstance(value, dict)
            inner = (each for each in value.items() if each[0] not in item) if is_nested else ()
            yield from inner if is_nested else [(key, value)] * (key != "position")


def _elements(top: Any) -> tuple[list[Item] | None, list[Item]]:
    elements = top if isinstance(top, list) else top["elements"]
    if isinstance(elements, dict):
        return _flat(elements["nodes"]), _flat(elements.get("edges", ()))
    items = _flat(elements)
    are_edges = [any(first in item and second in item for first, second in _ENDS) for item in items]
    if not any(are_edges):
        raise KeyError
    nodes = [item for item, is_edge in zip(items, are_edges, strict=True) if not is_edge]
    return nodes or None, [item for item, is_edge in zip(items, are_edges, strict=True) if is_edge]


def _parts(top: dict[str, Any]) -> tuple[list[Item] | None, list[Item]]:
    if "adjacency" in top:
        nodes = _flat(top["nodes"])
        lists = zip(nodes, top["adjacency"], strict=False)
        return nodes, [
            e | {"source": n["id"], "target": e["id"]} for n, near in lists for e in near
        ]
    if keys := [key for key in ("links", "edges") if key in top]:
        listed = top.get("nodes", top.get("vertices"))
        return None if listed is None else _flat(listed), _flat(top[keys[0]])
    if "nodes" in top or not all(isinstance(near, list | dict) for near in top.values()):
        raise KeyError
    pairs = [(name, other) for name, near in top.items() for other in near]
    if any(isinstance(other, dict | list) for _, other in pairs) or (
        pairs and top.keys().isdisjoint(_text(other) for _, other in pairs)
    ):
        raise KeyError
    names = dict.fromkeys([*top, *(_text(other) for _, other in pairs)])
    return [{"id": name} for name in names], [{"source": a, "target": _text(b)} for a, b in pairs]
