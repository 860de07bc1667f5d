from collections.abc import Sequence
from typing import Self

import numpy as np
from numpy.typing import NDArray

class Column:
    lines: Sequence[int]
    def __len__(self) -> int: ...
    def __contains__(self, word: str) -> bool: ...
    def declare(self, word: str, line: int) -> int: ...
    def add(self, word: str, line: int) -> None: ...
    def words(self) -> list[str]: ...
    def codes(self) -> NDArray[np.int32]: ...

class Shape:
    def __init__(
        self,
        delimiter: str,
        most: int,
        named: Sequence[int],
        names: Column,
        described: Sequence[int] = (),
        kinds: Column | None = None,
        *,
        unless: str = "",
        marks: bytes = b"",
        gaps: bool = False,
    ) -> None: ...

class Lines:
    offset: int
    number: int
    def __init__(self, text: bytes) -> None: ...
    def __iter__(self) -> Self: ...
    def __next__(self) -> tuple[int, str]: ...
    def cut(self, shape: Shape, most: int) -> int: ...
