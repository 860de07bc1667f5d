"""Write and read the derived tables: plain TSV, with the format version as the last column.

pandas is imported on first use, since timed jobs and the Snakefile need only the names here.
"""

import io
import re
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args, get_type_hints

from culdesac import InputError
from culdesac_bench.analysis.outputs import PROVENANCE, wanted
from culdesac_bench.analysis.provenance import describe_protocol
from culdesac_bench.analysis.rows import CactusPoint, ClaimRow, ScatterCell, Speedup, Summary, Total
from culdesac_bench.results.files import (
    NewerFormat,
    parse_document,
    read_bytes,
    write_atomically,
    write_document,
)

if TYPE_CHECKING:
    import pandas as pd

FORMAT_VERSION = 2
VERSION_COLUMN = "format_version"
PROVENANCE_FORMAT = "culdesac provenance"
ROW_TYPES: dict[str, type] = {
    "summary": Summary,
    "speedups": Speedup,
    "ablation": Speedup,
    "cactus": CactusPoint,
    "scatter": ScatterCell,
    "claims": ClaimRow,
    "totals": Total,
}
# A spreadsheet would evaluate such text, so from version 2 on it follows an apostrophe.
_FORMULA = re.compile("[=+\\-@']")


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
    totals: list[Total] = field(default_factory=list)

    @property
    def protocol(self) -> str:
        """The set size, limit and caps, in one line."""
        return describe_protocol(self.summary, self.provenance["config"])

    @property
    def has_unequal_caps(self) -> bool:
        """Whether a budget gave some sets more time than others."""
        return bool(self.provenance["config"].get("budget"))

    @property
    def outputs(self) -> list[str]:
        """The names of the study's tables and figures."""
        return wanted(self.provenance["config"])


def write_tables(tables: Tables, folder: Path) -> None:
    """Store in `folder` those of `tables` that the study wants."""
    for name in ROW_TYPES.keys() & tables.outputs:
        write_atomically(folder / f"{name}.tsv", as_tsv(as_frame(tables, name)).encode())
    write_document(folder / PROVENANCE, PROVENANCE_FORMAT, FORMAT_VERSION, tables.provenance)


def as_frame(tables: Tables, name: str) -> "pd.DataFrame":
    """One table with the columns of its file."""
    import pandas as pd

    columns = [one.name for one in fields(ROW_TYPES[name])]
    frame = pd.DataFrame(map(vars, getattr(tables, name)), columns=columns, dtype=object)
    return frame.assign(**{VERSION_COLUMN: FORMAT_VERSION})


def as_tsv(frame: "pd.DataFrame") -> str:
    """A table that is safe to open in a spreadsheet."""
    return frame.map(_cell).to_csv(sep="\t", index=False, lineterminator="\n")


def read_provenance(folder: Path | str) -> dict[str, Any]:
    """What produced the tables in `folder`."""
    path = Path(folder, PROVENANCE)
    return parse_document(read_bytes(path), path, PROVENANCE_FORMAT, FORMAT_VERSION)


def read_tables(folder: Path | str) -> Tables:
    """Open the tables of a study's folder, or of a published one. Those it lacks are empty."""
    provenance = read_provenance(folder)
    outputs = wanted(provenance["config"])
    rows: dict[str, list[Any]] = {
        name: read_table(Path(folder, f"{name}.tsv"), row_type) if name in outputs else []
        for name, row_type in ROW_TYPES.items()
    }
    return Tables(**rows, provenance=provenance)


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.0f}" if value.is_integer() else f"{value:.7g}"
    text = "" if value is None else str(value)
    return f"'{text}" if _FORMULA.match(text) else text


def read_table(path: Path, row_type: type, study: str | None = None) -> list[Any]:
    """The rows of a table; in a bundle, those of `study`."""
    import pandas as pd

    hints, content = get_type_hints(row_type), io.BytesIO(read_bytes(path))
    try:
        frame = pd.read_csv(content, sep="\t", dtype=object, na_filter=False)
        version = max(frame.pop(VERSION_COLUMN).map(int), default=FORMAT_VERSION)
        if version <= FORMAT_VERSION:
            frame = frame.map(lambda cell: cell.removeprefix("'")) if version > 1 else frame
            frame = frame if study is None else frame[frame.pop("study") == study]
            return [
                row_type(
                    **{str(name): _value(cell, hints[str(name)]) for name, cell in line.items()}
                )
                for line in frame.to_dict("records")
            ]
    except (KeyError, TypeError, ValueError):
        raise InputError(f"{path}: not a table of a culdesac study, or damaged") from None
    raise NewerFormat(path, version, FORMAT_VERSION)


def _value(cell: str, hint: Any) -> object:
    if hint is bool:
        return cell == "true"
    if optional := get_args(hint):
        return optional[0](cell) if cell else None
    return hint(cell)
