"""The few lines that end a run."""

import pandas as pd

from culdesac_bench.analysis.checks import describe_checks
from culdesac_bench.analysis.featured import featured
from culdesac_bench.analysis.paper import paper_of
from culdesac_bench.analysis.tables import Tables
from culdesac_bench.analysis.wording import duration, percent


def overview(tables: Tables) -> str:
    """How each algorithm did on each graph, and what the study says of its paper."""
    shown, notes = featured(tables)
    rows = pd.DataFrame(shown.summary).dropna(subset="mean_seconds")
    is_unequal = tables.has_unequal_caps and rows["slow"].notna().all()
    lines: dict[str, dict[str, str]] = {}
    is_long = rows["dataset"].nunique() > max(rows["algorithm"].nunique(), 2)  # as in a sweep
    for (dataset, name), own in rows.groupby(["dataset", "algorithm"], sort=False):
        down, across = (dataset, name) if is_long else (name, dataset)
        cells = _under_first_cap(own) if is_unequal else _under_caps(own)
        lines.setdefault(str(down), {}).update({f"{across}: {k}": v for k, v in cells.items()})
    text = [pd.DataFrame.from_dict(lines, orient="index").to_string(na_rep="")]
    text += [*notes, *describe_checks(tables.totals)]
    if tables.claims:
        headline = paper_of(tables.provenance["config"]).headline(tables)
        text += ["", *headline, "The paper's claims are judged in claims.md."]
    return "\n".join(text)


def _under_caps(rows: pd.DataFrame) -> dict[str, str]:
    reached, solved, queries = rows[["reached", "solved", "queries"]].sum()
    mean = duration((rows["mean_seconds"] * rows["reached"]).sum() / reached)
    return {"mean time": "≥ " * bool(solved < reached) + mean, "solved": percent(solved / queries)}


def _under_first_cap(rows: pd.DataFrame) -> dict[str, str]:
    """A budget raises the caps unequally, so a mean would rank by the time that was given."""
    caps = " or ".join(map(duration, rows["query_timeout"].unique()))
    return {f"queries over {caps}": f"{rows['slow'].sum():,.0f} of {rows['queries'].sum():,.0f}"}
