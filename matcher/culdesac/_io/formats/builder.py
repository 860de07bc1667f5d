"""Collect named vertices and edges, for formats that declare no vertices."""

from collections.abc import Hashable, Sequence

from culdesac._graph import Graph
from culdesac._io.formats.cutter import Column
from culdesac._io.formats.source import Source
from culdesac._labels import Coded, coded, no_labels


class Builder:
    """Vertices in order of first mention. `names` has two entries per edge, and `kinds` one."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.names, self.kinds = Column(), Column()
        source.vertex_lines = self.names.lines

    def add_edge(self, first: str, second: str, line: int, kind: str = "") -> None:
        self.names.add(first, line)
        self.names.add(second, line)
        self.kinds.add(kind, line)

    def finish(self) -> tuple[Coded, Coded]:
        """The names and the kinds. It frees the text, and the tables that found them."""
        self.source.replace_text(b"")
        names, kinds = ((tuple(each.words()), each.codes()) for each in (self.names, self.kinds))
        del self.names, self.kinds
        return names, kinds

    def graph(self, labels: Sequence[Hashable] | None = None) -> Graph:
        """What was added, with the kinds as edge labels."""
        (names, ends), (kinds, codes) = self.finish()
        edges = self.source.edges(ends.reshape(-1, 2), [kind or None for kind in kinds], codes)
        return self.source.graph(names, *coded(labels) if labels else no_labels(len(names)), edges)
