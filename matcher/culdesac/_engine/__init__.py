"""`culdesac`, the project's own algorithm. docs/engine.md explains how its pieces fit."""

from culdesac._algorithm import Algorithm, Option
from culdesac._engine.engine import Engine
from culdesac._features import FEATURES
from culdesac._graph import Graph

OPTIONS = (
    Option("patterns", True, "store dead-end patterns, and skip the candidates that match one"),
    Option("jumps", True, "leave a call at once when a failure does not involve its vertex"),
    Option("matching", True, "keep the query vertices matched to distinct candidates"),
    Option("restarts", True, "start again, in another order, when failures pile up"),
    Option("late_restarts", True, "has no effect; it is accepted for programs that set it"),
    Option("weights", True, "map the vertices that took part in failures earlier"),
    Option("last_conflict", True, "stay with a vertex that ran out of candidates until it maps"),
    Option("twins", True, "skip a candidate when one with the same neighbours has failed"),
    Option("peers", True, "in hard searches, skip a candidate that a symmetric vertex failed on"),
    Option("consistency", True, "make the candidates arc consistent, as far as failures pay for"),
    Option("lookahead", True, "in hard searches, narrow beyond the neighbours of a mapped vertex"),
    Option("leaves", True, "visit vertices with no unmapped neighbour last, in a tight loop"),
    Option("hops", True, "on a path, leave every other vertex to the end, like a leaf"),
    Option("sprint", True, "try a small query first in a fixed order, without bookkeeping"),
    Option("steady", True, "in hard searches, take turns with a search that does not restart"),
    Option(
        "degrees", True, "in hard searches, compare the degrees around a vertex and a candidate"
    ),
    Option("shared_neighbours", True, "in hard searches, compare how many neighbours pairs share"),
    Option("bidomains", True, "in induced mode, let vertices with the same joins share a domain"),
    Option("packing", True, "in hard searches, match each component alone and pack the copies"),
    Option("promise", True, "in hard searches of dense graphs, try first what narrows the least"),
    Option("cycles", True, "in large sparse graphs, compare the triangles and squares on edges"),
    Option("hubs_first", True, "try candidates of high degree first"),
    Option("restart_failures", 100, "failures before the first restart", minimum=1),
    Option("seed", 0, "seed of the candidate order after a restart", minimum=0),
    Option(
        "layout",
        "auto",
        "large keeps memory linear in the graph; auto takes bitset rows where the graph is small",
        choices=("auto", "large"),
    ),
    Option(
        "instructions",
        "auto",
        "portable runs on any CPU; auto takes AVX2 and bit instructions where the CPU has them",
        choices=("auto", "portable"),
    ),
)

CULDESAC = Algorithm(
    "culdesac",
    Engine,
    options=OPTIONS,
    supports_induced=True,
    supports=tuple(FEATURES),
    modules=("culdesac._core", "culdesac._problem", "culdesac._engine"),
)


def default_engine(graph: Graph, induced: bool) -> Engine:
    """What `CULDESAC.prepare` gives without options, in a fraction of its time."""
    return graph._derived(_template).copy_for(graph, induced)


def _template(graph: Graph) -> Engine:
    """The graph keeps it, so it must not keep the graph."""
    return Engine(graph, induced=False, **CULDESAC.resolve()).copy_for(None, False)
