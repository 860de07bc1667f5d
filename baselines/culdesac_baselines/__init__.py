"""Published algorithms to compare against, and adapters for other libraries and programs."""

# ruff: noqa: E402
from culdesac._core.builds import prefer_avx2

prefer_avx2(__path__)

from culdesac._algorithm import Algorithm, Option
from culdesac._core.kernel import Kernel
from culdesac._stages import modules_with
from culdesac_baselines.cfl import CFLMatch
from culdesac_baselines.daf import DAFMatch
from culdesac_baselines.graphql import GraphQL
from culdesac_baselines.quicksi import QuickSI

__all__ = ["CFL", "DAF", "GRAPHQL", "QUICKSI"]

_OWN_STAGES = ("backtrack", "leaves")
_LEAF_CHECK = Option("leaf_check", True, "check by a matching that the leaves fit, then map them")


def _baseline(
    name: str, kernel: type[Kernel], *stages: str, options: tuple[Option, ...] = ()
) -> Algorithm:
    own = [f"{__name__}.stages.{stage}" for stage in stages if stage in _OWN_STAGES]
    shared = [stage for stage in stages if stage not in _OWN_STAGES]
    modules = (*modules_with("space", "partial", *shared), *own, kernel.__module__)
    return Algorithm(name, kernel, options=options, modules=modules)


QUICKSI = _baseline("quicksi", QuickSI, "quicksi_order", "backtrack")
GRAPHQL = _baseline("graphql", GraphQL, "bipartite", "graphql_filter", "graphql_order", "backtrack")
CFL = _baseline(
    "cfl",
    CFLMatch,
    *("forest", "cfl_filter", "cfl_order", "backtrack", "bipartite", "leaves"),
    options=(_LEAF_CHECK,),
)
DAF = _baseline("daf", DAFMatch, "forest", "daf_filter", "masks", "bipartite", "leaves")
