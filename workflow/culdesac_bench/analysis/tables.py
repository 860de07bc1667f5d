"""Write and read the derived tables: plain TSV, with the format version as the last column.

pandas is imported only to write, since the Snakefile, timed jobs and most figures can do without.
"""

import csv
import io
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args, get_type_hints

from culdesac import InputError
from culdesac_bench.analysis.provenance import describe_protocol
from culdesac_bench.analysis.rows import (
    CactusPoint,
    ClaimRow,
    Factor,
    Metric,
    ScatterCell,
    Share,
    Speedup,
    Summary,
    Total,
)
from culdesac_bench.analysis.style import Style, style_of
from culdesac_bench.analysis.user_files import is_file_name, output_name
from culdesac_bench.results.files import (
    NewerFormat,
    parse_document,
    read_bytes,
    write_atomically,
    write_document,
)

if TYPE_CHECKING:
    import pandas as pd

FORMAT_VERSION = 3
PROVENANCE = "provenance.json"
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
    "factors": Factor,
    "profile": Share,
    "tail": Share,
    "metrics": Metric,
}
# Version 1 had no list of outputs, and made all of these that it could.
_FIRST_OUTPUTS = (
    *("claims", "summary", "speedups", "ablation", "runtime", "recursions", "algorithms"),
    *("solved", "median", "p99", "cactus", "scatter"),
)
# A spreadsheet would evaluate such text, so from version 2 on it follows an apostrophe.
_FORMULA = re.compile("[=+\\-@']")


@dataclass(frozen=True)
class Tables:
    """All that is derived from one study. ``pandas.DataFrame(tables.summary)`` makes a frame.

    `added` has `sweeps` and the tables of the user's own files, with a dictionary for each row.
    """

    summary: list[Summary]
    speedups: list[Speedup]
    ablation: list[Speedup]
    cactus: list[CactusPoint]
    scatter: list[ScatterCell]
    claims: list[ClaimRow]
    provenance: dict[str, Any]
    totals: list[Total] = field(default_factory=list)
    added: dict[str, list[dict[str, Any]]] = field(default_factory=dict)
    factors: list[Factor] = field(default_factory=list)
    profile: list[Share] = field(default_factory=list)
    tail: list[Share] = field(default_factory=list)
    metrics: list[Metric] = field(default_factory=list)

    @property
    def protocol(self) -> str:
        """The set size, limit and caps, in one line."""
        return describe_protocol(self.summary, self.provenance["config"])

    @property
    def clock_warnings(self) -> list[str]:
        """Why the times may be unfair, if they may be."""
        return list(self.provenance.get("clock_warnings", ()))

    @property
    def style(self) -> Style:
        """How the study wants its figures."""
        return style_of(self.provenance["config"])

    @property
    def has_unequal_caps(self) -> bool:
        """Whether a budget raised the caps of some sets further than those of others."""
        return bool(self.provenance["config"].get("budget"))

    @property
    def outputs(self) -> list[str]:
        """The names of the study's tables and figures."""
        return list(map(output_name, wanted(self.provenance["config"])))

    @property
    def names(self) -> list[str]:
        """The names of those that have a TSV file."""
        return [name for name in self.outputs if name in ROW_TYPES or name in self.added]

    def members(self, grid: str, /, **values: object) -> dict[str, dict[str, Any]]:
        """Those members of `grid` whose options have these values, each with all its options."""
        entry = self.provenance["config"].get("grids", {}).get(grid, {"members": {}})
        every = {name: entry["options"] | own for name, own in entry["members"].items()}
        return {n: own for n, own in every.items() if all(own[k] == values[k] for k in values)}


def wanted(config: Mapping[str, Any]) -> list[str]:
    """The `outputs` of a resolved or stored study."""
    shows = {"scatter": config["analysis"]["scatter"], "ablation": config["analysis"]["ablations"]}
    return list(config.get("outputs") or (n for n in _FIRST_OUTPUTS if shows.get(n, True)))


def write_tables(tables: Tables, folder: Path) -> None:
    """Store in `folder` those of `tables` that the study wants."""
    for name in tables.names:
        write_atomically(folder / f"{name}.tsv", as_tsv(as_frame(tables, name)).encode())
    write_document(folder / PROVENANCE, PROVENANCE_FORMAT, FORMAT_VERSION, tables.provenance)


def as_frame(tables: Tables, name: str) -> "pd.DataFrame":
    """One table with the columns of its file."""
    import pandas as pd

    if name in tables.added:
        frame = pd.DataFrame(tables.added[name], dtype=object)
    else:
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
    return tables_in(Path(folder), read_provenance(folder))


def tables_in(folder: Path, provenance: dict[str, Any], study: str | None = None) -> Tables:
    """The tables that `provenance` describes; in a bundle, those of `study`."""
    entries = wanted(provenance["config"])
    rows: dict[str, list[Any]] = {
        name: _read_table(folder / f"{name}.tsv", row_type, study) if name in entries else []
        for name, row_type in ROW_TYPES.items()
    }
    files = (
        folder / f"{output_name(entry)}.tsv"
        for entry in entries
        if is_file_name(entry) or entry == "sweeps"
    )
    added = {path.stem: _read_table(path, dict, study) for path in files if path.exists()}
    return Tables(**rows, provenance=provenance, added=added)


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.0f}" if value.is_integer() else f"{value:.7g}"
    text = "" if value is None else str(value)
    return f"'{text}" if isinstance(value, str) and _FORMULA.match(text) else text


def _read_table(path: Path, row_type: type, study: str | None) -> list[Any]:
    content = read_bytes(path)
    csv.field_size_limit(max(csv.field_size_limit(), len(content)))
    try:
        text = io.StringIO(content.decode("utf-8-sig"), newline="")
        names, *lines = filter(None, csv.reader(text, delimiter="\t"))
        rows = [dict(zip(names, line, strict=True)) for line in lines]
        names.remove(VERSION_COLUMN)
        version = max((int(row.pop(VERSION_COLUMN)) for row in rows), default=FORMAT_VERSION)
        if version <= FORMAT_VERSION:
            guard = "'" if version > 1 else ""
            if study is not None:
                names.remove("study")
                rows = [row for row in rows if row["study"].removeprefix(guard) == study]
            rows = [{name: row[name].removeprefix(guard) for name in names} for row in rows]
            hints = get_type_hints(row_type) or {n: _guess([r[n] for r in rows]) for n in names}
            return [row_type(**{n: _value(row[n], hints[n]) for n in names}) for row in rows]
    except (csv.Error, KeyError, TypeError, ValueError):
        raise InputError(f"{path}: not a table of a culdesac study, or damaged") from None
    raise NewerFormat(path, version, FORMAT_VERSION)


def _guess(cells: Iterable[str]) -> Any:
    """The type of a column of a user's table."""
    if set(cells) <= {"true", "false"}:
        return bool
    for kind in (int, float):
        with suppress(ValueError):
            [kind(cell) for cell in cells if cell]
            return kind | None
    return str | None


def _value(cell: str, hint: Any) -> object:
    if hint is bool:
        return cell == "true"
    if optional := get_args(hint):
        return optional[0](cell) if cell else None
    return hint(cell)
