"""Ordinary edge tables and matrices, changed at random in the ways that people change them."""

import csv
import io
import random
from typing import NamedTuple

import networkx as nx

WORDS = "ash birch cedar elm fir hazel larch maple oak pine rowan yew alder beech holly".split()  # noqa: SIM905
NAMES = [
    str,
    lambda v: str(v + 1),
    lambda v: str(1000 + 37 * v),
    lambda v: f"GENE{v}",
    lambda v: f"{WORDS[v % 15]}{'s' * (v // 15)}",
    lambda v: f"{v + 1}-{WORDS[v % 15]} tree",
]
HEADINGS = [
    ["source", "target"],
    ["From", "To"],
    ["Gene A", "Gene B"],
    ["node1", "node2"],
    ["pre", "post"],
    ["Sender", "Receiver"],
]
COLUMNS = {
    "weight": lambda rng: rng.randint(1, 5),
    "score": lambda rng: round(rng.random(), 3),
    "year": lambda rng: rng.randint(1990, 2020),
    "date": lambda rng: f"2020-0{rng.randint(1, 9)}-1{rng.randint(0, 9)}",
    "type": lambda rng: rng.choice(["binds", "inhibits"]),
    "note": lambda rng: rng.choice(["", "seen twice", "-", "weak, but real"]),
}


class Changed(NamedTuple):
    graph: nx.Graph
    text: str
    delimiter: str
    changes: list
    has_both_names: bool  # above the columns and beside the rows


def changed(make, seed):
    """`make` is `edge_table` or `matrix`."""
    rng, changes = random.Random(seed), []

    def maybe(change, chance=0.15):
        changes.extend([change] * (rng.random() < chance))
        return change in changes

    size = rng.choice([5, 6, 8, 12, 25])
    graph = nx.gnm_random_graph(size, rng.randint(size, 2 * size - 2), rng)
    graph = nx.relabel_nodes(graph, rng.choice(NAMES))
    rows, has_both_names = make(graph, rng, maybe)
    if maybe("a title"):
        rows[:0] = [[rng.choice(["Contacts", "Table S2. Links found"])], *[[]] * rng.randrange(2)]
    if maybe("an empty first column", 0.05):
        rows = [["", *row] for row in rows]
    if maybe("a footnote", 0.05):
        rows += [[], ["Collected in May"]]
    if maybe("rows padded by a spreadsheet"):
        rows = [[*row, *[""] * (max(map(len, rows)) - len(row))] for row in rows]
    quoting = csv.QUOTE_ALL if maybe("quotes") else csv.QUOTE_MINIMAL
    delimiter = rng.choice(",,\t\t;" + " " * all("" not in row for row in rows))
    if quoting != csv.QUOTE_ALL and delimiter != " " and maybe("spaces after delimiters", 0.1):
        rows = [
            [f" {c}" if at and "," not in str(c) else c for at, c in enumerate(r)] for r in rows
        ]
    csv.writer(text := io.StringIO(), delimiter=delimiter, quoting=quoting).writerows(rows)
    return Changed(graph, text.getvalue(), delimiter, changes, has_both_names)


def edge_table(graph, rng, maybe):
    rows = [list(edge) for edge in graph.edges]
    if maybe("both directions"):
        rows += [row[::-1] for row in rows]
    if maybe("shuffled rows", 0.5):
        rng.shuffle(rows)
    if maybe("transposed", 0.05):
        return [list(column) for column in zip(*rows, strict=True)], False
    rows.insert(0, list(rng.choice(HEADINGS)))
    has_header = not maybe("no header", 0.35)

    def add(at, heading, value):
        for number, row in enumerate(rows):
            row.insert(at, value(number, row) if number else heading)

    if maybe("a class for each end", 0.1):
        classes = {name: rng.choice(["kinase", "cyclin", "ligase"]) for name in graph}
        add(2, "class of second", lambda _, row: classes[row[1]])
        add(rng.choice([1, 2]), "class of first", lambda _, row: classes[row[0]])
    for heading, value in COLUMNS.items():
        if maybe(f"a column {heading}"):
            # Without a header, nothing tells small weights in front from numbered vertices.
            is_last = heading == "weight" and not has_header
            add(
                rng.choice([0, 1, 99, 99, 99, 99]) + 99 * is_last,
                heading,
                lambda *_, value=value: value(rng),
            )
    for number in range(8 * maybe("many scores", 0.05)):
        add(99, f"test {number}", lambda *_: COLUMNS["score"](rng))
    if maybe("row numbers"):
        first = rng.randrange(2)
        add(0, rng.choice(["", "id", "nr"]), lambda number, _: number - first)
    if not has_header:
        del rows[0]
    elif maybe("the header again", 0.05):
        rows.insert(len(rows) // 2, rows[0])
    return rows, False


def matrix(graph, rng, maybe):
    weight = rng.choice(
        [lambda _: 1, lambda _: 1, COLUMNS["weight"], lambda r: r.randint(1, 99) / 8]
    )
    weights = {frozenset(edge): weight(rng) for edge in graph.edges}
    has_top, has_left = rng.choice([(1, 1), (1, 1), (1, 1), (1, 0), (0, 1), (0, 0)])
    left, top = list(graph), list(graph)
    if has_top and has_left and maybe("shuffled columns"):
        rng.shuffle(top)
    rows = [[weights.get(frozenset((a, b)), 0) for b in top] for a in left]
    if maybe("one triangle"):
        rows = [
            [w * (a < b) for b, w in zip(top, r, strict=True)]
            for a, r in zip(left, rows, strict=True)
        ]
    if maybe("a column of totals", 0.25):
        rows, top = [[*row, sum(row)] for row in rows], [*top, rng.choice(["Total", "strength"])]
    if maybe("a row of totals", 0.2):
        rows, left = [*rows, list(map(sum, zip(*rows, strict=True)))], [*left, "Total"]
    if maybe("blanks for zeros", 0.1):
        rows = [[value or "" for value in row] for row in rows]
    if has_top and has_left and maybe("R's names", 0.25):
        top = ["X" * name[0].isdigit() + name.replace("-", ".").replace(" ", ".") for name in top]
    beside = [[name] * has_left for name in left]
    corner = [rng.choice(["", "", "name"])] * has_left
    if maybe("a column of groups", 0.2):
        at, groups = rng.randrange(2), rng.choice([["head", "tail"], ["head", ""], [1, 2]])
        corner.insert(at, "group")
        for cells in beside:
            cells.insert(at, rng.choice(groups))
    elif has_left and maybe("no corner"):
        corner = []
    rows = [[*cells, *row] for cells, row in zip(beside, rows, strict=True)]
    if has_top:
        rows.insert(0, corner + top)
        if maybe("headings of groups"):
            rows.insert(0, [*[""] * len(corner), "head", "", "tail"])
    return rows, bool(has_top and has_left)
