from culdesac._algorithm import Outcome, Sink, Where
from culdesac._core.kernel import Kernel
from culdesac._graph import Graph
from culdesac._problem.catalogue import Catalogue
from culdesac._problem.compiling import Terms

class ProblemKernel(Kernel):
    catalogue: Catalogue
    induced: bool
    def compile(
        self,
        query: Graph,
        where: Where | None = None,
        unique: bool = False,
        timeout: float | None = None,
    ) -> Terms: ...
    def solve(
        self,
        terms: Terms,
        limit: int | None = None,
        timeout: float | None = None,
        sink: Sink | None = None,
    ) -> Outcome: ...
