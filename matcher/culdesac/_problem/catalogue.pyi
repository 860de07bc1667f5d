from collections.abc import Collection

from culdesac._core.index import Index
from culdesac._edges import Ints
from culdesac._graph import Graph

FORWARD: int
BACKWARD: int
EITHER: int
NOT_FORWARD: int
NOT_BACKWARD: int

class Tables: ...

class Catalogue:
    index: Index
    joined: Tables
    def __init__(self, graph: Graph, index: Index) -> None: ...
    def relation(self, needs: frozenset[tuple[int, int]]) -> Tables: ...
    def looped(self, codes: Collection[int]) -> Ints: ...

def as_given(graph: Graph) -> Catalogue: ...
def by_degree(graph: Graph) -> Catalogue: ...
def by_hash(graph: Graph) -> Catalogue: ...
