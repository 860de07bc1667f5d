"""rustworkx's VF2, in its default order: the heuristic one sorts the data graph for each query."""

import rustworkx

from culdesac import Graph, Outcome
from culdesac._algorithm import Sink
from culdesac_baselines.adapters.frame import OutsideMatcher
from culdesac_baselines.adapters.tally import Tally


class Adapter(OutsideMatcher):
    def __init__(self, data: Graph, *, induced: bool) -> None:
        super().__init__(data)
        self._graph = _converted(data, self._data_labels)
        self._induced = induced

    def _search(
        self, query: Graph, labels: list[int], limit: int | None, timeout: float, sink: Sink | None
    ) -> Outcome:
        pattern = _converted(query, labels)
        tally = Tally(limit, timeout, sink)
        tally.add_all(
            rustworkx.graph_vf2_mapping(
                self._graph, pattern, tally.same_label, subgraph=True, induced=self._induced
            )
        )
        return tally.finish()


def _converted(graph: Graph, labels: list[int]) -> "rustworkx.PyGraph[int, None]":
    # A multigraph skips the search for a repeated edge, and `graph` has none.
    converted: rustworkx.PyGraph[int, None] = rustworkx.PyGraph(multigraph=True)
    converted.add_nodes_from(labels)
    converted.add_edges_from_no_data([(first, second) for first, second in graph.edges.tolist()])
    return converted
