"""A matcher as a researcher might write one: strict about its format, and only printing counts.

Usage: toy_matcher.py FORMAT DATA QUERY LIMIT. It overshoots the limit by up to two.
"""

import sys
import time
from itertools import islice
from pathlib import Path


def read(path, dialect):
    head, *rows = (line.split() for line in Path(path).read_text().splitlines())
    if dialect == "gfu":
        assert head[0].startswith("#")
        size = int(rows[0][0])
        edges = rows[size + 2 :]
        assert int(rows[size + 1][0]) == len(edges)
        return [int(row[0]) for row in rows[1 : size + 1]], {frozenset(map(int, e)) for e in edges}
    vertices = [list(map(int, row[1:])) for row in rows if row[0] == "v"]
    edges = [list(map(int, row[1:])) for row in rows if row[0] == "e"]
    header = {"graph": (len(vertices), len(edges)), "igraph": (0, len(vertices)), "gspan": ("#", 0)}
    assert head == ["t", *map(str, header[dialect])]
    for number, (vertex, _, *rest) in enumerate(vertices):
        assert vertex == number
        assert rest == ([sum(vertex in edge for edge in edges)] if dialect == "graph" else [])
    assert all(edge[2:] == ([] if dialect == "graph" else [0]) for edge in edges)
    return [row[1] for row in vertices], {frozenset(edge[:2]) for edge in edges}


def embeddings(data, query, partial=()):
    if len(partial) == len(query[0]):
        yield partial
        return
    anchors = [image for u, image in enumerate(partial) if {u, len(partial)} in query[1]]
    for vertex, label in enumerate(data[0]):
        free = label == query[0][len(partial)] and vertex not in partial
        if free and all({anchor, vertex} in data[1] for anchor in anchors):
            yield from embeddings(data, query, (*partial, vertex))


if __name__ == "__main__":
    dialect, data_path, query_path, limit = sys.argv[1:]
    graphs = read(data_path, dialect), read(query_path, dialect)
    started = time.perf_counter()
    print("found 0 so far")
    print("found", sum(1 for _ in islice(embeddings(*graphs), int(limit) + 2)))
    print(f"took {1000 * (time.perf_counter() - started):.4f} ms", file=sys.stderr)
