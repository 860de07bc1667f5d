"""NetworkX's VF2. Its name for non-induced matching is subgraph monomorphism."""

from typing import Any

import networkx as nx
from networkx.algorithms.isomorphism import isomorphvf2, vf2userfunc

from culdesac import Graph, Outcome
from culdesac._algorithm import Sink
from culdesac_baselines.adapters.frame import EDGE_FEATURES, Outline, OutsideMatcher
from culdesac_baselines.adapters.meter import Meter


class _LabelsFirst:
    """Tests labels before structure; `node_match` would be asked only after the costly test."""

    data_labels: list[int]
    query_labels: list[int]
    meter: Meter

    def syntactic_feasibility(self, data_vertex: int, query_vertex: int) -> bool:
        return self.meter.same_label(
            self.data_labels[data_vertex], self.query_labels[query_vertex]
        ) and super().syntactic_feasibility(data_vertex, query_vertex)  # type: ignore[misc]


# By whether the query is directed, and whether it has edge labels.
_MATCHERS = {
    (directed, labelled): type("Search", (_LabelsFirst, getattr(module, name)), {})
    for directed, name in ((False, "GraphMatcher"), (True, "DiGraphMatcher"))
    for labelled, module in ((False, isomorphvf2), (True, vf2userfunc))
}


class Adapter(OutsideMatcher["nx.Graph[int]"]):
    def __init__(self, data: Graph, *, induced: bool) -> None:
        super().__init__("networkx", data, EDGE_FEATURES)
        self._induced = induced

    def _convert(self, graph: Outline) -> "nx.Graph[int]":
        converted: nx.Graph[int] = nx.DiGraph() if graph.directed else nx.Graph()
        converted.graph["labels"] = graph.labels
        converted.add_nodes_from(range(len(graph.labels)))
        converted.add_edges_from(pairs := graph.pairs.tolist())
        for (tail, head), kinds in zip(pairs, graph.kinds or (), strict=False):
            converted[tail][head]["kinds"] = kinds
        return converted

    def _search(
        self,
        data: "nx.Graph[int]",
        query: Outline,
        limit: int | None,
        timeout: float,
        sink: Sink | None,
    ) -> Outcome:
        pattern, labelled = self._convert(query), query.kinds is not None
        meter = Meter(limit, timeout, sink)
        terms = {"edge_match": _fits} if labelled else {}
        search = _MATCHERS[query.directed, labelled](data, pattern, **terms)
        search.data_labels, search.query_labels = data.graph["labels"], query.labels
        search.meter = meter
        if self._induced:
            meter.add_all(search.subgraph_isomorphisms_iter())
        else:
            meter.add_all(search.subgraph_monomorphisms_iter())
        return meter.finish()


def _fits(data_edge: dict[str, Any], query_edge: dict[str, Any]) -> bool:
    return bool(query_edge["kinds"] <= data_edge["kinds"])
