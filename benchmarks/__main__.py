"""Run benchmarks of library calls, and put their rows in place of the older ones in a table."""

import argparse
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import pandas as pd

from benchmarks import attributes, components, counts, drop_in, estimates, induced, methods
from benchmarks.timing import Measured, Run, measured
from culdesac import InputError

WHOLE = dict.fromkeys(["answer", "low", "high"], "Int64")
BENCHMARKS: dict[str, Callable[[], Iterator[Run]]] = {
    "motifs": attributes.motifs,
    "masks": attributes.masks,
    "edge-labels": attributes.edge_labels,
    "molecules": attributes.molecules,
    "drop-in": drop_in.yeast,
    "drop-in-small": drop_in.small,
    "by-vertex": counts.by_vertex,
    "orbits": counts.orbits,
    "census": counts.census,
    "count-memory": counts.memory,
    "estimates": estimates.wordnet,
    "samples": estimates.samples,
    "methods": methods.forced,
    "narrow-rows": methods.narrow_rows,
    "totals": methods.beside_scope,
    "components": components.runs,
    "induced-dense": partial(induced.runs, induced.dense_instances, 2),
    "induced-contacts": partial(induced.runs, induced.contact_instances, 2),
    "induced-published": partial(induced.runs, induced.published_instances, 1),
    "induced-suite": partial(induced.runs, induced.suite_instances, 1, first=True),
}

parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
parser.add_argument("names", nargs="*", default=BENCHMARKS, help=", ".join(BENCHMARKS))
parser.add_argument("--output", type=Path, default=Path("results/calls.tsv"), help="%(default)s")
given = parser.parse_args()
for name in given.names:
    if name not in BENCHMARKS:
        parser.error(f"unknown benchmark {name}; valid ones: {', '.join(BENCHMARKS)}")
    try:
        rows = []
        for run in BENCHMARKS[name]():
            rows.append((name, run.work, run.program, *measured(run)))
            print(*rows[-1], sep="\t", flush=True)
    except (InputError, ImportError) as error:
        sys.exit(f"{name}: {error}")
    table = pd.DataFrame(
        rows, columns=["benchmark", "work", "program", *Measured._fields], dtype=object
    )
    table = table.astype({"seconds": float, "peak_mb": float} | WHOLE)
    if (table[table["low"].isna()].groupby("work")["answer"].nunique() > 1).any():
        sys.exit(f"{name}: the answers differ")
    if given.output.exists():
        older = pd.read_csv(given.output, sep="\t", dtype=WHOLE)
        table = pd.concat([older[older["benchmark"] != name], table])
    table.to_csv(given.output, sep="\t", index=False, float_format="%.4g")
