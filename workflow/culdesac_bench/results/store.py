"""Read and write a set's two files, NAME.tsv and NAME.json.

The record is written last and holds the table's checksum, so a table that is partial, edited or
left from another run never passes as whole.
"""

import hashlib
from dataclasses import asdict, dataclass
from pathlib import Path

from culdesac import InputError
from culdesac_bench.results.files import (
    parse_document,
    read_bytes,
    write_atomically,
    write_document,
)
from culdesac_bench.results.record import Record, Sample, SetKey, Settings
from culdesac_bench.results.rows import HEADER, Row, parse_row

FORMAT = "culdesac result"
FORMAT_VERSION = 1


@dataclass(frozen=True)
class SetResult:
    """A timed set: its record, and a row for each query that it reached, in order from 0."""

    record: Record
    rows: list[Row]


def record_path(table: Path) -> Path:
    """Where the record of the table at `table` lies."""
    return table.with_suffix(".json")


def write_result(table: Path, record: Record, lines: bytes) -> None:
    """Store a set whose rows, made by `format_row`, are `lines`."""
    content = HEADER + lines
    document = asdict(record) | {
        "key": record.key and record.key._asdict(),
        "table_sha256": hashlib.sha256(content).hexdigest(),
    }
    write_atomically(table, content)
    write_document(record_path(table), FORMAT, FORMAT_VERSION, document)


def read_record(table: Path) -> Record:
    """The record of the set stored at `table`, checked like `read_result` but without rows."""
    return _record_and_table(table)[0]


def read_result(table: Path) -> SetResult:
    """The set stored at `table`. Raises InputError if it is missing, damaged or too new."""
    record, content = _record_and_table(table)
    return SetResult(record, [parse_row(line) for line in content.splitlines()[1:]])


def _record_and_table(table: Path) -> tuple[Record, bytes]:
    path = record_path(table)
    fields = parse_document(read_bytes(path), path, FORMAT, FORMAT_VERSION)
    try:
        checksum = fields.pop("table_sha256")
        fields["key"] = fields["key"] and SetKey(**fields["key"])
        fields["settings"] = Settings(**fields["settings"])
        fields["samples"] = [Sample(**sample) for sample in fields["samples"]]
        record = Record(**fields)
    except (KeyError, TypeError):
        raise InputError(f"{path}: not a {FORMAT}, or damaged") from None
    content = read_bytes(table)
    if hashlib.sha256(content).hexdigest() != checksum:
        raise InputError(f"{table}: cut short or changed since it was written")
    return record, content
