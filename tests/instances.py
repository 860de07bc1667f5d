"""Random instances with every feature at once, and their answers straight from the definition.

`python tests/instances.py FIRST LAST` checks the seeds in that range.
"""

import math
import random
import sys
import warnings
from collections import Counter as Tally
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache
from itertools import permutations, product, repeat
from unittest.mock import patch

import numpy as np

import culdesac
from culdesac import ANY, AnyOf, Graph, NoneOf
from culdesac._conditions import with_conditions
from culdesac._core.kernel import set_pace
from culdesac._counting import tuning
from culdesac._counting.counter import Counter
from culdesac._counting.options import COUNTER_SWITCHES, SUMS_SWITCHES
from culdesac._counting.sampling import preparing
from culdesac._counting.sums import planning, summing, totals
from culdesac._engine import CULDESAC, OPTIONS, team
from culdesac._request import Request

SWITCHES = [option.name for option in OPTIONS if isinstance(option.default, bool)]
MOST_EMBEDDINGS = 1500
MOST_TERMS = 60
PRIMES = 3, 7, 2**61 - 1


def matches(wanted, label):
    """Whether a query's label matches one of the data graph."""
    if isinstance(wanted, AnyOf | NoneOf):
        return any(matches(one, label) for one in wanted) == isinstance(wanted, AnyOf)
    if isinstance(wanted, set):
        return all(matches(one, label) for one in wanted)
    return wanted in (ANY, label) or (isinstance(label, set) and wanted in label)


@dataclass
class Sketch:
    """A graph as plain lists. An edge is (tail, head, label), and may be a loop."""

    labels: list
    edges: list
    directed: bool

    @cached_property
    def graph(self):
        pairs, kinds = [edge[:2] for edge in self.edges], [edge[2] for edge in self.edges]
        return Graph(pairs, dict(enumerate(self.labels)), self.directed, kinds)

    def rows(self, directed):
        """{(tail, head): places in `edges`}, in both directions unless `directed`."""
        found = {}
        for row, (tail, head, _) in enumerate(self.edges):
            for pair in [(tail, head)] if directed else [(tail, head), (head, tail)]:
                found.setdefault(pair, []).append(row)
        return found

    def joins(self, directed):
        """The same with their labels."""
        labels = [ANY if label is None else label for *_, label in self.edges]
        return {pair: {labels[row] for row in own} for pair, own in self.rows(directed).items()}


@dataclass
class Instance:
    data: Sketch
    query: Sketch
    where: dict
    induced: bool
    unique: bool
    where_edges: dict = field(default_factory=dict)
    forbid: list = field(default_factory=list)

    def both_ways(self, pairs):
        return {way: pair for pair in pairs for way in (pair, pair[:: self.query.directed or -1])}

    def masks(self):
        return {way: self.where_edges[at] for way, at in self.both_ways(self.where_edges).items()}

    def embeddings(self):
        """All of them, symmetric copies too; None if there are too many to be quick."""
        have, need = self.data.rows(self.query.directed), self.query.joins(self.query.directed)
        masks, forbidden = self.masks(), self.both_ways(self.forbid)

        def fits(pair, images):
            if pair in need:
                rows = [
                    row for row in have.get(images, ()) if pair not in masks or masks[pair][row]
                ]
                labels = [self.data.edges[row][2] for row in rows]
                return all(any(matches(one, label) for label in labels) for one in need[pair])
            is_gap = pair in forbidden or (self.induced and pair[0] != pair[1])
            return not (is_gap and images in have)

        @cache
        def beside(old, image, new):
            """The images that `new` may take while `old` has `image`."""
            others = set(range(len(self.data.labels))) - {image}
            return {
                v for v in others if fits((old, new), (image, v)) and fits((new, old), (v, image))
            }

        partials = [()]
        for new, label in enumerate(self.query.labels):
            labelled = (v for v in self.allowed(new) if matches(label, self.data.labels[v]))
            allowed = {v for v in labelled if fits((new, new), (v, v))}
            partials = [
                (*partial, image)
                for partial in partials
                for image in allowed.intersection(*map(beside, range(new), partial, repeat(new)))
            ]
            if len(partials) > MOST_EMBEDDINGS:
                return None
        return partials

    def allowed(self, vertex):
        return sorted(self.where.get(vertex, range(len(self.data.labels))))

    def automorphisms(self):
        joins, size = self.query.joins(self.query.directed), len(self.query.labels)
        for pair, mask in self.masks().items():
            joins[pair] |= set() if all(mask) else {tuple(mask)}
        gaps = (
            pair for pair in self.both_ways(self.forbid) if pair[0] == pair[1] or not self.induced
        )
        joins |= dict.fromkeys(gaps, "forbidden")
        traits = [(label, self.allowed(v)) for v, label in enumerate(self.query.labels)]
        return [
            to
            for to in permutations(range(size))
            if all(traits[v] == traits[to[v]] for v in range(size))
            and all(joins.get((to[a], to[b])) == labels for (a, b), labels in joins.items())
        ]


