"""What GraphML and GML share: NetworkX parses them, and a node attribute holds the labels."""

import warnings
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from culdesac._formats.source import Source
from culdesac._formats.target import written_edges
from culdesac._graph import Graph, Origin
from culdesac._networkx import converted

if TYPE_CHECKING:
    import networkx as nx

_NOT_LABELS = {"id", "name", "label", "graphics", "x", "y", "z"}


@contextmanager
def parsing(source: Source, locate: Callable[[str], int | None] = lambda _: None) -> Iterator[None]:
    """Turn a failure of NetworkX into one line. `locate` finds the line that a message means."""
    try:
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            yield
    except MemoryError:
        raise
    except Exception as error:  # On damaged files its parsers raise errors of nearly every type.
        message = " ".join(str(error).split())[:200]
        raise source.error(locate(message), f"not valid {source.format}: {message}") from None


def as_graph(
    source: Source, parsed: "nx.Graph[Any]", names: Mapping[Any, Hashable], field: str | None
) -> Graph:
    """Give each node its entry in `names`, and its attribute `field` as label."""
    graph = Graph(
        ((names[first], names[second]) for first, second in parsed.edges()),
        _labels(source, parsed, names, field),
        source.is_directed,
        _edge_labels(source, parsed) if source.keeps_edge_labels else None,
        vertices=names.values(),
    )
    graph._origin = Origin(source.format)
    return graph


def _edge_labels(source: Source, parsed: "nx.Graph[Any]") -> list[str | None]:
    edges, field = (
        [values for *_, values in parsed.edges(data=True)],
        source.options.edge_label_field,
    )
    found = [v.get(field) if field else v.get("label", v.get("interaction")) for v in edges]
    if field and edges and not any(field in values for values in edges):
        none = source.options.spell("edge_label_field", "")
        raise source.error(None, f"no edge has the attribute {field!r}; for no labels, pass {none}")
    return [None if label is None else str(label) for label in found]


def _labels(
    source: Source, parsed: "nx.Graph[Any]", names: Mapping[Any, Hashable], default: str | None
) -> dict[Hashable, str] | None:
    options = source.options
    if options.labels is not None or options.label_field == "":
        return None
    field = options.label_field or default
    fields = {key for _, values in parsed.nodes(data=True) for key in values}
    others = sorted(map(str, fields - _NOT_LABELS))
    listed = ", ".join(map(repr, sorted(map(str, fields))[:10])) or "none"
    if field not in fields:
        if options.label_field and len(parsed):
            raise source.error(None, f"no node has the attribute {field!r}; they have {listed}")
        if others:
            source.warn(
                None,
                f"read without labels; the nodes have the attributes {listed}, so pass for example "
                f"{options.spell('label_field', others[0])}, "
                f"or {options.spell('label_field', '')} for none",
            )
        return None
    for position, (node, values) in enumerate(parsed.nodes(data=True)):
        if field not in values:
            line = source.vertex_lines[position] if position < len(source.vertex_lines) else None
            raise source.error(line, f"node {names[node]!r} has no {field!r}, while others do")
    return {names[node]: str(values[field]) for node, values in parsed.nodes(data=True)}


def as_networkx(graph: Graph, field: str, text: Callable[[object], str]) -> "nx.Graph[str]":
    """A copy whose names and labels went through `text`. Vertex labels are in `field`."""
    return converted(graph._with(edges=written_edges(graph)), field, "label", text)
