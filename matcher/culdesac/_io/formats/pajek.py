"""Pajek's networks, alone or in a project file among partitions and vectors."""

import math
import re
from array import array
from collections.abc import Hashable, Sequence

from culdesac._graph import Graph, Origin
from culdesac._io.columns.cells import entry
from culdesac._io.formats.declared import content, count_in, positions
from culdesac._io.formats.source import Source

_WORD = re.compile(r'"([^"]*)"|(\S+)')
_SECTION = re.compile(r'\*(\w*)(?:\s*:\s*(\d+)\s*(?:"([^"]*)")?)?\s*(.*)')
_RELATION = re.compile(r"(?:(\d+)\s*:\s*)?(.*)")
_EDGES = re.compile(r"(edges|arcs)(list)?|matrix")
_BESIDE_A_NETWORK = ("partition", "vector", "permutation", "cluster", "hierarchy")


class _Network:
    """A network so far, and the section that the next line belongs to."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.size: int | None = None
        self.first_mode = 0  # In a two-mode network, so many vertices are the rows of a matrix.
        self.titles: dict[int, str] = {}
        self.ends, self.weights = array("i"), array("d")
        self.has_captions = False
        self.relations: list[str | None] = []  # the number of each edge's
        self.relation_names: dict[str | None, str] = {}
        self.section, self.matrix_row = "", 0
        self.relation: str | None = None

    def open(self, line: int, text: str) -> None:
        found = _SECTION.match(text)
        section, self.relation, name, rest = found.groups() if found else ("", None, None, "")
        section = section.lower()
        if name:
            self.relation_names[self.relation] = name
        if section in _BESIDE_A_NETWORK or (
            self.section == "aside" and section in ("vertices", "v")
        ):
            # Each of these has a *Vertices of its own, and only one.
            section = "aside" if section in _BESIDE_A_NETWORK else "values"
        elif section == "vertices" and self.size is None:
            counts = [count_in(self.source, line, cell) for cell in rest.split()[:2] or [""]]
            self.size, self.first_mode = self.source.checked_count(line, counts[0]), sum(counts[1:])
        elif self.size is not None and section in ("network", "vertices"):
            raise self.source.error(line, "a second network starts here; give each its own file")
        elif section != "network" and (self.size is None or not _EDGES.fullmatch(section)):
            raise self.source.error(line, f"expected *Vertices and then edges, not {text[:60]!r}")
        self.section, self.matrix_row = section, 0

    def add(self, line: int, text: str) -> None:
        source, size, found = self.source, self.size or 0, _RELATION.match(text)
        relation, text = found.groups() if found else (None, text)
        cells = [quoted or bare for quoted, bare in _WORD.findall(text)]
        if self.section == "vertices":
            self.titles[positions(source, line, cells[:1], size, 1)[0]] = "".join(cells[1:2])
            return
        weights: list[float] = []
        if self.section == "matrix":
            values = list(map(entry, cells))
            is_past = self.matrix_row >= (self.first_mode or size)
            if len(cells) != size - self.first_mode or is_past or any(map(math.isnan, values)):
                raise source.error(line, "this row does not fit the matrix")
            tail, self.matrix_row = self.matrix_row, self.matrix_row + 1
            heads = [at for at, value in enumerate(values, self.first_mode) if value]
            weights += filter(None, values)
        elif self.section.endswith("list"):
            tail, *heads = positions(source, line, [cell.lstrip("-") for cell in cells], size, 1)
        else:
            tail, *heads = positions(source, line, cells[:2], size, 2)
            weights += (w for w in map(entry, cells[2:3]) if not math.isnan(w))
            self.has_captions = self.has_captions or "l" in cells[2:]
        if heads and not (self.section == "matrix" and self.first_mode):
            source.note_direction(not self.section.startswith("edges"), line)
        for head in heads:
            self.ends.extend((tail, head))
        self.weights.extend(weights or [1] * len(heads))
        self.relations += [relation or self.relation] * len(heads)

    def edge_labels(self) -> Sequence[Hashable]:
        """A relation without a name goes by its number, if there is another to tell it from."""
        used = set(self.relations)
        names = {
            each: self.relation_names.get(each, each if len(used) > 1 else None) for each in used
        }
        return list(map(names.__getitem__, self.relations))


def read(source: Source) -> list[Graph]:
    """The vertices are called by their titles if those all differ, and else by their numbers."""
    network = _Network(source)
    for line, text in content(source, ("%", "#")):
        if text.startswith("*"):
            network.open(line, text)
        elif network.section == "vertices" or _EDGES.fullmatch(network.section):
            network.add(line, text)
    if network.size is None:
        raise source.error(1, "expected '*Vertices N'")
    if network.section == "vertices" and 0 < len(network.titles) < network.size:
        raise source.error(None, "the file ends among the vertices; it may be truncated")
    source.keep_weights(network.weights)
    if network.has_captions:
        ignored = (*source.unused.edge_attributes, "l")
        source.unused = Origin(edge_attributes=ignored, unusable=ignored)
    titles = tuple(network.titles.get(at) or str(at + 1) for at in range(network.size))
    are_labels = source.options.label_field == "label"
    are_names = not are_labels and (not network.titles or len(set(titles)) == len(titles))
    if not (are_names or are_labels):
        source.unused = source.unused._replace(node_attributes=("label",))
    names = titles if are_names else range(1, network.size + 1)
    labels = titles if are_labels else None
    return [source.graph_of_lists(names, network.ends, labels, network.edge_labels())]
