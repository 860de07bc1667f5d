"""A graph in one line, for tests to compare."""


def told(graph):
    """The graph as text: its vertices with their labels, then its edges with theirs."""
    names, mark = list(map(str, graph.vertices)), ">" if graph.directed else "-"
    kinds = graph.edge_labels or [None] * len(graph.edges)
    rows = [(*edge, kind) for edge, kind in zip(graph.edges.tolist(), kinds, strict=True)]
    rows += [(at, at, kind) for at, kind in graph.loops]
    parts = [
        *zip(names, graph.labels, strict=True),
        *((names[a] + mark + names[b], k) for a, b, k in rows),
    ]
    return " ".join(name if label is None else f"{name}={label}" for name, label in parts)
