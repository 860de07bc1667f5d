"""Place the components of a query side by side, or show that they do not fit.

A search would try like components in every order. Here each is matched alone, and what is left is
to choose copies that do not clash.
"""

from collections import Counter
from collections.abc import Callable, Generator, Iterator
from typing import NamedTuple

import numpy as np

from culdesac._edges import Edges, Ints
from culdesac._engine.packing import Packing
from culdesac._graph import Graph, joined_pairs
from culdesac._problem.compiling import Terms

_MOST_CELLS = 1 << 20  # A component whose embeddings have more images is left out,
_MOST_CLAIMS = 1 << 17  # and so is one that would take all copies past so many claims.
_LARGEST_SINGLE = 8  # So is a larger one than this, if no other has its size.
_STEPS_PER_CELL = 100
_FIRST_TRY = 1 << 19  # in steps


class _Component(NamedTuple):
    vertices: Ints
    embeddings: Ints  # one for each set of images, in the order of those sets


def place_components(
    data: Graph, terms: Terms, induced: bool, embed: Callable[[Terms, int, int], Ints | None]
) -> Generator[int, None, Ints | None]:
    """Yield the steps as they are taken. Return a position or -1 for each vertex, or else None.

    `embed` gives a component's embeddings up to a limit, or None after so many steps. Gaps between
    components count only in induced mode, so the positions are a hint and no more.
    """
    images = np.full(len(terms.query), -1, np.int32)
    kinds: dict[bytes, list[_Component]] = {}
    known: dict[object, tuple[bytes, Ints] | None] = {}
    components = list(_components(terms.query))
    sizes = Counter(map(len, components))
    for vertices in components if components[1:] else ():
        if len(vertices) > _LARGEST_SINGLE and sizes[len(vertices)] == 1:
            continue
        if (key := _key(own := _restricted(terms, vertices))) not in known:
            most, steps = _MOST_CELLS // len(vertices), _FIRST_TRY
            while (rows := embed(own, most, steps)) is None:
                steps *= 2  # All of them can be far harder to find than one of the whole query.
                yield 0
            if not len(rows):
                return None
            yield _STEPS_PER_CELL * rows.size
            known[key] = None if len(rows) == most else _one_for_each_set(rows)
        if found := known[key]:
            kinds.setdefault(found[0], []).append(_Component(vertices, found[1]))
    packed, claims, room = [], [], _MOST_CLAIMS
    for kind in sorted(kinds.values(), key=lambda kind: kind[0].embeddings.size):
        if (own_claims := _claims(data, kind[0].embeddings, induced, room)) is not None:
            packed.append(kind)
            claims.append(own_claims)
            room -= len(own_claims)
    if packed:
        if (chosen := (yield from Packing(claims, list(map(len, packed))).solved())) is None:
            return None
        for kind, copies in zip(packed, chosen, strict=True):
            for component, copy in zip(kind, copies, strict=True):
                images[component.vertices] = component.embeddings[copy]
    return images


def _components(query: Graph) -> Iterator[Ints]:
    pairs, leaders = joined_pairs(query), np.arange(len(query))
    while (apart := leaders[pairs[:, 0]] != leaders[pairs[:, 1]]).any():
        ends = np.sort(leaders[pairs[apart]])
        leaders[ends[:, 1]] = ends[:, 0]
        while (leaders != leaders[leaders]).any():
            leaders = leaders[leaders]
    return (np.flatnonzero(leaders == one).astype(np.int32) for one in np.unique(leaders))


def _restricted(terms: Terms, vertices: Ints) -> Terms:
    """The relations say all about the edges, so its query has only the joined pairs."""
    query, among = terms.query, np.ix_(vertices, vertices)
    pairs = joined_pairs(query)
    pairs = vertices.searchsorted(pairs[np.isin(pairs[:, 0], vertices)]).astype(np.int32)
    labels = query._label_names, query._label_codes[vertices]
    return terms._replace(
        query=query._with(vertices=range(len(vertices)), labels=labels, edges=Edges(pairs)),
        relation_of=None if terms.relation_of is None else terms.relation_of[among],
        only={at: terms.only[v] for at, v in enumerate(vertices.tolist()) if v in terms.only},
        gaps=None if terms.gaps is None else terms.gaps[among],
        above={},
    )


def _key(terms: Terms) -> object:
    arrays = terms.query._label_codes, terms.query.edges, terms.relation_of, terms.gaps
    return *terms.only, *(
        one.tobytes() for one in (*arrays, *terms.only.values()) if one is not None
    )


def _one_for_each_set(rows: Ints) -> tuple[bytes, Ints]:
    sets, first = np.unique(np.sort(rows), axis=0, return_index=True)
    return repr(sets.shape).encode() + sets.tobytes(), rows[first]


def _claims(data: Graph, embeddings: Ints, induced: bool, most: int) -> Ints | None:
    """Pairs of a copy and what it claims: its vertices, and if induced all their edges."""
    copies, places = np.divmod(np.arange(embeddings.size), embeddings.shape[1])
    claims = np.column_stack([copies, images := embeddings[copies, places]])
    if induced and len(claims) <= most:
        ends = joined_pairs(data).ravel()
        arcs = np.flatnonzero(np.isin(ends, images))
        arcs = arcs[ends[arcs].argsort()]
        start, end = (ends[arcs].searchsorted(images, side) for side in ("left", "right"))
        if (total := (sizes := end - start).sum()) > most:
            return None
        edges = arcs[np.arange(total) + np.repeat(end - sizes.cumsum(), sizes)] // 2
        more = np.column_stack([np.repeat(copies, sizes), len(data) + edges])
        claims = np.unique(np.concatenate([claims, more]), axis=0)
    return claims if len(claims) <= most else None
