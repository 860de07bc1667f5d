"""nauty's graph6 and sparse6, through NetworkX: a graph per line."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from culdesac._errors import needing
from culdesac._graph import Graph
from culdesac._io.formats.cutter import Lines
from culdesac._io.formats.source import Source, parsing

_LINE = re.compile(r"(?:>>(?:graph6|sparse6)<<)?(:?)(~~[?-~]{6}|~[?-~]{3}|[?-}])([?-~]*)\s*")
_SAMPLE_LINES = 200


def _size(line: re.Match[str]) -> int:
    digits = line[2][2:] if len(line[2]) == 8 else line[2][1:] or line[2]
    return sum(ord(digit) - 63 << 6 * place for place, digit in enumerate(reversed(digits)))


def _is_whole(line: re.Match[str] | None) -> bool:
    return line is not None and (
        bool(line[1]) or len(line[3]) == -(-_size(line) * (_size(line) - 1) // 12)
    )


def fits(source: Source) -> bool:
    """Whether each line is as long as the number of vertices that it starts with asks for."""
    lines = (text for _, text in Lines(source.text) if text.strip())
    return all(_is_whole(_LINE.fullmatch(text)) for text in islice(lines, _SAMPLE_LINES))


def read(source: Source) -> Iterator[Graph]:
    with needing("networkx", f"{source.name}: graph6"):
        import networkx as nx
    source.note_direction(False, None)
    for line, text in source.lines():
        if not text.strip():
            continue
        if not (found := _LINE.fullmatch(text)) or not _is_whole(found):
            raise source.error(line, f"expected a whole graph in graph6, not {text.strip()[:60]!r}")
        size = source.checked_count(line, _size(found)) if found[1] else _size(found)
        with parsing(source, lambda _, line=line: line):  # type: ignore[misc]
            decode: Any = nx.from_sparse6_bytes if found[1] else nx.from_graph6_bytes
            edges = list(decode(text.strip().encode()).edges())
        yield source.graph_of_lists(range(size), [end for edge in edges for end in edge])
