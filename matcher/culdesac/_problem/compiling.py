"""Turn a query and its constraints into the terms of a problem in one data graph."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from culdesac._algorithm import Where
from culdesac._edges import Ints
from culdesac._errors import InputError
from culdesac._features import FEATURES, accepted
from culdesac._graph import Graph
from culdesac._labels import WILD
from culdesac._problem.needs import JOINED, Asked, Needs, Pair, asked_of_edges, label_lists
from culdesac._problem.relations import Relations, Tables

_MOST_RELATIONS = 65_535
MANY_RELATIONS = (
    64  # In a query with more, one of fewer arcs than vertices gets the compact layout.
)
_NOTHING: Mapping[int, Ints] = {}


class Terms(NamedTuple):
    """What problem.pxd describes, as Python holds it. Data vertices have the index's numbers.

    `relations` leaves out the first. The order in `above` admits one embedding of each copy,
    which has `automorphisms` embeddings in all.
    """

    query: Graph
    has_wildcard: bool = False
    relations: tuple[Tables, ...] = ()
    relation_of: NDArray[np.uint16] | None = None
    only: Mapping[int, Ints] = _NOTHING
    gaps: NDArray[np.uint8] | None = None
    above: Mapping[int, Ints] = _NOTHING
    automorphisms: int = 1


def compile_terms(
    data: Graph, relations: Relations, query: Graph, induced: bool, where: Where | None
) -> Terms:
    """`where` holds positions."""
    query = accepted(data, query, "culdesac", FEATURES)
    if query._is_plain and not (where or data._has_several):
        return Terms(query)
    asked = asked_of_edges(data, query, induced)
    lists: dict[int, Ints] = {}
    for vertex, images in _lists(data, relations, query, asked, where):
        lists[vertex] = np.intersect1d(lists[vertex], images, True) if vertex in lists else images
    gaps = np.zeros((len(query), len(query)), np.uint8) if asked.gaps else None
    if gaps is not None:
        for vertex, other in asked.gaps:
            gaps[vertex, other] = gaps[vertex, vertex] = True
    numbered = _numbered(relations, len(query), {**asked.joins, **asked.gaps})
    return Terms(query, WILD in data._codes_of(query), *numbered, lists, gaps)


def _lists(
    data: Graph, relations: Relations, query: Graph, asked: Asked, where: Where | None
) -> Iterator[tuple[int, Ints]]:
    """Query vertices, each with an ascending list that its image must be on."""
    number = relations.index.number
    if where:
        yield from restricting({at: number[own] for at, own in where.items()}, len(data)).items()
    for vertex, own in label_lists(data, query):
        yield vertex, np.sort(number[own])
    for vertex, test, is_wanted in asked.loops:
        looped = relations.joins.looped(test)
        yield vertex, looped if is_wanted else np.setdiff1d(number, looped)


def restricting(where: Where, size: int) -> dict[int, Ints]:
    """The lists that rule out any of `size` data vertices, each ascending and without repeats."""
    lists = {at: _distinct(images) for at, images in where.items()}
    return {at: images for at, images in lists.items() if len(images) < size}


def _distinct(images: Ints) -> Ints:
    """`np.unique` hashes first, which is several times slower."""
    images = np.sort(images)
    return np.delete(images, np.flatnonzero(images[1:] == images[:-1]))


def _numbered(
    relations: Relations, size: int, needs: Mapping[Pair, Needs]
) -> tuple[tuple[Tables, ...], NDArray[np.uint16] | None]:
    """The relations that the query needs but for the first, and the number of each pair's."""
    if not needs:
        return (), None
    numbers = {JOINED: 0}
    relation_of = np.zeros((size, size), np.uint16)
    for pair, needed in needs.items():
        number = numbers.setdefault(needed, len(numbers))
        if number > _MOST_RELATIONS:
            raise InputError(
                f"the query joins its pairs in over {_MOST_RELATIONS:,} different ways"
            )
        relation_of[pair] = number
    are_many = len(numbers) > MANY_RELATIONS
    return tuple([relations.relation(one, are_many) for one in list(numbers)[1:]]), relation_of
