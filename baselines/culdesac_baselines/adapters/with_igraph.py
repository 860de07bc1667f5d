"""igraph's VF2, which is non-induced, with labels as vertex colours.

Its LAD search is no use here: it can list one embedding or all, but cannot stop at a limit.
"""

import igraph  # type: ignore[import-untyped]

from culdesac import Graph, Outcome
from culdesac._algorithm import Sink
from culdesac_baselines.adapters.frame import OutsideMatcher
from culdesac_baselines.adapters.tally import Tally


class Adapter(OutsideMatcher):
    def __init__(self, data: Graph) -> None:
        super().__init__(data)
        self._graph = igraph.Graph(len(data), data.edges.tolist())

    def _search(
        self, query: Graph, labels: list[int], limit: int | None, timeout: float, sink: Sink | None
    ) -> Outcome:
        pattern = igraph.Graph(len(query), query.edges.tolist())
        tally = Tally(limit, timeout, sink)
        terms = {"color1": self._data_labels, "color2": labels, "node_compat_fn": tally.any_pair}
        if limit is None and sink is None:
            # This spares the list, as long as the data graph, that a callback gets each time.
            tally.embeddings = self._graph.count_subisomorphisms_vf2(pattern, **terms)
        else:
            self._graph.subisomorphic_vf2(pattern, callback=tally.add_listed, **terms)
        return tally.finish()
