"""igraph's VF2, which is non-induced, with labels as vertex colours.

Its LAD search is no use here: it can list one embedding or all, but cannot stop at a limit.
"""

import igraph

from culdesac import Graph, Outcome
from culdesac._algorithm import Sink
from culdesac_baselines.adapters.frame import EDGE_FEATURES, Outline, OutsideMatcher
from culdesac_baselines.adapters.meter import Meter

Converted = tuple[igraph.Graph, Outline]


class Adapter(OutsideMatcher[Converted]):
    def __init__(self, data: Graph) -> None:
        super().__init__("igraph", data, EDGE_FEATURES)

    def _convert(self, graph: Outline) -> Converted:
        return igraph.Graph(len(graph.labels), graph.pairs.tolist(), graph.directed), graph

    def _search(
        self, data: Converted, query: Outline, limit: int | None, timeout: float, sink: Sink | None
    ) -> Outcome:
        (graph, outline), (pattern, _) = data, self._convert(query)
        meter = Meter(limit, timeout, sink)
        terms = {"color1": outline.labels, "color2": query.labels, "node_compat_fn": meter.any_pair}
        if query.kinds is not None:
            meter.data_kinds, meter.query_kinds = outline.kinds, query.kinds
            terms["edge_compat_fn"] = meter.edges_fit
        if limit is None and sink is None:
            # This spares the list, as long as the data graph, that a callback gets each time.
            meter.embeddings = graph.count_subisomorphisms_vf2(pattern, **terms)
        else:
            graph.subisomorphic_vf2(pattern, callback=meter.add_listed, **terms)
        return meter.finish()
