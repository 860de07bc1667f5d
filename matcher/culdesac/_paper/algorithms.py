"""Declare the paper's algorithm, its variant without pruning, and its starting point."""

from functools import partial

from culdesac._algorithm import Algorithm, Option
from culdesac._paper.deadend import FILTERS, ORDERS, DeadEnd
from culdesac._paper.naive import Naive
from culdesac._stages import modules_with

_PRUNING = Option("pruning", True, "skip candidates that complete a stored dead-end pattern")
_STAGE_OPTIONS = (
    Option("filter", "cfl", "how candidates are found", choices=tuple(FILTERS)),
    Option("order", "cfl", "how the query's vertices are ordered", choices=tuple(ORDERS)),
)
_NAIVE_MODULES = (
    *modules_with("space", "partial"),
    "culdesac._paper.lookahead",
    "culdesac._paper.naive",
)
_DEADEND_MODULES = (
    *modules_with(
        *("space", "partial", "masks", "forest", "bipartite"),
        *(f"{name}_filter" for name in ("cfl", "graphql", "daf")),
        *(f"{name}_order" for name in ("cfl", "graphql", "quicksi")),
    ),
    "culdesac._paper.lookahead",
    "culdesac._paper.search",
    "culdesac._paper.deadend",
)

DEADEND = Algorithm(
    "deadend", DeadEnd, options=(_PRUNING, *_STAGE_OPTIONS), modules=_DEADEND_MODULES
)
NO_PRUNING = Algorithm(
    "no-pruning", partial(DeadEnd, pruning=False), options=_STAGE_OPTIONS, modules=_DEADEND_MODULES
)
NAIVE = Algorithm("naive", Naive, modules=_NAIVE_MODULES)