@lru_cache(maxsize=1)
def random_data(seed):
    """A blow-up of a small graph, so that it has twins, with a few edges that spoil some."""
    rng = random.Random(f"data {seed}")
    directed, kinds = rng.random() < 0.5, rng.choice([[None], ["x"], "xy", "xxxyz", ["x", None]])
    core, most = rng.choice([(4, 4), (6, 2), (9, 1), (12, 1)])
    origin = [v for v in range(rng.randint(2, core)) for _ in range(rng.randint(1, most))]
    labels = rng.choices("abc"[: rng.choice([1, 1, 2, 3])], k=core)
    density = rng.uniform(0.1, 0.45) if rng.random() < 0.8 else 0.8
    between = [
        (a, b, kind)
        for a, b in product(range(core), repeat=2)
        for kind in [rng.choice(kinds) for _ in range(rng.choice([1, 1, 2]))]
        if rng.random() < density
    ]
    pairs = list(permutations(range(len(origin)), 2))
    edges = [(u, v, k) for a, b, k in between for u, v in pairs if (origin[u], origin[v]) == (a, b)]
    edges += [(*rng.choice(pairs), rng.choice(kinds)) for _ in range(rng.choice([0, 0, 1, 3]))]
    share = rng.choice([0, 0, 0.3, 0.8])
    edges += [(v, v, rng.choice(kinds)) for v in range(len(origin)) if rng.random() < share]
    rng.shuffle(edges)
    return Sketch([labels[v] for v in origin], edges, directed)


