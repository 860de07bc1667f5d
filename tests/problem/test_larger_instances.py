"""Graphs of several words and queries of up to 80 vertices, where brute force is too slow.

The engine, its threads and the counter check each other, and each embedding is checked by itself.
"""

import random

import numpy as np

from culdesac import ANY
from culdesac._counting.counter import Counter
from culdesac._engine import CULDESAC
from instances import Instance, Sketch, eager_threads
from oracle import embeddings_of

LIMIT = 3000


def larger_instance(rng):
    size, directed = rng.randint(70, 300), rng.random() < 0.6
    kinds = rng.choice([[None], "xy", "xxxxy"])
    ends = (
        rng.choices(range(size), range(size, 0, -1), k=2) for _ in range(size * rng.randint(2, 4))
    )
    edges = [(*pair, rng.choice(kinds)) for pair in ends]
    labels = rng.choices("abcdef"[: rng.choice([1, 2, 6])], k=size)
    for original in rng.sample(range(size), 15):  # Each gets a twin.
        swap = {original: len(labels)}
        edges += [(swap.get(a, a), swap.get(b, b), k) for a, b, k in edges if original in (a, b)]
        labels.append(labels[original])
    images, induced = [rng.choice(edges)[0]], rng.random() < 0.25
    for _ in range(rng.choice([2, 4, 7, 12, 20, 80])):
        near = [v for edge in edges for u, v in (edge[:2], edge[1::-1]) if u == images[-1]]
        near = near if set(near) - set(images) else [b for a, b, _ in edges if a in images]
        images += rng.sample(sorted(set(near) - set(images)), min(1, len(set(near) - set(images))))
    inside = [
        (images.index(a), images.index(b), ANY if rng.random() < 0.3 else kind)
        for a, b, kind in edges
        if a in images and b in images and (induced or rng.random() < 0.95)
    ]
    wild = rng.choice([0, 0.2])
    query = Sketch([ANY if rng.random() < wild else labels[v] for v in images], inside, directed)
    where = {
        vertex: {images[vertex], *rng.sample(range(len(labels)), rng.choice([0, 5, 60]))}
        for vertex in rng.sample(range(len(images)), min(len(images), rng.choice([0, 1, 3])))
    }
    return Instance(Sketch(labels, edges, directed), query, where, induced, True), tuple(images)


def check(seed):
    """Gives whether the search was exhaustive."""
    rng = random.Random(seed)
    instance, planted = larger_instance(rng)
    data, query = instance.data.graph, instance.query.graph
    where = {v: np.array(list(images), np.int32) for v, images in instance.where.items()}
    options = {"layout": rng.choice(["auto", "large"]), "restart_failures": rng.choice([1, 100])}
    engine = CULDESAC.prepare(data, options, induced=instance.induced)
    outcome, found = embeddings_of(engine, query, where=where, limit=LIMIT)
    assert len(set(found)) == len(found) > 0, seed
    pins = {v: {image} & set(instance.allowed(v)) for v, image in enumerate(rng.choice(found))}
    assert Instance(instance.data, instance.query, pins, instance.induced, False).embeddings(), seed
    if outcome.status == "limit":
        return False
    assert planted in found, seed
    with eager_threads(fuel=500):
        _, together = embeddings_of(engine, query, where=where, threads=3)
        counted = Counter(data, instance.induced).run(query, where=where, threads=2, timeout=60)
        _, copies = embeddings_of(engine, query, where=where, unique=True, threads=1 + seed % 2)
    assert (sorted(together), counted.embeddings) == (sorted(found), len(found)), seed
    assert set(copies) <= set(found), seed
    assert len(set(copies)) * engine.compile(query, where, True).automorphisms == len(found), seed
    return True


def test_the_searches_agree(effort):
    assert sum(map(check, range(30 * effort))) > 12 * effort
