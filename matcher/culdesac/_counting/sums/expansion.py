"""Write a query's embeddings as a signed sum of totals (Curticapean, Dell and Marx 2017).

A path a-b-c has as many embeddings as homomorphisms, less those in which a and c collide. Those are
the homomorphisms of its *quotient*, a single edge. In general, each way to merge vertices is a
term, and a group of g merged vertices weighs (-1)^(g-1) (g-1)!.
"""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import combinations

from culdesac._counting import tuning
from culdesac._counting.sums.patterns import (
    LABEL,
    LISTED,
    NEED,
    PIECE,
    SELF_LOOP,
    Arc,
    Factor,
    Pattern,
    Poll,
    components,
    members,
    product,
)
from culdesac._edges import Ints
from culdesac._graph import Graph, joined_pairs
from culdesac._labels import WILD
from culdesac._problem.needs import JOINED, Needs, Pair, asked_of_edges, label_lists

# A term is a product of connected patterns. With a root, the first is that vertex alone.
Terms = Mapping[tuple[Pattern, ...], int]  # with their coefficients
Gaps = tuple[tuple[Arc, Arc], ...]  # for each, the edge that must not be there, in both directions


def pattern_of(
    data: Graph, query: Graph, induced: bool, lists: Mapping[int, Ints]
) -> tuple[Pattern, Gaps]:
    """`query` must have been `accepted`, and `lists` holds sorted positions."""
    codes, asked = data._codes_of(query), asked_of_edges(data, query, induced)
    everywhere = (WILD, 0) if len(data._label_names) == 1 else (WILD,)
    tests: list[set[Factor]] = [
        set() if codes[label] in everywhere else {(LABEL, codes[label])}
        for label in query._label_codes.tolist()
    ]
    for vertex, *loop in asked.loops:
        tests[vertex].add((SELF_LOOP, *loop))
    for vertex, positions in (*lists.items(), *label_lists(data, query)):
        tests[vertex].add((LISTED, positions.tobytes()))

    def arcs(low: int, high: int, needs: Mapping[Pair, Needs]) -> tuple[Arc, Arc]:
        first, second = (
            (*pair, tuple(sorted((NEED, *need) for need in needs.get(pair, JOINED) - JOINED)))
            for pair in [(low, high), (high, low)]
        )
        return first, second

    joined = {(low, high) for low, high in joined_pairs(query).tolist()}
    edges = sorted(arc for pair in joined for arc in arcs(*pair, asked.joins))
    gaps = (
        arcs(*pair, asked.gaps)
        for pair in combinations(range(len(query)), 2)
        if pair in asked.gaps or (induced and pair not in joined)
    )
    return Pattern(tuple(tuple(sorted(some)) for some in tests), tuple(edges)), tuple(gaps)


def term_count(pattern: Pattern, gaps: Gaps) -> float:
    """About how many terms `expand` looks at."""
    ways = [1.0]  # by number of groups
    for vertex, rivals in enumerate(_earlier_rivals(pattern)):
        share = rivals.bit_count() / max(vertex, 1)
        joining = [count * groups * share for groups, count in enumerate(ways)]
        ways = [sum(both) for both in zip([*joining, 0], [0, *ways], strict=True)]
    # Isomorphic supergraphs are expanded once, and denser ones have fewer quotients.
    return sum(ways) + (math.sqrt(sum(ways)) * 2.0 ** len(gaps) if gaps else 0)


def rooted(pattern: Pattern, gaps: Gaps, root: int) -> tuple[Pattern, Gaps]:
    """With the numbers of `root` and of the first vertex exchanged."""
    names = list(range(len(pattern.vertices)))
    names[0], names[root] = root, 0
    moved = (((names[a], names[b], f), (names[b], names[a], g)) for (a, b, f), (*_, g) in gaps)
    return pattern.renamed(names), tuple(moved)


def expand(pattern: Pattern, gaps: Gaps, roots: int, folds: bool, poll: Poll) -> Terms:
    """With one of `roots`, the sum is for each image of the first vertex."""
    if not pattern.vertices:
        return {(): 1}
    if pattern.is_uniform_clique():
        return {(Pattern((((PIECE, pattern, False),),), ()) if roots else pattern,): 1}
    quotients: Counter[Pattern] = Counter()
    for graph, sign in (_supergraphs(pattern, gaps, roots, poll) if gaps else {pattern: 1}).items():
        for names, weight in _partitions(_earlier_rivals(graph), [], []):
            poll(tuning.QUOTIENT_STEPS)
            quotients[_quotient(graph, tuple(names), roots)] += sign * weight
    terms: Counter[tuple[Pattern, ...]] = Counter()
    for quotient, coefficient in quotients.items():
        if coefficient:
            poll(tuning.QUOTIENT_STEPS)
            terms[_term(quotient, roots, folds)] += coefficient
    return {term: coefficient for term, coefficient in terms.items() if coefficient}


