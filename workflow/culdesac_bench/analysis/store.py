"""Write and read the derived tables: plain TSV, with the format version as the last column."""

import csv
import io
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar, get_args, get_type_hints

from culdesac import InputError
from culdesac_bench.analysis.rows import CactusPoint, ClaimRow, ScatterCell, Speedup, Summary
from culdesac_bench.results.files import (
    parse_document,
    read_bytes,
    write_atomically,
    write_document,
)

FORMAT_VERSION = 1
VERSION_COLUMN = "format_version"
PROVENANCE = "provenance.json"
PROVENANCE_FORMAT = "culdesac provenance"
ROW_TYPES: dict[str, type] = {
    "summary": Summary,
    "speedups": Speedup,
    "ablation": Speedup,
    "cactus": CactusPoint,
    "scatter": ScatterCell,
    "claims": ClaimRow,
}

RowType = TypeVar("RowType")


@dataclass(frozen=True)
class Tables:
    """All that is derived from one study. ``pandas.DataFrame(tables.summary)`` makes a frame."""

    summary: list[Summary]
    speedups: list[Speedup]
    ablation: list[Speedup]
    cactus: list[CactusPoint]
    scatter: list[ScatterCell]
    claims: list[ClaimRow]
    provenance: dict[str, Any]


def write_tables(tables: Tables, folder: Path) -> None:
    """Store `tables` in `folder`."""
    for name, row_type in ROW_TYPES.items():
        _write_table(folder / f"{name}.tsv", row_type, getattr(tables, name))
    write_document(folder / PROVENANCE, PROVENANCE_FORMAT, FORMAT_VERSION, tables.provenance)


def read_tables(folder: Path | str) -> Tables:
    """Open the tables of a study's folder, or of a published one."""
    path = Path(folder, PROVENANCE)
    provenance = parse_document(read_bytes(path), path, PROVENANCE_FORMAT, FORMAT_VERSION)
    rows: dict[str, list[Any]] = {
        name: _read_table(Path(folder, f"{name}.tsv"), row_type)
        for name, row_type in ROW_TYPES.items()
    }
    return Tables(**rows, provenance=provenance)


def _write_table(path: Path, row_type: type[RowType], rows: Iterable[RowType]) -> None:
    columns = list(get_type_hints(row_type))
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    writer.writerow([*columns, VERSION_COLUMN])
    for row in rows:
        writer.writerow([*(_cell(getattr(row, column)) for column in columns), FORMAT_VERSION])
    write_atomically(path, text.getvalue().encode())


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.0f}" if value.is_integer() else f"{value:.7g}"
    return "" if value is None else str(value)


def _read_table(path: Path, row_type: type[RowType]) -> list[RowType]:
    hints = get_type_hints(row_type)
    content = read_bytes(path)
    try:
        lines = list(csv.DictReader(io.StringIO(content.decode(), newline=""), delimiter="\t"))
        version = max((int(line[VERSION_COLUMN]) for line in lines), default=FORMAT_VERSION)
        if version <= FORMAT_VERSION:
            return [
                row_type(**{name: _value(line[name], hint) for name, hint in hints.items()})
                for line in lines
            ]
    except (KeyError, TypeError, ValueError, csv.Error):
        raise InputError(f"{path}: not a table of a culdesac study, or damaged") from None
    raise InputError(
        f"{path}: format version {version} is newer than this culdesac reads ({FORMAT_VERSION}); "
        "upgrade culdesac"
    )


def _value(cell: str, hint: Any) -> object:
    if hint is bool:
        return cell == "true"
    if optional := get_args(hint):
        return optional[0](cell) if cell else None
    return hint(cell)
