"""Make one file of a generated or copied graph."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from culdesac import Graph, InputError, read_graph, write_graph
from culdesac_bench.datasets import copies, generators
from culdesac_bench.runner.digest import graph_digest

VERSION = 1  # of the way in which a recipe becomes a graph
STEPS: dict[str, Callable[..., Graph]] = {
    "generate": generators.generate,
    "keep_edges": copies.keep_edges,
    "random_labels": copies.random_labels,
    "shuffle": copies.shuffle,
}


def make_graph(recipes: list[Mapping[str, Any]], target: Path) -> None:
    """Carry out the last of `recipes`, which are the start of some `Inputs.recipes`."""
    *earlier, recipe = recipes
    source = recipe["source"]
    if source and not earlier and graph_digest(source) != recipe["source_digest"]:
        raise InputError(
            f"{source['path']} has changed since the run was planned; run the study again"
        )
    graph = STEPS[recipe["step"]](*[read_graph(**source)] if source else [], *recipe["arguments"])
    target.parent.mkdir(parents=True, exist_ok=True)
    write_graph(graph, target)
