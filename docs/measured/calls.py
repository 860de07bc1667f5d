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


def side_by_side(*names: str) -> str:
    """A column for each program, with our lead over it if it is a peer."""
    runs = _rows(names)
    programs = sorted(runs["program"].unique(), key=lambda name: not name.startswith(OURS))
    answering = set(runs.dropna(subset="answer")["program"])

    def cell(own: pd.DataFrame, program: str) -> str:
        seconds = dict(zip(own["program"], own["seconds"], strict=True))
        is_capped = program in answering and own[own["program"] == program]["answer"].isna().all()
        sign, lead = "≥ " * bool(is_capped), number(seconds[program] / seconds[OURS])
        shown = sign + duration(seconds[program])
        return shown if program.startswith(OURS) else f"{shown} (**{sign}{lead}**)"

    works = runs.groupby("work", sort=False)
    rows = ([str(work), *(cell(own, program) for program in programs)] for work, own in works)
    return table(["Work", *(one.replace(OURS, f"`{OURS}`") for one in programs)], rows)


def by_size(name: str) -> str:
    """Time and peak memory, where each "program" is a size of graph."""

    def cell(seconds: float, peak_mb: float) -> str:
        return f"{duration(seconds)}, {peak_mb:,.0f} MB"

    runs = _rows((name,))
    rows = (
        [str(work), *map(cell, own["seconds"], own["peak_mb"])]
        for work, own in runs.groupby("work", sort=False)
    )
    return table(["Call", *runs["program"].unique()], rows)


def errors(name: str) -> str:
    """Of estimates, as factors from the published counts. A missing one is infinitely wrong."""
    runs = _rows((name,)).set_index("work")
    exact, rows = runs[runs["program"] == "published"]["answer"].astype(float), []
    for program in (OURS, "FaSTest"):
        own = runs[runs["program"] == program]
        ratios = own["answer"].astype(float).fillna(0) / exact
        error = ratios.where(ratios > 1, 1 / ratios)
        holds, width = exact.between(own["low"], own["high"]), own["high"] / own["low"]
        interval = [f"{holds.mean():.0%}", number(width.median())] if program == OURS else [""] * 2
        shares = f"{(error <= 2).mean():.0%}", str((ratios == 0).sum())
        cells = number(error.median()), *shares, number(error[ratios > 0].max()), *interval
        rows.append([program.replace(OURS, f"`{OURS}`"), duration(own["seconds"].mean()), *cells])
    heading = [f"On {len(exact)} queries", "Mean time", "Median error", "Within 2", "No estimate"]
    return table([*heading, "Worst error", "In the interval", "Its median width"], rows)


def finished(name: str) -> str:
    """Each answer is the number of queries that ended in time."""
    runs = _rows((name,)).to_dict("records")
    rows = ([run["work"], f"{run['answer']:.0f}", duration(run["seconds"])] for run in runs)
    return table(["Set", "Finished", "Time for all"], rows)


def by_family(*names: str) -> str:
    """For each program, the instances that it finished, and its median time."""
    runs = _rows(names)
    programs, rows = runs["program"].unique(), []
    for family, own in runs.groupby(runs["work"].str.partition(":")[0], sort=False):
        rows.append([str(family), str(own["work"].nunique())])
        for program in programs:
            times, answers = (own[own["program"] == program][at] for at in ("seconds", "answer"))
            sign = "≥ " * bool(2 * answers.count() <= len(answers))
            rows[-1].append(f"{answers.count()} / {sign}{duration(times.median())}")
    names_shown = {OURS: "`match_arrays`", f"{OURS}, count": "`count`"}
    shown = (names_shown.get(one, one.removeprefix(f"{OURS}, ")) for one in programs)
    return table(["Family", "Instances", *shown], rows)


def beside_forced(name: str) -> str:
    """The method `auto` beside the best of the others."""
    rows = []
    for work, own in _rows((name,)).groupby("work", sort=False):
        seconds = dict(zip(own["program"], own["seconds"], strict=True))
        auto, best = seconds.pop("auto"), min(seconds, key=seconds.__getitem__)
        cells = duration(auto), f"`{best}` {duration(seconds[best])}", number(auto / seconds[best])
        rows.append([str(work), *cells])
    return table(["Work", "`auto`", "Best forced method", "Ratio"], rows)
