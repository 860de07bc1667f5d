"""The graphs and queries that the benchmarks share."""

from pathlib import Path
from typing import NamedTuple

from culdesac import Graph, read_graph, read_graphs
from culdesac_bench.datasets import BUILT_IN, locate
from culdesac_bench.queries import generate_queries

FOLDERS = (Path("resources"), Path("../shared/data"))


class Missing(Exception):
    """A benchmark needs real data that is not here. No synthetic graph stands in for it."""


class QuerySet(NamedTuple):
    dataset: str
    kind: str
    size: int

    def __str__(self) -> str:
        return f"{self.dataset} {self.kind} {self.size}"


class Inputs:
    """Reads each graph once, so that it is indexed once."""

    def __init__(self, seed: int) -> None:
        self.seed = seed
        self._graphs: dict[str, Graph] = {}

    def graph(self, name: str) -> Graph:
        if name not in self._graphs:
            path = locate(BUILT_IN[name], FOLDERS)
            if path is None:
                raise Missing(f"needs resources/{name}.graph, which `make study` downloads")
            self._graphs[name] = read_graph(path)
        return self._graphs[name]

    def queries(self, wanted: QuerySet, count: int) -> list[Graph]:
        data = self.graph(wanted.dataset)
        return list(generate_queries(data, wanted.size, count, self.seed, wanted.kind))

    def published_file(self, name: str) -> Path:
        """A file of Sun and Luo's yeast queries, or their counts."""
        for folder in FOLDERS:
            if (path := folder / "yeast-published" / name).is_file():
                return path
        raise Missing(f"needs resources/yeast-published/{name}; see docs/data.md")

    def published(self, name: str) -> list[Graph]:
        return read_graphs(self.published_file(f"{name}.graph"))
