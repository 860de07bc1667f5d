"""What Arai et al. (2020) did and claim, and what we accept as agreeing with each claim."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from culdesac_bench.analysis.verdicts import Range, for_all, for_some
from culdesac_bench.analysis.wording import factor, number

PRUNED = "deadend"
UNPRUNED = "no-pruning"
BASELINES = ("quicksi", "graphql", "cfl")
ALGORITHMS = (PRUNED, *BASELINES)

QUERIES = 10_000
LIMIT = 1000
DAY = 86_400
# The paper cuts queries by a random walk, and does not say which edges they keep.
KINDS = ("walk", "induced")
SMALLEST = 4
LARGEST = {"yeast": 40, "human": 14}
CALLS_AT_18 = {PRUNED: 2.4e7, UNPRUNED: 6.7e10}
UNPRUNED_LAST = {"yeast": 20, "human": 9}

# Our reading of the paper's words, since it gives no tolerance and no grid of sizes.
MAGNITUDE = 10
COMPARABLE = 3
SMALL = {"yeast": 8, "human": 6}
STEP = {"yeast": 2, "human": 1}


class Span(NamedTuple):
    """The set totals of `algorithm` on `dataset` at sizes `first` to `last`.

    With `over`, each is divided by that algorithm's total on the same set.
    """

    dataset: str
    first: int
    last: int
    algorithm: str
    over: str | None = None


@dataclass(frozen=True)
class Claim:
    """A statement that the summary's `column`, in all or some of `spans`, is `acceptable`."""

    id: str
    text: str
    paper: str
    column: str
    spans: Sequence[Span]
    acceptable: Range
    combine: Callable[[Sequence[str]], str] = for_all


def _call_claims() -> list[Claim]:
    saving = CALLS_AT_18[UNPRUNED] / CALLS_AT_18[PRUNED]
    totals = [
        Claim(
            f"calls-{name}",
            f"Calls of {name} for a set of 18-vertex yeast queries",
            number(calls),
            "calls",
            [Span("yeast", 18, 18, name)],
            Range(calls / MAGNITUDE, calls * MAGNITUDE),
        )
        for name, calls in CALLS_AT_18.items()
    ]
    ratio = Claim(
        "calls-saved",
        "Factor by which pruning cuts the calls on that set",
        factor(saving),
        "calls",
        [Span("yeast", 18, 18, UNPRUNED, PRUNED)],
        Range(saving / MAGNITUDE),
    )
    return [*totals, ratio]


def _speed_claims() -> list[Claim]:
    large = [
        Claim(
            f"faster-{name}",
            f"Speed-up of {PRUNED} over {name} on yeast at 26 to 36 vertices",
            factor(1000),
            "set_seconds",
            [Span("yeast", 26, 36, name, PRUNED)],
            Range(1000),
        )
        for name in BASELINES
    ]
    best = Claim(
        "faster-best",
        f"Best speed-up of {PRUNED} over a baseline, at any size",
        factor(10_000),
        "set_seconds",
        [
            Span(dataset, SMALLEST, last, name, PRUNED)
            for dataset, last in LARGEST.items()
            for name in BASELINES
        ],
        Range(10_000),
        for_some,
    )
    small = [
        Claim(
            f"small-{dataset}",
            f"Speed-up of {PRUNED} over {UNPRUNED} on {dataset} at up to {last} vertices",
            "comparable",
            "set_seconds",
            [Span(dataset, SMALLEST, last, UNPRUNED, PRUNED)],
            Range(1 / COMPARABLE),
        )
        for dataset, last in SMALL.items()
    ]
    return [*large, best, *small]


def _dnf_claim(span: Span, sizes: str) -> Claim:
    return Claim(
        f"dnf-{span.algorithm}-{span.dataset}",
        f"{span.algorithm} is DNF on {span.dataset} {sizes} vertices",
        "over 1 d",
        "set_seconds",
        [span],
        Range(DAY),
    )


CLAIMS = (
    *_call_claims(),
    *(
        _dnf_claim(Span(dataset, last + STEP[dataset], LARGEST[dataset], UNPRUNED), f"above {last}")
        for dataset, last in UNPRUNED_LAST.items()
    ),
    *_speed_claims(),
    *(
        _dnf_claim(Span(dataset, size, size, name), f"at {size}")
        for dataset, size in LARGEST.items()
        for name in ALGORITHMS
    ),
)
