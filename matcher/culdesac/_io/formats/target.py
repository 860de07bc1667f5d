"""What the writers share, and the writing of a file whole or not at all."""

import gzip
import os
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

import numpy as np

from culdesac._errors import InputError
from culdesac._graph import Graph
from culdesac._io.columns.cells import normalised
from culdesac._io.formats.options import FilePath


def isolated_vertices(graph: Graph) -> list[int]:
    """The positions of the vertices without edges."""
    isolated = np.ones(len(graph), np.bool_)
    isolated[graph._edges.with_loops()[0]] = False
    return list(map(int, np.flatnonzero(isolated)))


def checked_text(value: object, unfit: re.Pattern[str], format_name: str) -> str:
    """A name or label as text, unless the format would read it back as something else."""
    text = str(value)
    if unfit.search(text) or normalised(text) != text:
        raise InputError(f"{format_name} cannot hold the text {text!r}; a .graph file can")
    return text


def write_files(*files: tuple[FilePath, Iterable[str]]) -> None:
    """Write each path's pieces as UTF-8. No file appears until all are written.

    A name that ends in .gz is compressed, and `-` is standard output.
    """
    if not files:
        return
    path, pieces = files[0]
    try:
        with _replacing(path) as stream:
            encoded = (piece.encode() for piece in pieces)
            if os.fspath(path).lower().endswith(".gz"):
                # No name and no time in the header, so that equal graphs give equal bytes.
                with gzip.GzipFile("", "wb", 6, stream, mtime=0) as compressed:
                    compressed.writelines(encoded)
            else:
                stream.writelines(encoded)
            stream.flush()
            write_files(*files[1:])
    except BrokenPipeError:
        raise
    except UnicodeEncodeError as error:
        raise InputError(f"{os.fspath(path)}: cannot be written as UTF-8: {error}") from None
    except OSError as error:
        raise InputError(f"{os.fspath(path)}: cannot be written: {error.strerror}") from None


@contextmanager
def _replacing(path: FilePath) -> Iterator[BinaryIO]:
    if os.fspath(path) == "-":
        yield sys.stdout.buffer
    elif Path(path).exists() and not Path(path).is_file():  # A pipe or device is not replaced.
        with Path(path).open("wb") as stream:
            yield stream
    else:
        target = Path(os.path.realpath(path))
        draft = target.with_name(f".{os.urandom(8).hex()}.part")
        try:
            with draft.open("xb") as stream:
                yield stream
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
