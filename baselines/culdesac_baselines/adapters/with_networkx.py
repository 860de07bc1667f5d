"""NetworkX's VF2. Its name for non-induced matching is subgraph monomorphism."""

import networkx as nx
from networkx.algorithms.isomorphism.isomorphvf2 import GraphMatcher

from culdesac import Graph, Outcome
from culdesac._algorithm import Sink
from culdesac_baselines.adapters.frame import OutsideMatcher
from culdesac_baselines.adapters.tally import Tally


class _LabelsFirst(GraphMatcher):
    """Tests labels before structure; `node_match` would be asked only after the costly test."""

    data_labels: list[int]
    query_labels: list[int]
    tally: Tally

    def syntactic_feasibility(self, data_vertex: int, query_vertex: int) -> bool:
        return self.tally.same_label(
            self.data_labels[data_vertex], self.query_labels[query_vertex]
        ) and super().syntactic_feasibility(data_vertex, query_vertex)  # type: ignore[no-untyped-call]


class Adapter(OutsideMatcher):
    def __init__(self, data: Graph, *, induced: bool) -> None:
        super().__init__(data)
        self._graph = _converted(data)
        self._induced = induced

    def _search(
        self, query: Graph, labels: list[int], limit: int | None, timeout: float, sink: Sink | None
    ) -> Outcome:
        pattern = _converted(query)
        tally = Tally(limit, timeout, sink)
        search = _LabelsFirst(self._graph, pattern)
        search.data_labels, search.query_labels, search.tally = self._data_labels, labels, tally
        if self._induced:
            tally.add_all(search.subgraph_isomorphisms_iter())
        else:
            tally.add_all(search.subgraph_monomorphisms_iter())
        return tally.finish()


def _converted(graph: Graph) -> "nx.Graph[int]":
    converted: nx.Graph[int] = nx.Graph()
    converted.add_nodes_from(range(len(graph)))
    converted.add_edges_from(graph.edges.tolist())
    return converted
