"""The graph generators of NetworkX and igraph. A config can call these and nothing else."""

import random
import re
from collections.abc import Callable, Mapping
from importlib import import_module
from inspect import Parameter, signature
from types import ModuleType
from typing import Any, cast

import numpy as np

from culdesac import Graph, InputError

LIBRARIES = ("networkx", "igraph")
# Named one by one, since the other constructors of `igraph.Graph` read files, and even pickles.
_OF_IGRAPH = (
    *("Asymmetric_Preference", "Barabasi", "Chung_Lu", "De_Bruijn", "Degree_Sequence"),
    *("Erdos_Renyi", "Establishment", "Famous", "Forest_Fire", "Full", "Full_Bipartite"),
    *("Full_Citation", "GRG", "Growing_Random", "Hexagonal_Lattice", "Hypercube", "K_Regular"),
    *("Kautz", "LCF", "Lattice", "Preference", "Random_Bipartite", "Recent_Degree", "Ring", "SBM"),
    *("Star", "Static_Fitness", "Static_Power_Law", "Tree", "Tree_Game", "Triangular_Lattice"),
    "Watts_Strogatz",
)
_GIVES_NO_GRAPH = re.compile(r"^is_|_sequence$|_trees$|_g$")  # in `networkx.generators`
_NOT_OPTIONS = ("seed", "create_using", "backend")
_TAKES_EITHER = {"igraph.Erdos_Renyi": ("p", "m")}  # Its signature asks for both.


def library(name: str) -> ModuleType:
    """One of `LIBRARIES`."""
    try:
        return import_module(name)
    except ImportError:
        raise InputError(f"{name} is not installed; get it with: pip install {name}") from None


def generators(library_name: str) -> dict[str, Callable[..., Any]]:
    """Those of one of `LIBRARIES`, by names such as "networkx.path_graph"."""
    module = library(library_name)
    if library_name == "igraph":
        found = {n: getattr(module.Graph, n) for n in _OF_IGRAPH if hasattr(module.Graph, n)}
    else:
        found = {
            name: one
            for name, one in sorted(vars(module.generators).items())
            if getattr(one, "__module__", "").startswith("networkx.generators.")
            and not _GIVES_NO_GRAPH.search(name)
            and "G" not in signature(one).parameters
        }
    return {f"{library_name}.{name}": one for name, one in found.items()}


def options_of(name: str) -> dict[str, bool]:
    """Each option of a generator, and whether it must be given."""
    return {
        one.name: one.default is Parameter.empty and one.name not in _TAKES_EITHER.get(name, ())
        for one in signature(_generator(name)).parameters.values()
        if one.kind not in (one.VAR_POSITIONAL, one.VAR_KEYWORD) and one.name not in _NOT_OPTIONS
    }


def generate(name: str, options: Mapping[str, Any], seed: int) -> Graph:
    """The generator's graph, without labels, loops or repeated edges."""
    generator = _generator(name)
    try:
        if name.startswith("igraph."):
            library("igraph").set_random_number_generator(random.Random(seed))
            made = generator(**options)
            size, pairs = made.vcount(), made.get_edgelist()
        else:
            seeded = {"seed": seed} if "seed" in signature(generator).parameters else {}
            made = generator(**options, **seeded)
            place = {vertex: at for at, vertex in enumerate(made)}
            size, pairs = len(place), [(place[tail], place[head]) for tail, head in made.edges()]
    except Exception as error:  # Each generator refuses values in its own way.
        given = ", ".join(f"{option}={value!r}" for option, value in options.items())
        raise InputError(f"{name}({given}) failed: {error}") from None
    ends = np.array(pairs, np.int32).reshape(-1, 2)
    ends = ends[ends[:, 0] != ends[:, 1]]
    return Graph(cast(Any, ends), None, made.is_directed(), vertices=range(size))


def _generator(name: str) -> Callable[..., Any]:
    return generators(name.partition(".")[0])[name]
