from culdesac._counting.sums.patterns import Poll
from culdesac._counting.sums.ranked import Adjacency, Weights

class Cliques:
    def __init__(
        self, upward: Adjacency, size: int, modulus: int, output: Weights | None, poll: Poll
    ) -> None: ...
    def total(self, first: int, stride: int) -> int: ...
