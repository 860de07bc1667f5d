"""Look for slow queries in whole sets."""

from statistics import median

from culdesac._registry import DEFAULT_ALGORITHM, find_algorithm
from culdesac_bench.bench.inputs import Inputs, QuerySet
from culdesac_bench.bench.table import Table

_KINDS = ("walk", "induced")
SETS = {
    **{
        QuerySet(dataset, kind, size): 10_000
        for dataset in ("yeast", "human")
        for kind in _KINDS
        for size in (14, 20, 32, 40)
    },
    QuerySet("yeast", "perturbed", 24): 10_000,
    QuerySet("human", "perturbed", 20): 10_000,
    **{QuerySet("yeast", kind, size): 1000 for kind in _KINDS for size in (100, 200)},
}


def report(inputs: Inputs) -> None:
    """culdesac alone; limit 1,000, cap 1 s"""
    table = Table("set", "queries", "total s", "median µs", "slowest ms", "over 1 s")
    for wanted, count in SETS.items():
        matcher = find_algorithm(DEFAULT_ALGORITHM).prepare(inputs.graph(wanted.dataset))
        queries = inputs.queries(wanted, count)
        seconds = [matcher.run(query, limit=1000, timeout=1.0).seconds for query in queries]
        table.row(
            wanted,
            f"{count:,}",
            f"{sum(seconds):.2f}",
            f"{median(seconds) * 1e6:,.0f}",
            f"{max(seconds) * 1e3:,.1f}",
            sum(each >= 1.0 for each in seconds),
        )
