"""Arai, Onizuka, Fujiwara and Iwamura: Fast Subgraph Matching by Exploiting Search Failures."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import chain
from typing import Any

from culdesac_bench.analysis import ClaimRow, Paper, Tables
from culdesac_bench.analysis.claims import judge
from culdesac_bench.analysis.evidence import Evidence, Protocol
from culdesac_papers.arai2020.claims import CLAIMS
from culdesac_papers.arai2020.effect import effect
from culdesac_papers.arai2020.figures import algorithms, recursions, runtime
from culdesac_papers.arai2020.protocol import (
    ALGORITHMS,
    BASELINES,
    KINDS,
    LARGEST,
    LIMIT,
    PRUNED,
    QUERIES,
    UNPRUNED,
)

# If a study has this variant, each claim about `cfl` is judged on it too.
_CFL_WITHOUT_CHECK = "cfl-no-leaf-check"


def _covers(config: Mapping[str, Any]) -> bool:
    kinds = config.get("kinds", ())
    return (
        not config.get("induced")
        and any(name.removesuffix("-synthetic") in LARGEST for name in config.get("datasets", ()))
        and not {*ALGORITHMS, UNPRUNED}.isdisjoint(config["algorithms"])
        and not set(KINDS).isdisjoint(chain(*kinds.values()) if isinstance(kinds, dict) else kinds)
    )


def _verdicts(tables: Tables) -> Iterator[ClaimRow]:
    """A row for each claim and each kind of query that could be the paper's."""
    totals, protocol = tables.totals, Protocol(QUERIES, LIMIT)
    has_variant = any(row.algorithm == _CFL_WITHOUT_CHECK for row in totals)
    for kind in [kind for kind in KINDS if any(row.kind == kind for row in totals)] or KINDS[:1]:
        evidence = Evidence(totals, kind, protocol)
        other = Evidence(totals, kind, protocol, {"cfl": _CFL_WITHOUT_CHECK})
        for claim in CLAIMS:
            row = judge(claim, evidence)
            spans = (span for part in claim.parts for span in part.spans)
            if has_variant and any("cfl" in span.algorithms for span in spans):
                again = judge(claim, other)
                row = replace(row, without_leaf_check=f"{again.verdict}: {again.ours}")
            yield row


def _notes(tables: Tables) -> list[str]:
    processors = dict.fromkeys(found["cpu"] for found in tables.provenance["environments"])
    return [
        f"Protocol. {tables.protocol} The paper has {QUERIES:,} queries per set, a limit of "
        f"{LIMIT:,}, no query cap and one day per set.",
        f"Hardware. This run: {', '.join(processors)}. The paper: Intel Xeon E5-2697 v2.",
        "Code. Every algorithm here is a reimplementation. The paper timed programs that it "
        "obtained from other researchers as its baselines. The variant, if there is one, is cfl "
        "without its leaf check.",
        "Queries. The paper's sets are not at hand, and it does not say whether a query keeps "
        "only the edges walked (walk) or all edges among its vertices (induced). A few queries "
        "decide a set's total, so another seed can change a verdict.",
        "Rules. With several seeds, the median set decides. A bound or an interval decides a claim "
        "only if every value in it would. Brackets hold the range of the values at those sizes, "
        "and est. marks one that rests on estimates.",
    ]


PAPER = Paper(
    claims=_verdicts,
    notes=_notes,
    covers=_covers,
    headline=effect,
    figures={"runtime": runtime, "recursions": recursions, "algorithms": algorithms},
    comparisons=[(PRUNED, name) for name in BASELINES],
    algorithm=PRUNED,
    upper_bound=UNPRUNED,
)
