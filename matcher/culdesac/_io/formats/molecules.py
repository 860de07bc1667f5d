"""SMILES and SDF, through RDKit: a graph for each molecule."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from importlib import import_module
from itertools import chain, islice
from typing import Any

from culdesac._errors import needing
from culdesac._graph import Graph
from culdesac._io.columns.headings import ends_by_heading, plain
from culdesac._io.formats.source import Source
from culdesac._io.formats.table import table_of
from culdesac._io.objects.libraries import molecule_parts
from culdesac._io.objects.parts import DEFAULT_EDGE_LABEL, DEFAULT_LABEL

_SMILES = re.compile(
    r"\(?(?:(?:\[\d*[A-Za-z*][a-z]?[@H\d:+-]*\]|Cl|Br|[BCNOPSFIbcnops*])[-=#$:/\\.()%0-9]*)+"
)
_UNLIKE_A_NAME = re.compile(r"[=#(\[]|cc|CC[CNO]|(\d)\D.*\1")
_HEADING = re.compile(r"(canonical|isomeric)?smiles")
_NAME = re.compile(r"name|title|.*id")
_END_OF_RECORD = re.compile(r"(?m)^\$\$\$\$.*\n?")


def _smiles_column(source: Source) -> tuple[int, bool] | None:
    """The one column that has a new molecule in most rows, and whether it is headed so."""
    rows = [cells for _, cells in source.once(table_of).sample]
    headed = [at for at, cell in enumerate(chain(*rows[:1])) if _HEADING.fullmatch(plain(cell))]
    columns = ([row[at] for row in rows if row[at:]] for at in range(2))
    found = headed[:1] or [at for at, cells in enumerate(columns) if _are_smiles(cells, len(rows))]
    if len(found) != 1 or ends_by_heading(rows[0]):
        return None
    cells = [row[found[0]] for row in rows if row[found[0] :]]
    uses = Counter(cell for row in rows for cell in row)
    return (found[0], bool(headed)) if 2 * sum(uses[c] == 1 for c in cells) > len(cells) else None


def _are_smiles(cells: list[str], rows: int) -> bool:
    """`CO` and `B1` are more likely names."""
    telling = sum(bool(_UNLIKE_A_NAME.search(cell)) for cell in cells)
    return len(cells) == rows and 2 * telling > rows and all(map(_SMILES.fullmatch, cells))


def smiles_fit(source: Source) -> bool:
    return source.once(_smiles_column) is not None


def read_smiles(source: Source) -> Iterator[Graph]:
    """A row has a SMILES and maybe a name, in the first two columns or under those headings."""
    table = source.once(table_of)
    column, is_headed = source.once(_smiles_column) or (0, False)
    top, named = table.sample[0][1] if is_headed else [], int(not column)
    if is_headed:
        named = next((at for at, cell in enumerate(top) if _NAME.fullmatch(plain(cell))), len(top))
    rows = islice(table.rows(source.lines()), is_headed, None)
    records = ((n, "".join(c[column : column + 1]), "".join(c[named : named + 1])) for n, c in rows)
    return _graphs(source, "SMILES", "MolFromSmiles", records)


def read_sdf(source: Source) -> Iterator[Graph]:
    """Molfiles, each named by its first line and closed by `$$$$`."""

    def records() -> Iterator[tuple[int, str, str]]:
        line = 1
        for text in _END_OF_RECORD.split(source.text.decode()):
            if text.strip():
                yield line, text, text.partition("\n")[0].strip()
            line += text.count("\n") + 1

    return _graphs(source, "SDF", "MolFromMolBlock", records())


def _graphs(
    source: Source, format: str, parser: str, records: Iterable[tuple[int, str, str]]
) -> Iterator[Graph]:
    """Each record is a line number, the text for RDKit's `parser`, and a name."""
    with needing("rdkit", f"{source.name}: {format}"):
        chem, base = import_module("rdkit.Chem"), import_module("rdkit.rdBase")
    source.note_direction(False, None)
    label, unsound = source.options.label_field or DEFAULT_LABEL, []
    edge_label = source.options.edge_label_field or DEFAULT_EDGE_LABEL
    for line, text, name in records:
        with base.BlockLogs():
            molecule: Any = getattr(chem, parser)(text)
            if molecule is None:
                molecule = getattr(chem, parser)(text, sanitize=False)
                unsound.append(line)
        if molecule is None:
            raise source.error(line, f"RDKit cannot read this as {format}: {text[:60]!r}")
        with source.at(line):
            parts = molecule_parts(molecule, label, edge_label)
        source.unused, kinds = parts.origin(), parts.edge_labels or ()
        yield source.graph_of_lists(parts.vertices, parts.ends, parts.labels, kinds, name or None)
    if unsound:
        source.warn(
            unsound[0],
            f"RDKit finds {len(unsound):,} of the molecules unsound, so their bonds and hydrogens "
            "were read as they are written",
        )
