"""Unpack a compressed file, an archive of one file, a spreadsheet or a Parquet table."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module

from culdesac._errors import InputError, needing
from culdesac._io.formats.limits import Limits

_COMPRESSIONS = {rb"\x1f\x8b": "gzip", rb"BZh[1-9]1AY": "bz2", rb"\xfd7zXZ": "lzma"}
_REFUSED = {
    b"\xd0\xcf\x11\xe0": "an old kind of spreadsheet; save it as .xlsx or as CSV",
    b"\x28\xb5\x2f\xfd": "packed with zstd; unpack it, or use gzip",
}
COMPRESSED_SUFFIX = re.compile(r"\.(?:gz|bz2|xz|zip)$", re.IGNORECASE)
EDGE_SHEETS, LABEL_SHEETS = r"(?i).*(edge|link|interaction).*", r"(?i).*(node|vert|label).*"
_UNFIT_COLUMN = re.compile(r"^\S*(list<|struct<|map<|binary|extension)| __index_level_")
_PIECE_BYTES = 1 << 22


def unpacked(
    raw: bytes, limits: Limits, sheets: str, warn: Callable[[str], None]
) -> tuple[bytes, str | None]:
    """The content, and the innermost kind of file that held it.

    Tables become text. Of a workbook, that is the sheet whose name fits `sheets`.
    """
    kind = next((name for magic, name in _COMPRESSIONS.items() if re.match(magic, raw)), None)
    try:
        if kind is not None:
            with import_module(kind).open(packed := io.BytesIO(raw)) as stream:
                raw = limits.joined(iter(partial(stream.read, _PIECE_BYTES), b""), packed.tell)
        if raw.startswith(b"PK\x03\x04"):
            kind = "zip or spreadsheet"
            raw = _from_zip(raw, limits, sheets, warn)
        if raw.startswith(b"PAR1\x15"):
            kind = "parquet"
            raw = limits.joined(_from_parquet(raw, limits))
    except (InputError, MemoryError, Warning):
        raise
    except Exception as error:  # Each library has errors of its own for damaged data.
        reason = " ".join(str(error).split())[:200]
        raise InputError(f"the {kind} data is truncated or damaged: {reason}") from None
    for magic, description in _REFUSED.items():
        if raw.startswith(magic):
            raise InputError(f"the file is {description}")
    return raw, "npy" if raw.startswith(b"\x93NUMPY") else kind


def _from_zip(raw: bytes, limits: Limits, sheets: str, warn: Callable[[str], None]) -> bytes:
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        limits.check_unpacked(sum(part.file_size for part in archive.infolist()))
        names = archive.namelist()
        if "xl/workbook.xml" in names:
            with warnings.catch_warnings(action="ignore", category=UserWarning):  # about styles
                text, remarks = _from_workbook(raw, limits, sheets)
            for remark in remarks:
                warn(remark)
            return text
        files = [name for name in names if not re.search(r"(?i)/$|^__MACOSX|(^|/)readme", name)]
        if files[1:] and all(name.endswith(".npy") for name in files):
            raise InputError("the file holds several arrays of NumPy; save the edges alone as .npy")
        if len(files) != 1:
            raise InputError(
                f"the file is a zip archive or a spreadsheet of {len(files):,} parts; unpack it, "
                "or save it as .xlsx or as CSV"
            )
        with archive.open(files[0]) as stream:
            return limits.joined(iter(partial(stream.read, _PIECE_BYTES), b""))


def _from_workbook(raw: bytes, limits: Limits, wanted: str) -> tuple[bytes, list[str]]:
    """A sheet as tab-separated text, and any warning."""
    with needing("openpyxl", "a spreadsheet"):
        import openpyxl
    book = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # Some writers get them wrong.
    used = [s for s in book.worksheets if any(map(any, map(_cells, s.values)))]
    named = [sheet for sheet in used if re.fullmatch(wanted, sheet.title)] or used
    writer = csv.writer(text := io.StringIO(), "excel-tab")
    for row in named[0].values if named else ():
        writer.writerow(_cells(row))
        limits.check_unpacked(text.tell())
    remarks = [
        f"read only the sheet {named[0].title!r}; save any other as a file of its own"
        for _ in named[1:2]
    ]
    return text.getvalue().encode(), remarks


def _from_parquet(raw: bytes, limits: Limits) -> Iterator[bytes]:
    """The table as CSV, without the columns that hold lists or bytes."""
    with needing("pyarrow", "Parquet"):
        names = ("pyarrow", "pyarrow.parquet", "pyarrow.compute", "pyarrow.csv")
        arrow, parquet, compute, tables = map(import_module, names)
    about = parquet.read_metadata(arrow.BufferReader(raw))
    groups = map(about.row_group, range(about.num_row_groups))
    limits.check_unpacked(sum(group.total_byte_size + group.num_rows for group in groups))
    # Texts stay coded until their size is known, since one of them may stand in every row.
    file = parquet.ParquetFile(arrow.BufferReader(raw), read_dictionary=range(about.num_columns))
    columns = [f.name for f in file.schema_arrow if not _UNFIT_COLUMN.search(f"{f.type} {f.name}")]
    csv.writer(header := io.StringIO(), quoting=csv.QUOTE_ALL).writerow(columns)
    yield header.getvalue().encode()
    for batch in file.iter_batches(columns=columns, use_threads=False):
        coded = (column for column in batch.columns if arrow.types.is_dictionary(column.type))
        sizes = (compute.binary_length(each.dictionary).take(each.indices) for each in coded)
        limits.check_unpacked(sum(compute.sum(each, min_count=0).as_py() for each in sizes))
        tables.write_csv(batch, text := io.BytesIO(), tables.WriteOptions(include_header=False))
        yield text.getvalue()


def _cells(row: tuple[object, ...]) -> list[str]:
    whole = (int(v) if isinstance(v, float) and v.is_integer() else v for v in row)
    return ["" if value is None else str(value) for value in whole]
