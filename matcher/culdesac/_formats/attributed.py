"""What GraphML and GML share: NetworkX parses them, and a node attribute holds the labels."""

import warnings
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from culdesac._formats.source import Source
from culdesac._graph import Graph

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
    source: Source,
    parsed: "nx.Graph[Any]",
    names: Mapping[Any, Hashable],
    field: str | None,
    edge_line: Callable[[Any, Any], int | None],
) -> Graph:
    """Give each node its entry in `names`, and its attribute `field` as label."""
    for first, second, values in parsed.edges(data=True):
        label = values.get("label", values.get("interaction"))
        differs = label is not None and str(label) != source.edge_label
        if differs and not source.options.ignore_edge_labels:
            source.note_edge_label(str(label), edge_line(first, second))
        if first == second and source.options._is_query:
            source.note_loop(names[first], edge_line(first, second))
    graph = Graph(
        ((names[first], names[second]) for first, second in parsed.edges()),
        _labels(source, parsed, names, field),
        vertices=names.values(),
    )
    graph._from_text = True
    return graph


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
    """A copy whose names, and labels in the attribute `field`, went through `text`."""
    import networkx as nx

    names = list(map(text, graph.vertices))
    copy: nx.Graph[str] = nx.Graph()
    copy.add_nodes_from(names)
    if graph._is_labelled:
        nx.set_node_attributes(copy, dict(zip(names, map(text, graph.labels), strict=True)), field)
    copy.add_edges_from((names[first], names[second]) for first, second in graph.edges.tolist())
    return copy
