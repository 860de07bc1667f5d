"""SMILES and SDF, through RDKit: a graph for each molecule."""

import re
from collections.abc import Iterable, Iterator
from importlib import import_module
from typing import Any

from culdesac._errors import needing
from culdesac._graph import Graph, Origin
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


def smiles_fit(source: Source) -> bool:
    """Whether a column, the first or one headed so, has a new molecule in nearly every row."""
    top, *rows = [cells for _, cells in source.once(table_of).sample] or [[""]]
    if (column := _headed_column(top)) is not None:
        return not ends_by_heading(top)
    column, rows = 0, [top, *rows]
    cells = [row[column] for row in rows]
    are_smiles = all(map(_SMILES.fullmatch, cells)) and len(set(cells)) > 0.9 * len(cells)
    is_reaction = all(row[1:] and _SMILES.fullmatch(row[1]) for row in rows)
    is_named = not set(cells).isdisjoint(cell for row in rows for cell in row[1:])
    is_plain = 2 * sum(bool(_UNLIKE_A_NAME.search(cell)) for cell in cells) <= len(cells)
    return are_smiles and not (is_reaction or is_named or is_plain)


def _headed_column(cells: list[str]) -> int | None:
    return next((at for at, cell in enumerate(cells) if _HEADING.fullmatch(plain(cell))), None)


def read_smiles(source: Source) -> Iterator[Graph]:
    """A row has a SMILES and maybe a name, in the first two columns or under those headings."""
    table = source.once(table_of)
    start, top = table.sample[0] if table.sample else (0, [])
    column, named = _headed_column(top), 1
    if column is None:
        start = column = 0
    else:
        named = next((at for at, cell in enumerate(top) if _NAME.fullmatch(plain(cell))), len(top))
    rows = ((line, cells) for line, cells in table.rows(source.lines()) if line > start)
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
    options, unsound = source.options, []
    for line, text, name in records:
        with base.BlockLogs():
            molecule: Any = getattr(chem, parser)(text)
            if molecule is None:
                molecule = getattr(chem, parser)(text, sanitize=False)
                unsound.append(line)
        if molecule is None:
            raise source.error(line, f"RDKit cannot read this as {format}: {text[:60]!r}")
        with source.at(line):
            fields = (
                options.label_field or DEFAULT_LABEL,
                options.edge_label_field or DEFAULT_EDGE_LABEL,
            )
            parts = molecule_parts(molecule, *fields)
        source.unused = Origin(
            None, parts.node_attributes, parts.edge_attributes, None, parts.unusable
        )
        yield source.graph_of_lists(
            parts.vertices, parts.ends, parts.labels, parts.edge_labels or (), name or None
        )
    if unsound:
        source.warn(
            unsound[0],
            f"RDKit finds {len(unsound):,} of the molecules unsound, so their bonds and hydrogens "
            "were read as they are written",
        )
