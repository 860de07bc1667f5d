"""The parameters that a study varies: those of its graphs, its limit, and its grids' options."""

import math
from collections.abc import Collection, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from culdesac import InputError
from culdesac_bench.analysis.rows import Summary
from culdesac_bench.analysis.wording import member_name
from culdesac_bench.datasets.catalogue import SYNTHETIC
from culdesac_bench.results.rows import FIXED

if TYPE_CHECKING:
    import pandas as pd

_KEY = ("dataset", "kind", "size", "algorithm")
_MEASURES = (
    *("outcome", "mean_seconds", "median_seconds", "p99_seconds", "share_solved", "calls"),
    *("peak_memory_mb", "lower_bounds"),
)

Config = Mapping[str, Any]


class Sweep(NamedTuple):
    """One parameter, which tells apart the names in one `column`: "dataset" or "algorithm".

    For each name that has it, `values` has its value, and `rest` what is left of the name.
    """

    column: str
    values: dict[str, Any]
    rest: dict[str, str]

    @property
    def levels(self) -> list[Any]:
        """The distinct values. Numbers are sorted, and anything else is in the config's order."""
        found = list(dict.fromkeys(self.values.values()))
        return sorted(found) if all(type(one) in (int, float) for one in found) else found


def sweeps_of(config: Config) -> dict[str, Sweep]:
    """By the parameter's name. No limit has the value infinity."""
    members = [
        ("dataset", name, one["family"].removesuffix(SYNTHETIC), one["values"])
        for name, one in config.get("members", {}).items()
    ]
    for family, grid in config.get("grids", {}).items():
        members += [("algorithm", name, family, own) for name, own in grid["members"].items()]
    sweeps: dict[str, Sweep] = {}
    for column, name, family, values in members:
        suffix = SYNTHETIC * (column == "dataset" and name.endswith(SYNTHETIC))
        for parameter, value in values.items():
            sweep = sweeps.setdefault(parameter, Sweep(column, {}, {}))
            if sweep.column != column:
                raise InputError(
                    f"both a graph and a grid have a list called {parameter}; "
                    "give one of them a single value"
                )
            others = {key: one for key, one in values.items() if key != parameter}
            sweep.rest[name] = member_name(family, others) + suffix
            plain = str(value) if isinstance(value, list) else value
            sweep.values[name] = math.inf if value is None else plain
    return sweeps


def with_parameters(rows: "pd.DataFrame", config: Config) -> "pd.DataFrame":
    """The rows of queries, with a column for each parameter after `algorithm`."""
    for title, sweep in reversed(_titled(config, set(rows.columns)).items()):
        if title not in rows:  # Every stored measurement may have come with its own limit.
            values = rows[sweep.column].map(sweep.values)
            values = values if math.inf in sweep.levels else values.convert_dtypes()
            rows.insert(list(rows.columns).index("algorithm") + 1, title, values)
    return rows


def sweeps_table(summary: Sequence[Summary], config: Config) -> list[dict[str, Any]]:
    """The main columns of the summary, after one for each parameter."""
    sweeps = _titled(config, _MEASURES)
    return [
        {name: getattr(row, name) for name in _KEY}
        | {title: one.values.get(getattr(row, one.column)) for title, one in sweeps.items()}
        | {name: getattr(row, name) for name in _MEASURES}
        for row in summary
    ]


def _titled(config: Config, columns: Collection[str]) -> dict[str, Sweep]:
    taken = FIXED.union(columns) - {"limit"}
    return {"swept_" * (name in taken) + name: one for name, one in sweeps_of(config).items()}
