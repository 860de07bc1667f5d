from collections.abc import Collection
from typing import Any

from numpy.typing import NDArray

from culdesac._algorithm import Outcome, Sink, Where
from culdesac._graph import Graph
from culdesac._problem.compiling import Terms
from culdesac._problem.problem import ProblemKernel

class Counter(ProblemKernel):
    def __init__(
        self,
        data: Graph,
        induced: bool = False,
        without: Collection[str] = (),
        *,
        cache_bytes: int = ...,
        as_large: bool = False,
    ) -> None: ...
    def run(
        self,
        query: Graph,
        *,
        limit: int | None = None,
        timeout: float | None = None,
        sink: Sink | None = None,
        where: Where | None = None,
        threads: int = 1,
    ) -> Outcome: ...
    def count(
        self,
        terms: Terms,
        limit: int | None,
        timeout: float | None,
        threads: int,
        at: int | None = None,
    ) -> Outcome: ...
    def by_vertex(self) -> NDArray[Any]: ...
    def helper(self) -> Counter: ...
    def help(self, terms: Terms) -> None: ...
    def certain(self) -> int: ...
