"""However a table or a matrix is changed, it never becomes another graph without a message.

In tests/, `python -m formats.test_changes FIRST LAST` counts the verdicts for those seeds.
"""

import sys
import tempfile
import warnings
from collections import Counter
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

from culdesac import Graph, InputError, read_graph, to_networkx
from formats.changes import changed, edge_table, matrix


def attempt(read, *arguments):
    """The graph, or None if it is refused, and whether there was a message."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            return read(*arguments), bool(caught)
        except InputError:
            return None, True


def verdict(folder, make, seed):
    case, path = changed(make, seed), Path(folder, "g.txt")
    path.write_text(case.text, newline="")
    graph, has_message = attempt(read_graph, path)
    if has_message:
        return "refused" if graph is None else "warned"
    read, meant = nx.Graph(to_networkx(graph)), case.graph
    if make is matrix:
        is_same = nx.could_be_isomorphic(read, meant) and nx.vf2pp_is_isomorphic(read, meant)
    else:
        is_same = set(map(frozenset, read.edges)) == set(map(frozenset, meant.edges))
    return "right" if is_same else "wrong"


@pytest.mark.parametrize(("make", "share"), [(edge_table, 0.7), (matrix, 0.6)])
def test_no_change_makes_another_graph_in_silence(tmp_path, make, share, effort):
    verdicts = [verdict(tmp_path, make, seed) for seed in range(500 * effort)]
    assert [seed for seed, found in enumerate(verdicts) if found == "wrong"] == []
    assert verdicts.count("right") > share * len(verdicts)  # Refusing everything would be safe too.


def as_text(graph):
    names, order = list(map(str, graph.vertices)), tuple if graph.directed else frozenset
    pairs = [order(names[end] for end in edge) for edge in graph.edges]
    return set(names), set(zip(pairs, graph.edge_labels or [None] * len(pairs), strict=True))


@pytest.mark.parametrize("make", [edge_table, matrix])
def test_a_dataframe_gives_the_graph_of_its_file(tmp_path, make, effort):
    path, compared = tmp_path / "g.txt", 0
    for seed in range(150 * effort):
        case = changed(make, seed)
        if {"a title", "a footnote", "transposed", "the header again"} & set(case.changes):
            continue  # pandas must be told of these.
        path.write_text(case.text, newline="")
        graph, has_message = attempt(read_graph, path)
        if has_message or (make is matrix and not case.has_both_names):
            continue
        header = None if "no header" in case.changes else int("headings of groups" in case.changes)
        frame = pd.read_csv(path, sep=case.delimiter, header=header)
        if list(frame.index) == list(frame.columns):
            continue  # Numbered alike on both sides, it is a matrix.
        copy, has_message = attempt(Graph, frame)
        assert (copy and as_text(copy), has_message) == (as_text(graph), False), seed
        compared += 1
    assert compared > 30


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for each in (edge_table, matrix):
            seeds = range(*map(int, sys.argv[1:3]))
            found = {seed: verdict(scratch, each, seed) for seed in seeds}
            wrong = [seed for seed in seeds if found[seed] == "wrong"]
            print(each.__name__, dict(Counter(found.values())), wrong)
