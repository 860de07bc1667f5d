"""The stored result of one timed set: a table with a row a query, and a record beside it.

``read_result(path)`` takes the path of the table and gives a `SetResult`. Nothing here imports
pandas; ``pandas.DataFrame(result.rows, columns=COLUMNS)`` makes a frame of the rows.
"""

from culdesac_bench.results.record import Record, Sample, SetKey, SetOutcome, Settings
from culdesac_bench.results.rows import COLUMNS, Row
from culdesac_bench.results.store import SetResult, read_record, read_result, record_path

__all__ = [
    "COLUMNS",
    "Record",
    "Row",
    "Sample",
    "SetKey",
    "SetOutcome",
    "SetResult",
    "Settings",
    "read_record",
    "read_result",
    "record_path",
]
