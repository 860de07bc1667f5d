"""`culdesac compare`: how each algorithm's times changed between two studies or versions."""

import argparse
import math
import sys
from contextlib import suppress
from pathlib import Path

import pandas as pd

from culdesac import InputError
from culdesac.cli import report
from culdesac_bench.analysis.changes import ChangeRow
from culdesac_bench.analysis.tables import as_tsv
from culdesac_bench.analysis.wording import duration, factor, plural
from culdesac_bench.results import Row
from culdesac_bench.study.pairing import changes_between
from culdesac_bench.study.versions import sets_of, versions

_WORST = 5  # queries shown for each algorithm


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "Print a row for each algorithm in both OLD and NEW, with the geometric mean of its new "
        "time over its old. Given only a folder, list the versions of that study."
    )
    parser.add_argument("old", metavar="OLD", help="a study's FOLDER, or FOLDER@VERSION")
    parser.add_argument("new", metavar="NEW", nargs="?", help="likewise")
    parser.add_argument(
        "--fail-above",
        metavar="RATIO",
        type=_ratio,
        help="exit with 1 if an algorithm's whole interval is above RATIO, or if a query that it "
        "solved is now broken. The interval leaves out most drift between runs, so RATIO must "
        "allow for that: start with 1.25",
    )


def execute(arguments: argparse.Namespace) -> int:
    if arguments.new is None:
        if arguments.fail_above:
            raise InputError("--fail-above needs both OLD and NEW")
        sys.stdout.write(as_tsv(pd.DataFrame(versions(Path(arguments.old)))))
        return 0
    changes = changes_between(sets_of(arguments.old), sets_of(arguments.new))
    rows = [change.row() for change in changes]
    print(as_tsv(pd.DataFrame(rows, dtype=object)), end="", flush=True)
    for change in changes:
        for pair in change.worst(_WORST):
            shown = f"from {_told(pair.old, pair.is_broken)} to {_told(pair.new, pair.is_broken)}"
            kind = "warning" if pair.is_broken else "note"
            report(kind, f"query {pair.new.query} of {pair.key} went {shown}")
    most = arguments.fail_above
    faults = [f"{row.algorithm} {fault}" for row in rows if most and (fault := _fault(row, most))]
    for fault in faults:
        report("error", fault)
    return int(bool(faults))


def _fault(row: ChangeRow, most: float) -> str | None:
    if row.broken:
        return f"is broken on {plural(row.broken, 'query')} that it solved before"
    if row.ratio and (row.low or row.ratio) > most:
        return f"takes {factor(row.ratio)} its old time"
    return None


def _told(row: Row, with_count: bool) -> str:
    if row.status == "error":
        return f"an error ({row.cause})"
    if not row.solved:
        return f"a timeout at {duration(row.seconds)}"
    return f"{plural(row.embeddings or 0, 'embedding')} in " * with_count + duration(row.seconds)


def _ratio(text: str) -> float:
    with suppress(ValueError):
        if 0 < float(text) < math.inf:
            return float(text)
    raise argparse.ArgumentTypeError(f"expected a ratio above 0, such as 1.25, not {text!r}")
