"""The rows of `python -m benchmarks`."""

import pandas as pd

from culdesac_bench.analysis.wording import duration, number
from docs.measured.common import OURS, REFERENCE, table


def _rows(names: tuple[str, ...]) -> pd.DataFrame:
    rows = pd.read_csv(REFERENCE / "calls.tsv", sep="\t")
    return pd.concat(rows[rows["benchmark"] == name] for name in names)


def beside_peers(*names: str) -> str:
    """Each of our runs beside the peer's on the same work. A run without an answer met a cap."""
    rows = []
    for work, runs in _rows(names).groupby("work", sort=False):
        peer, *ours = runs.to_dict("records")
        sign = "≥ " * bool(pd.isna(peer["answer"]))
        for run in ours:
            what = f"`{work}`" if str(work).startswith("[") else str(work)
            theirs = f"{peer['program']} {sign}{duration(peer['seconds'])}"
            lead = f"**{sign}{number(peer['seconds'] / run['seconds'])}**"
            rows.append(
                [what + run["program"].removeprefix(OURS), duration(run["seconds"]), theirs, lead]
            )
    return table(["Work", "`culdesac`", "Peer", "Lead"], rows)


def with_memory(*names: str) -> str:
    """Runs that have no peer."""
    rows = (
        [run["work"], duration(run["seconds"]), f"{run['peak_mb']:,.0f} MB"]
        for run in _rows(names).to_dict("records")
    )
    return table(["Work", "Time", "Peak memory"], rows)