def random_instance(seed):
    """Most queries are cut from the data graph, and then loosened or spoilt."""
    rng = random.Random(seed)
    data = random_data(seed // 5)
    size, induced = min(rng.randint(1, 6), len(data.labels)), rng.random() < 0.3
    images = rng.sample(range(len(data.labels)), size)
    keep = 1 if induced and rng.random() < 0.7 else rng.uniform(0.2, 1)
    wild_edges, wild_vertices = rng.choice([0, 0.3, 1]), rng.choice([0, 0, 0.3])
    keeps_loops = rng.random() < 0.5
    edges = [
        (images.index(tail), images.index(head), ANY if rng.random() < wild_edges else label)
        for tail, head, label in data.edges
        if tail in images
        and head in images
        and rng.random() < keep
        and (keeps_loops or tail != head)
    ]
    if rng.random() < 0.3:
        edges.append((rng.randrange(size), rng.randrange(size), rng.choice([ANY, "x", "y"])))
    labels = [ANY if rng.random() < wild_vertices else data.labels[v] for v in images]
    where, everyone = {}, range(len(data.labels))
    for vertex in rng.sample(range(size), min(size, rng.choice([0, 0, 1, 2, 3]))):
        fresh = {images[vertex], *rng.sample(everyone, rng.choice([0, 1, len(everyone) // 2]))}
        where[vertex] = rng.choice([fresh, fresh, *where.values()])
    query = Sketch(labels, edges, data.directed and rng.random() < 0.75)
    return Instance(data, query, where, induced, rng.random() < 0.35)


def with_attributes(instance, rng):
    """Add choices and sets of labels, masks of edges, and forbidden pairs. Some come in copies."""
    data, query = instance.data, instance.query
    if rng.random() < 0.3:
        extra = {label: set(rng.sample("abc", rng.randint(0, 2))) for label in "abc"}
        labels = [{own} | extra[own] if rng.random() < 0.8 else own for own in data.labels]
        data = replace(data, labels=labels)
    share = rng.choice([0, 0.4, 1])

    def choices(letters):
        first, second = rng.sample(letters, 2)
        return [AnyOf(first, second), AnyOf(first, second), NoneOf(first), AnyOf(*letters)]

    of_vertices, of_edges = [*choices("abc"), {rng.choice("abc"), "a"}], choices("xyz")
    of_vertices, of_edges = rng.sample(of_vertices, 2), rng.sample(of_edges, 2)
    labels = [rng.choice(of_vertices) if rng.random() < share else own for own in query.labels]
    share = rng.choice([0, 0, 0.4, 1])
    edges = [(*e[:2], rng.choice(of_edges)) if rng.random() < share else e for e in query.edges]
    query = Sketch(labels, edges, query.directed)
    joined, share = query.joins(query.directed), rng.choice([0, 0.3, 1])
    some = [[rng.random() < 0.8 for _ in data.edges] for _ in range(2)]
    pairs = [
        pair
        for pair in product(range(len(labels)), repeat=2)
        if query.directed or pair[0] <= pair[1]
    ]
    masks = {pair: rng.choice(some) for pair in pairs if pair in joined and rng.random() < share}
    share = rng.choice([0, 0.1, 0.3, 0.6])
    forbid = [
        p for p in pairs if p not in joined and rng.random() < share / (1 + 3 * (p[0] == p[1]))
    ]
    return replace(instance, data=data, query=query, where_edges=masks, forbid=forbid)


def check(seed):
    """Compare the engine, the counter, the sums and `count` with brute force. Gives the copies."""
    instance, rng = random_instance(seed), random.Random(~seed)
    if seed % 3 == 0:
        instance = with_attributes(instance, rng)
    if (expected := instance.embeddings()) is None:
        return None
    data, plain = instance.data.graph, instance.query.graph
    query = with_conditions(data, plain, instance.where_edges, instance.forbid, instance.induced)
    group = instance.automorphisms() if instance.unique else [range(len(query))]
    options = {name: rng.random() < 0.85 for name in SWITCHES} | {
        "layout": rng.choice(["auto", "large"]),
        "instructions": rng.choice(["auto", "portable"]),
        "restart_failures": rng.choice([1, 1, 2, 100]),
        "seed": seed,
    }
    where = {v: np.array(list(images), np.int32) for v, images in instance.where.items()}
    threads, found = rng.choice([1, 1, 1, 1, 1, 2, 3, 4]), []
    engine = CULDESAC.prepare(data, options, induced=instance.induced)
    if threads == 1 and not instance.unique:
        engine.expect(expected)
    terms = {"where": where, "unique": instance.unique, "threads": threads}
    outcome = engine.run(query, sink=lambda rows: found.extend(rows.tolist()), **terms)

    def copy_of(images):
        return min(tuple(images[v] for v in to) for to in group)

    copies = len(expected) // len(group)
    assert (outcome.status, outcome.embeddings, len(found)) == ("complete", copies, copies), seed
    assert set(map(tuple, found)) <= set(expected), seed
    assert len(set(map(copy_of, found))) == copies, seed
    without = [name for name in COUNTER_SWITCHES if rng.random() < 0.1]
    counter = Counter(data, instance.induced, without, as_large=rng.random() < 0.5)
    assert counter.run(query, where=where, threads=threads).embeddings == len(expected), seed
    total = summed(data, query, instance.induced, where, threads, rng) if seed % 4 == 1 else None
    assert total in (None, len(expected)), seed
    if seed % 4 == 0:
        limit = rng.randint(0, copies + 1)
        terms |= {"where": instance.where, "induced": instance.induced, "limit": limit}
        terms |= {"where_edges": instance.where_edges, "forbid": instance.forbid}
        assert culdesac.count(data, plain, **terms) == min(limit, copies), seed
    if seed % 4 == 2:
        at = rng.randrange(len(query))
        by_vertex = [sum(row[at] == v for row in expected) for v in range(len(data))]
        counter.count(counter.compile(query, where), None, None, threads, at)
        assert counter.by_vertex().tolist() == by_vertex, seed
        total = summed(data, query, instance.induced, where, threads, rng, at)
        assert total is None or total.tolist() == by_vertex, seed
        terms |= {"where": instance.where, "induced": instance.induced, "at": at}
        terms |= {"where_edges": instance.where_edges, "forbid": instance.forbid}
        fixing = sum(to[at] == at for to in group)
        assert (culdesac.count_by_vertex(data, plain, **terms) * fixing).tolist() == by_vertex, seed
    if seed % 4 == 3:
        check_sampler(data, query, Request(instance.induced, where=where), expected, seed)
    return copies


def check_sampler(data, query, request, expected, seed):
    """A beam that is wide enough is exact, and every row that is drawn is an embedding."""
    with patch.object(preparing, "_LARGE", 100 * (seed % 8 == 3)):
        samplers = preparing.Samplers(data, query, request)
    if (bound := samplers.prepare(np.random.default_rng(seed))) == -math.inf:
        assert not expected, seed
        return
    found, is_whole = samplers.all[0].beam(20_000)
    assert not is_whole or round(math.exp(found)) == len(expected) < math.exp(bound) + 0.5, seed
    assert set(map(tuple, samplers.all[0].draw(50, 500).tolist())) <= set(expected), seed


def summed(data, query, induced, where, threads, rng, at=None):
    """The count by sums, under a random plan and moduli so small that it needs several; or None."""

    def any_step(step):
        return rng.random()

    without = frozenset(name for name in SUMS_SWITCHES if rng.random() < 0.2)
    with (
        patch.object(planning, "_cost", rng.choice([planning._cost, any_step])),
        patch.object(planning, "cost_of", rng.choice([planning.cost_of, any_step])),
        patch.object(totals, "moduli", rng.choice([totals.moduli, lambda: iter(PRIMES)])),
        patch.multiple(
            tuning,
            MOST_TERMS=MOST_TERMS,
            WORTH_ORDERING=0 if len(query) < 6 else 1e9,
            MOST_APEXES=rng.choice([0, 1e9, 1e9]),
            WORTH_THREADS=rng.choice([0, 1e9, 1e9]),
        ),
    ):
        lists = {vertex: np.unique(images) for vertex, images in where.items()}
        without |= rng.choice([set(), {"reuse"}])
        whole = summing.Sum(data, query, induced, lists, without, at)
        if whole.refusal:
            return None
        whole.plan(lambda _: None)
        return whole.total(threads)


@contextmanager
def eager_threads(fuel=3):
    """Make even tiny searches start their threads, and split half of their shares again."""
    take = team._Team._take

    def take_and_ask(self, engine):
        if (share := take(self, engine)) and share.serial % 2 == 0:
            engine.wanted = True
        return share

    pace = set_pace(fuel, 0, 0)
    try:
        with (
            patch.multiple(team, SOLO_STEPS=0, REPORT_STEPS=0),
            patch.object(team._Team, "_take", take_and_ask),
        ):
            yield
    finally:
        set_pace(*pace)


def check_all(seeds):
    """How many of the instances had embeddings, had none, and were too large to check."""
    with warnings.catch_warnings(action="ignore", category=culdesac.InputWarning), eager_threads():
        found = map(check, seeds)
        return Tally("skipped" if n is None else "some" if n else "none" for n in found)


if __name__ == "__main__":
    print(check_all(range(*map(int, sys.argv[1:]))))
