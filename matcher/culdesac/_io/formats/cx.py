"""NDEx's CX and CX2: a JSON list of aspects, which become the nodes and edges of node-link data."""

from collections import defaultdict
from typing import Any

Item = dict[str, Any]

_SHORT = {"n": "name", "i": "interaction", "s": "source", "t": "target"}


def is_cx(top: Any) -> bool:
    return isinstance(top, list) and any(
        isinstance(part, dict) and isinstance(part.get("nodes"), list) for part in top
    )


def nodes_and_edges(top: list[Item]) -> tuple[list[Item], list[Item], bool | None]:
    """Also whether there are arcs, if any edge says so. Among arcs, an edge is one each way."""
    aspects: defaultdict[str, list[Item]] = defaultdict(list)
    for fragment in top:  # An aspect may come in several.
        for name, items in fragment.items():
            aspects[name] += items if isinstance(items, list) else []
    nodes, edges = _items(aspects, "node"), _items(aspects, "edge")
    marks = [str(edge.pop("directed", "")).lower() for edge in edges]
    if "true" not in marks:
        return nodes, edges, None
    plain = [edge for edge, mark in zip(edges, marks, strict=True) if mark == "false"]
    return nodes, edges + [e | {"source": e["target"], "target": e["source"]} for e in plain], True


def _items(aspects: dict[str, list[Item]], kind: str) -> list[Item]:
    """CX keeps attributes in an aspect of their own. CX2 declares aliases and defaults for them."""
    declared: Item = {}
    for declaration in aspects["attributeDeclarations"]:
        declared |= declaration.get(f"{kind}s", {})
    names = {said["a"]: name for name, said in declared.items() if "a" in said}
    defaults = {name: said["v"] for name, said in declared.items() if "v" in said}
    items: dict[object, Item] = {}
    for at, item in enumerate(aspects[f"{kind}s"]):
        key = item.get("@id", item.get("id", at))
        values = defaults | {names.get(k, k): value for k, value in item.get("v", {}).items()}
        items[key] = values | {_SHORT[k]: item[k] for k in _SHORT.keys() & item} | {"id": key}
    for attribute in aspects[f"{kind}Attributes"]:
        owners = attribute["po"]
        for owner in owners if isinstance(owners, list) else [owners]:
            items.get(owner, {}).setdefault(attribute["n"], attribute.get("v"))
    return list(items.values())
