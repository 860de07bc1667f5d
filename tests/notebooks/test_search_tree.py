from collections import Counter
from itertools import combinations

import pytest
from search_tree import draw_search_trees, search_tree

from culdesac import Graph, InputError
from culdesac._paper import DEADEND, trace
from oracle import brute_force, graph_of, random_instance

PLAIN = {"filter": "label", "order": "input"}


def test_a_tree_holds_every_call_and_pruning_only_removes_branches():
    skipped = 0
    for seed in range(60):
        data, query = random_instance(seed)
        whole = search_tree(trace(data, query, PLAIN | {"pruning": False}))
        pruned = search_tree(trace(data, query, PLAIN))
        endings = Counter(pruned.values())
        outcome = DEADEND.prepare(data, PLAIN).run(query)
        assert endings["call"] + endings["empty"] + endings["embedding"] == outcome.calls
        assert endings["embedding"] == len(brute_force(data, query))
        assert all(ending in (whole[partial], "hit") for partial, ending in pruned.items())
        skipped += endings["hit"]
    assert skipped


def test_a_drawing_has_a_mark_for_each_node_and_counts_the_calls():
    data = graph_of("abbc", [(0, 1), (0, 2), (0, 3)])
    query = graph_of("abcb", [(0, 1), (0, 2), (2, 3)])
    whole, pruned = draw_search_trees(data, query, PLAIN).axes
    assert whole.get_title("left") == "Without pruning: 6 calls"
    assert pruned.get_title("left") == "With pruning: 5 calls"
    assert [text.get_text() for text in pruned.texts] == ["root", "0", "1", "3", "2", "3"]


@pytest.mark.parametrize(
    ("query", "message"), [(Graph([(0, 1), (1, 2)]), "150 leaves"), (graph_of("z", []), "no tree")]
)
def test_a_tree_that_cannot_be_drawn_is_refused(query, message):
    with pytest.raises(InputError, match=message):
        draw_search_trees(Graph(combinations(range(6), 2)), query)
