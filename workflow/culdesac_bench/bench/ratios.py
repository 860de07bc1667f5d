"""Time `culdesac` beside the strongest built-in baselines, on the same queries."""

from collections.abc import Mapping, Sequence
from statistics import fmean

from culdesac import Graph, Outcome
from culdesac._registry import find_algorithm
from culdesac_bench.bench.inputs import Inputs, QuerySet
from culdesac_bench.bench.table import Table

ALGORITHMS = ("culdesac", "daf", "cfl")
SETS = (
    QuerySet("yeast", "walk", 8),
    QuerySet("yeast", "walk", 18),
    QuerySet("yeast", "induced", 18),
    QuerySet("yeast", "walk", 40),
    QuerySet("human", "walk", 8),
    QuerySet("human", "walk", 14),
    QuerySet("human", "induced", 14),
)
_TURN = 100  # queries that one algorithm runs in a row


def report(inputs: Inputs) -> None:
    """mean microseconds a query (queries capped); 1,000 queries, limit 1,000, cap 0.25 s"""
    table = Table("set", *ALGORITHMS, "speed-up")
    for wanted in SETS:
        data, queries = inputs.graph(wanted.dataset), inputs.queries(wanted, 1000)
        table.row(wanted, *_cells(side_by_side(data, queries, ALGORITHMS, 1000, 0.25)))


def report_published(inputs: Inputs) -> None:
    """mean microseconds a query (queries capped); 200 queries, limit 100,000, cap 1 s"""
    sets = {name: inputs.published(name) for name in ("dense_32", "sparse_32")}
    table = Table("set", *ALGORITHMS, "speed-up")
    for name, queries in sets.items():
        outcomes = side_by_side(inputs.graph("yeast"), queries, ALGORITHMS, 100_000, 1.0)
        table.row(f"yeast {name}", *_cells(outcomes))


def side_by_side(
    data: Graph, queries: Sequence[Graph], names: Sequence[str], limit: int, cap: float
) -> dict[str, list[Outcome]]:
    """Run the algorithms in turns, so that a change in the machine's speed hits them alike."""
    matchers = {name: find_algorithm(name).prepare(data) for name in names}
    outcomes: dict[str, list[Outcome]] = {name: [] for name in names}
    for start in range(0, len(queries), _TURN):
        for name, matcher in matchers.items():
            turn = queries[start : start + _TURN]
            outcomes[name] += [matcher.run(query, limit=limit, timeout=cap) for query in turn]
    for number, answers in enumerate(zip(*outcomes.values(), strict=True)):
        if len({answer.embeddings for answer in answers if answer.status != "timeout"}) > 1:
            raise RuntimeError(f"{', '.join(names)} disagree on query {number}")
    return outcomes


def mean_seconds(outcomes: Sequence[Outcome]) -> float:
    return fmean(outcome.seconds for outcome in outcomes)


def _cells(outcomes: Mapping[str, Sequence[Outcome]]) -> list[str]:
    """Each mean, then the first algorithm's speed-up over the fastest of the others."""
    means = [mean_seconds(results) for results in outcomes.values()]
    capped = [sum(each.status == "timeout" for each in results) for results in outcomes.values()]
    cells = [
        f"{mean * 1e6:,.1f}" + (f" ({count})" if count else "")
        for mean, count in zip(means, capped, strict=True)
    ]
    return [*cells, f"{min(means[1:]) / means[0]:,.1f}"]
