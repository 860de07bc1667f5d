"""The paper's seven claims, and what we accept as agreeing with each."""

from culdesac_bench.analysis.claims import Claim, Growing, Part, Somewhere
from culdesac_bench.analysis.evidence import Span
from culdesac_bench.analysis.verdicts import Range
from culdesac_bench.analysis.wording import factor, number
from culdesac_papers.arai2020.protocol import (
    BASELINES,
    CALLS_AT_18,
    DAY,
    LARGEST,
    PRUNED,
    SMALLEST,
    UNPRUNED,
    UNPRUNED_LAST,
)

# Our reading of the paper's words, since it gives no tolerance and no grid of sizes.
MAGNITUDE = 10
COMPARABLE = 3
TIE = 1.1
SMALL = {"yeast": 8, "human": 6}
MIDDLE = {"yeast": 12, "human": 7}
STEP = {"yeast": 2, "human": 1}


def _lead(graph: str, first: int, last: int, *rivals: str) -> list[Span]:
    """The speed-up of the paper's algorithm over the fastest of `rivals`."""
    return [Span("seconds", graph, first, last, rivals, PRUNED)]


def _saving(graph: str, *sizes: int) -> list[Span]:
    return [Span("calls", graph, size, size, (UNPRUNED,), PRUNED) for size in sizes]


def _dnf(name: str, graph: str, first: int, *algorithms: str) -> Part:
    return Part(name, [Span("seconds", graph, first, LARGEST[graph], algorithms)], Range(DAY))


def _calls(name: str) -> Part:
    alike = Range(CALLS_AT_18[name] / MAGNITUDE, CALLS_AT_18[name] * MAGNITUDE)
    return Part(name, [Span("calls", "yeast", 18, 18, (name,))], alike)


_SAVING = CALLS_AT_18[UNPRUNED] / CALLS_AT_18[PRUNED]
_EVERYWHERE = [
    span
    for graph, last in LARGEST.items()
    for name in BASELINES
    for span in _lead(graph, SMALLEST, last, name)
]

CLAIMS = (
    Claim(
        "fastest",
        f"Speed-up of {PRUNED} over the fastest baseline",
        "the fastest at almost every size",
        f"at most {TIE - 1:.0%} slower",
        [
            Part(graph, _lead(graph, SMALLEST, last - STEP[graph], *BASELINES), Range(1 / TIE))
            for graph, last in LARGEST.items()
        ],
    ),
    Claim(
        "thousandfold",
        f"Speed-up of {PRUNED} over each baseline, on yeast at 26 to 36 vertices",
        f"{factor(1000)}, and up to {factor(10_000)} at some size",
        "at least that",
        [
            *(Part(name, _lead("yeast", 26, 36, name), Range(1000)) for name in BASELINES),
            Somewhere(factor(10_000), _EVERYWHERE, Range(10_000)),
        ],
    ),
    Claim(
        "all-dnf",
        "Time for a set, at 40 vertices on yeast and 14 on human",
        "over a day, for every algorithm",
        "over a day on this machine",
        [
            _dnf(f"{who} on {graph}", graph, size, *names)
            for who, names in (("baselines", BASELINES), (PRUNED, [PRUNED]))
            for graph, size in LARGEST.items()
        ],
    ),
    Claim(
        "calls",
        "Calls for a set of 18-vertex queries on yeast",
        f"{number(CALLS_AT_18[PRUNED])} with pruning, {number(CALLS_AT_18[UNPRUNED])} without",
        f"each within a factor of {MAGNITUDE}, and {1 / MAGNITUDE:.0%} of the saving",
        [
            *map(_calls, CALLS_AT_18),
            Part("saving", _saving("yeast", 18), Range(_SAVING / MAGNITUDE)),
        ],
        is_divisible=False,
    ),
    Claim(
        "unpruned-dnf",
        f"Time of {UNPRUNED} for a set, above 20 vertices on yeast and 9 on human",
        "over a day",
        "over a day on this machine",
        [_dnf(graph, graph, last + STEP[graph], UNPRUNED) for graph, last in UNPRUNED_LAST.items()],
    ),
    Claim(
        "saving-grows",
        "Factor by which pruning cuts the calls",
        "it grows with the size of the queries",
        "no fall from one of three sizes to the next",
        [
            Growing(graph, _saving(graph, SMALLEST, MIDDLE[graph], last), Range(1))
            for graph, last in UNPRUNED_LAST.items()
        ],
    ),
    Claim(
        "small",
        f"Speed-up of {PRUNED} over {UNPRUNED} on small queries",
        "comparable",
        f"at most {COMPARABLE} times slower",
        [
            Part(graph, _lead(graph, SMALLEST, last, UNPRUNED), Range(1 / COMPARABLE))
            for graph, last in SMALL.items()
        ],
    ),
)
