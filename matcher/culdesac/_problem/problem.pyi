from culdesac._algorithm import Outcome, Sink, Where
from culdesac._core.kernel import Kernel
from culdesac._graph import Graph
from culdesac._problem.compiling import Terms
from culdesac._problem.relations import Relations

class ProblemKernel(Kernel):
    relations: Relations
    induced: bool
    def __init__(self, graph: Graph, relations: Relations, induced: bool) -> None: ...
    def compile(self, query: Graph, where: Where | None = None) -> Terms: ...
    def solve(
        self,
        terms: Terms,
        limit: int | None = None,
        timeout: float | None = None,
        sink: Sink | None = None,
    ) -> Outcome: ...
