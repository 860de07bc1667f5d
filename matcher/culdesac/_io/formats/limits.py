"""How much a file may cost for its size, so that a small one cannot exhaust the memory."""

import io
from collections.abc import Callable, Iterable

from culdesac._errors import InputError
from culdesac._io.formats.options import ReadOptions

FREE_BYTES, BYTES_PER_BYTE = 100_000_000, 200  # unpacked
FREE_VERTICES, VERTICES_PER_BYTE = 2_000_000, 10  # declared, in all the file's graphs together
_MOST_VERTICES = 2**31 - 2


class Limits:
    """Those of a file that has `size` bytes as it is stored."""

    def __init__(self, size: int = 0, options: ReadOptions | None = None) -> None:
        self._size, self._options, self._vertices = size, options or ReadOptions(), 0

    def _refuse(self, reason: str) -> None:
        if not self._options.any_size:
            raise InputError(f"{reason}; if you trust it, pass {self._options.spell('any_size')}")

    def check_unpacked(self, size: int, packed: int | None = None) -> None:
        """`size` bytes came from the first `packed` of the file, or from all of it."""
        if size > max(FREE_BYTES, BYTES_PER_BYTE * (packed or self._size)):
            self._refuse(
                f"the file unpacks to over {FREE_BYTES // 10**6} MB and over {BYTES_PER_BYTE} "
                "times its size, which is past the limit"
            )

    def joined(self, pieces: Iterable[bytes], packed: Callable[[], int] = int) -> bytes:
        """The pieces as they are unpacked. `packed` tells how much of the file that has taken."""
        content = io.BytesIO()  # `join` would hold it twice.
        for piece in pieces:
            content.write(piece)
            self.check_unpacked(content.tell(), packed())
        return content.getvalue()

    def declared(self, vertices: int) -> int:
        """Count vertices that the file declares, and need not list."""
        self._vertices += vertices
        if vertices > _MOST_VERTICES:
            raise InputError(f"a graph cannot hold {vertices:,} vertices")
        if self._vertices > (most := FREE_VERTICES + VERTICES_PER_BYTE * self._size):
            sizes = f"{self._vertices:,} vertices: the limit is {most:,}"
            self._refuse(f"a file of this size cannot hold {sizes}")
        return vertices
