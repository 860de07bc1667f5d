from typing import Self

import numpy as np
from numpy.typing import NDArray

_Ints = NDArray[np.int32]

class ScanError(Exception): ...

class Block:
    header: list[str]
    line: int
    offset: int
    label_codes: dict[str | None, int]
    def arrays(self) -> tuple[_Ints, _Ints, _Ints, _Ints]: ...
    def is_plain(self) -> bool: ...

class Scanner:
    words: list[str]
    edge_labels: dict[str, int]
    def __init__(self, text: bytes) -> None: ...
    def __iter__(self) -> Self: ...
    def __next__(self) -> Block: ...
    def line_of(self, block: Block, kind: str, index: int) -> int: ...
