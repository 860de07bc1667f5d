"""Turn a query and its constraints into the terms of a problem in one data graph."""

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from culdesac._algorithm import Where
from culdesac._edges import Ints
from culdesac._errors import InputError
from culdesac._features import FEATURES, accepted
from culdesac._graph import Graph
from culdesac._labels import WILD
from culdesac._problem.catalogue import (
    BACKWARD,
    EITHER,
    FORWARD,
    NOT_BACKWARD,
    NOT_FORWARD,
    Catalogue,
    Tables,
)

Needs = frozenset[tuple[int, int]]

_JOINED: Needs = frozenset([(EITHER, WILD)])
_MOST_RELATIONS = 65_535
_NOTHING: Mapping[int, Ints] = {}


class Terms(NamedTuple):
    """What problem.pxd describes, as Python holds it. Data vertices have the catalogue's numbers.

    `relations` leaves out the first. The order in `above` admits one embedding of each copy,
    which has `automorphisms` embeddings in all.
    """

    query: Graph
    has_wildcard: bool = False
    relations: tuple[Tables, ...] = ()
    relation_of: NDArray[np.uint16] | None = None
    only: Mapping[int, Ints] = _NOTHING
    above: Mapping[int, Ints] = _NOTHING
    automorphisms: int = 1


def compile_terms(
    data: Graph,
    catalogue: Catalogue,
    query: Graph,
    induced: bool,
    where: Where | None,
    unique: bool,
    timeout: float | None,
) -> Terms:
    """`where` holds positions. Finding the automorphisms may raise `SearchTimeout`."""
    asked = query
    query = accepted(data, query, "culdesac", FEATURES)
    if query._is_plain and not where and not unique:
        return Terms(query)
    codes = data._edge_codes_of(query)
    relations, relation_of = _relations(catalogue, query, codes, induced)
    lists = {at: np.unique(catalogue.index.number[images]) for at, images in (where or {}).items()}
    lists = {at: images for at, images in lists.items() if len(images) < len(data)}
    terms = Terms(query, query._has_wildcard, relations, relation_of)
    if unique:
        # Imported late: it matches the query with itself, so it needs the engine.
        from culdesac._problem.symmetry import break_symmetry

        above, automorphisms = break_symmetry(asked, lists, timeout)
        terms = terms._replace(above=above, automorphisms=automorphisms)
    loops: dict[int, list[int]] = {}
    for vertex, code in query._edges.loops.tolist():
        loops.setdefault(vertex, []).append(codes[code])
    for vertex, wanted in loops.items():
        looped = catalogue.looped(wanted)
        lists[vertex] = np.intersect1d(lists[vertex], looped) if vertex in lists else looped
    return terms._replace(only=lists)


def pair_needs(query: Graph, codes: list[int], induced: bool) -> dict[tuple[int, int], Needs]:
    """How the images of each joined pair must be joined; nothing if any edge will do for all."""
    edges = query._edges
    if not (edges.directed or edges.is_labelled):
        return {}
    forward, backward = (FORWARD, BACKWARD) if edges.directed else (EITHER, EITHER)
    labels = [0] * len(edges.ends) if edges.codes is None else edges.codes.tolist()
    needs: dict[tuple[int, int], tuple[tuple[int, int], ...]] = {}
    for (tail, head), label in zip(edges.ends.tolist(), labels, strict=True):
        needs[tail, head] = (*needs.get((tail, head), ()), (forward, codes[label]))
        needs[head, tail] = (*needs.get((head, tail), ()), (backward, codes[label]))
    return {pair: _reduced(listed, induced and edges.directed) for pair, listed in needs.items()}


def _relations(
    catalogue: Catalogue, query: Graph, codes: list[int], induced: bool
) -> tuple[tuple[Tables, ...], NDArray[np.uint16] | None]:
    if not (needs := pair_needs(query, codes, induced)):
        return (), None
    numbers = {_JOINED: 0}
    relation_of = np.zeros((len(query), len(query)), np.uint16)
    for pair, needed in needs.items():
        number = numbers.setdefault(needed, len(numbers))
        if number > _MOST_RELATIONS:
            raise InputError(
                f"the query joins its pairs in over {_MOST_RELATIONS:,} different ways"
            )
        relation_of[pair] = number
    return tuple(map(catalogue.relation, list(numbers)[1:])), relation_of


@lru_cache(maxsize=4096)
def _reduced(needs: tuple[tuple[int, int], ...], forbids_other_arcs: bool) -> Needs:
    """Without a wildcard that a label implies, so that equal relations are built once."""
    ways = {way for way, _ in needs}
    labelled = {way for way, code in needs if code != WILD}
    kept = {(way, code) for way, code in needs if code != WILD or way not in labelled}
    if forbids_other_arcs and len(ways) == 1:
        kept.add((NOT_BACKWARD if FORWARD in ways else NOT_FORWARD, WILD))
    return frozenset(kept)
