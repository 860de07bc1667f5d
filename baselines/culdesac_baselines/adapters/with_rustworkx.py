"""rustworkx's VF2, in its default order: the heuristic one sorts the data graph for each query."""

from itertools import zip_longest
from typing import Any

import rustworkx

from culdesac import Graph, Outcome
from culdesac._algorithm import Sink
from culdesac_baselines.adapters.frame import EDGE_FEATURES, Outline, OutsideMatcher
from culdesac_baselines.adapters.meter import Meter


class _Needed(frozenset[int]):
    """The labels of a query's pair."""


def _fits(first: frozenset[int], second: frozenset[int]) -> bool:
    """In induced mode, rustworkx passes the two pairs in either order."""
    return first <= second if isinstance(first, _Needed) else second <= first


class Adapter(OutsideMatcher[Any]):
    def __init__(self, data: Graph, *, induced: bool) -> None:
        super().__init__("rustworkx", data, EDGE_FEATURES)
        self._induced = induced

    def _convert(self, graph: Outline) -> Any:
        # A multigraph skips the search for a repeated edge, and `graph` has none.
        converted = (rustworkx.PyDiGraph if graph.directed else rustworkx.PyGraph)(multigraph=True)
        converted.add_nodes_from(graph.labels)
        rows = zip_longest(graph.pairs.tolist(), graph.kinds or ())
        converted.add_edges_from([(tail, head, kinds) for (tail, head), kinds in rows])
        return converted

    def _search(
        self, data: Any, query: Outline, limit: int | None, timeout: float, sink: Sink | None
    ) -> Outcome:
        needs: list[frozenset[int]] | None = query.kinds and list(map(_Needed, query.kinds))
        pattern, fits = self._convert(query._replace(kinds=needs)), None if needs is None else _fits
        search: Any = (
            rustworkx.digraph_vf2_mapping if query.directed else rustworkx.graph_vf2_mapping
        )
        meter = Meter(limit, timeout, sink)
        meter.add_all(
            search(data, pattern, meter.same_label, fits, subgraph=True, induced=self._induced)
        )
        return meter.finish()
