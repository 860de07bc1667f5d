"""Run benchmarks of library calls, and put their rows in place of the older ones in a table."""

import argparse
import sys
from pathlib import Path

import pandas as pd

from benchmarks import attributes, drop_in
from benchmarks.timing import measured
from culdesac import InputError

BENCHMARKS = {
    "motifs": attributes.motifs,
    "masks": attributes.masks,
    "edge-labels": attributes.edge_labels,
    "molecules": attributes.molecules,
    "drop-in": drop_in.yeast,
    "drop-in-small": drop_in.small,
}

parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
parser.add_argument("names", nargs="*", default=BENCHMARKS, help=", ".join(BENCHMARKS))
parser.add_argument("--output", type=Path, default=Path("results/calls.tsv"), help="%(default)s")
given = parser.parse_args()
for name in given.names:
    if name not in BENCHMARKS:
        parser.error(f"unknown benchmark {name}; valid ones: {', '.join(BENCHMARKS)}")
    try:
        rows = [(name, run.work, run.program, *measured(run)) for run in BENCHMARKS[name]()]
    except (InputError, ImportError) as error:
        sys.exit(f"{name}: {error}")
    table = pd.DataFrame(
        rows, columns=["benchmark", "work", "program", "seconds", "peak_mb", "answer"]
    )
    table = table.astype({"answer": "Int64"})
    print(table.to_string(index=False))
    if (table.groupby("work")["answer"].nunique() > 1).any():
        sys.exit(f"{name}: the answers differ")
    if given.output.exists():
        older = pd.read_csv(given.output, sep="\t", dtype={"answer": "Int64"})
        table = pd.concat([older[older["benchmark"] != name], table])
    table.to_csv(given.output, sep="\t", index=False, float_format="%.4g")