@lru_cache(maxsize=4096)
def _quotient(pattern: Pattern, names: tuple[int, ...], roots: int) -> Pattern:
    return pattern.renamed(names).canonical(roots)


@lru_cache(maxsize=4096)
def _term(pattern: Pattern, roots: int, folds: bool) -> tuple[Pattern, ...]:
    masks = components(pattern.neighbours(), pattern.everyone)
    parts = [pattern.kept(mask, roots & mask) for mask in masks]
    if folds:
        parts = [_folded(part, roots & mask) for part, mask in zip(parts, masks, strict=True)]
    if roots and (first := parts[0]).arcs:
        parts[0] = Pattern((product(first.vertices[0], ((PIECE, first.piece([0]), False),)),), ())
    return (*parts[:roots], *sorted(parts[roots:]))


def _folded(pattern: Pattern, roots: int) -> Pattern:
    """Turn what hangs from one vertex or one edge into a factor there, smallest piece first.

    A house becomes a 4-cycle with the number of triangles on one edge. A root stays.
    """
    around = pattern.neighbours()
    cuts = [(v,) for v in range(len(around))] + [(a, b) for a, b, _ in pattern.arcs if a < b]
    options = [
        (body.bit_count(), len(cut), cut, body)
        for cut in cuts
        if len(bodies := components(around, pattern.everyone & ~sum(1 << v for v in cut))) > 1
        for body in bodies
        if not body & roots
    ]
    if not options:
        return pattern
    *_, cut, least = min(options)
    vertices, arcs, folded = list(pattern.vertices), pattern.arcs, 0
    for *_, other, body in options:  # Its like go with it, and cost nothing more.
        if other != cut or (piece := pattern.piece(cut, body)) != pattern.piece(cut, least):
            continue
        folded |= body
        if len(cut) == 1:
            vertices[cut[0]] = product(vertices[cut[0]], ((PIECE, piece, False),))
            continue
        pieces = {cut: piece, cut[::-1]: pattern.piece(cut[::-1], body)}
        first = min(pieces.values())
        added = {ends: ((PIECE, first, one != first),) for ends, one in pieces.items()}
        arcs = tuple((a, b, product(old, added.get((a, b), ()))) for a, b, old in arcs)
    return _folded(Pattern(tuple(vertices), arcs).kept(~folded, roots), roots)


def _supergraphs(pattern: Pattern, gaps: Gaps, roots: int, poll: Poll) -> Counter[Pattern]:
    """A pair that must not be joined is any pair, less one that is joined."""
    found: Counter[Pattern] = Counter()
    for chosen in range(1 << len(gaps)):
        poll(tuning.QUOTIENT_STEPS)
        added = [arc for at in members(chosen) for arc in gaps[at]]
        graph = pattern._replace(arcs=tuple(sorted([*pattern.arcs, *added])))
        found[graph.canonical(roots)] += (-1) ** chosen.bit_count()
    return found


def _earlier_rivals(pattern: Pattern) -> list[int]:
    """For each vertex, the earlier ones that it could collide with."""
    around = pattern.neighbours()
    labels = [{one for one in factors if one[0] == LABEL} for factors in pattern.vertices]
    return [
        sum(1 << other for other in range(vertex) if len(label | labels[other]) < 2)
        & ~around[vertex]
        for vertex, label in enumerate(labels)
    ]


def _partitions(
    rivals: list[int], names: list[int], groups: list[int]
) -> Iterator[tuple[list[int], int]]:
    """Each way to go on grouping rivals, as the group of each vertex, with its weight."""
    vertex = len(names)
    if vertex == len(rivals):
        sizes = [group.bit_count() - 1 for group in groups]
        yield names, (-1) ** sum(sizes) * math.prod(map(math.factorial, sizes))
        return
    for name, group in enumerate([*groups, 0]):
        if not group & ~rivals[vertex]:
            grown = [*groups[:name], group | 1 << vertex, *groups[name + 1 :]]
            yield from _partitions(rivals, [*names, name], grown)
