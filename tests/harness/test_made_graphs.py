"""Generated graphs, copies and lists of limits: what they hold, and what a study does with them."""

import random
from collections import Counter
from pathlib import Path

import pytest

from culdesac import Graph, InputError, count, read_graph, write_graph
from culdesac_bench import load
from culdesac_bench.datasets import copies
from culdesac_bench.datasets.generators import generate, generators, options_of
from culdesac_bench.study import steps

GNM = {"generator": "networkx.gnm_random_graph", "options": {"n": 12, "m": 30}}


def only(lab, **entry):
    lab.config["graphs"]["g"] = entry
    lab.study["datasets"] = ["g"]


def inputs_of(plan):
    return {key.dataset: job.inputs for key, job in plan.jobs.items()}


def pairs(graph):
    return {*map(tuple, graph.edges.tolist())}


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("labels", [None, "ABC" * 4])
def test_a_shuffled_copy_is_the_same_graph_in_another_order(tmp_path, directed, labels):
    draw = random.Random(1)
    edges = [(0, 0), *((draw.randrange(12), draw.randrange(12)) for _ in range(30))]
    kinds, labels = [draw.choice("xy") for _ in edges], labels and dict(enumerate(labels))
    graph = Graph(edges, labels, directed, kinds, vertices=range(12))
    write_graph(copies.shuffle(graph, 1), tmp_path / "copy.graph")
    copy = read_graph(tmp_path / "copy.graph")
    assert repr(copy) == repr(graph)
    assert pairs(copy) != pairs(graph)
    assert count(graph, copy) == count(copy, copy) > 0


def test_seeds_fix_the_copies_for_good():
    path = Graph([(at, at + 1) for at in range(5)], dict(enumerate("abcdef")))
    assert "".join(copies.shuffle(path, 1).labels) == "fcaebd"
    assert copies.random_labels(path, 3, 1).labels == (0, 2, 0, 1, 1, 2)
    assert pairs(copies.keep_edges(path, 0.4, 1)) == {(4, 5), (1, 2)}


def test_smaller_samples_lie_in_larger_ones_and_labels_are_equally_common():
    graph = generate(GNM["generator"], GNM["options"], 1)
    few, many, every = (pairs(copies.keep_edges(graph, share, 1)) for share in (0.2, 0.5, 1))
    assert few < many < every == pairs(graph)
    assert (len(few), len(many)) == (6, 15)
    relabelled = copies.random_labels(graph, 4, 1)
    assert (pairs(relabelled), Counter(relabelled.labels)) == (every, dict.fromkeys(range(4), 3))
    with pytest.raises(InputError, match="12 vertices cannot carry 13 labels"):
        copies.random_labels(graph, 13, 1)


@pytest.mark.parametrize("name", ["networkx.gnm_random_graph", "igraph.Erdos_Renyi"])
def test_a_generator_follows_its_seed_and_words_its_refusals(name):
    first, again, other = (pairs(generate(name, GNM["options"], seed)) for seed in (1, 1, 2))
    assert first == again != other
    assert len(first) == 30
    with pytest.raises(InputError, match=rf"{name}\(n='x', m=3\) failed"):
        generate(name, {"n": "x", "m": 3}, 1)


def test_no_generator_of_igraph_takes_a_file():
    assert not {"f", "fname"} & {one for name in generators("igraph") for one in options_of(name)}


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        (GNM | {"generator": "os.getcwd"}, "expected networkx.NAME or igraph.NAME"),
        (
            GNM | {"generator": "networkx.gnm_graph"},
            "graph g: unknown generator .*gnm_random_graph",
        ),
        (GNM | {"generator": "networkx.read_gml"}, "unknown generator"),
        (GNM | {"generator": "igraph.Read_Pickle"}, "unknown generator .*igraph.Barabasi"),
        (GNM | {"options": {"n": 5, "k": 2}}, "unknown option 'k'; valid ones: n, m, directed$"),
        (GNM | {"options": {"n": 5}}, "needs the option m"),
        (GNM | {"options": {"n": 5, "m": 2, "seed": 1}}, "give the seed as graph_seed"),
        (GNM | {"options": {"n": [], "m": 2}}, "n lists no values"),
        (GNM | {"labels": 4}, "unknown key 'labels' .did you mean 'random_labels'"),
        (GNM | {"source": "ring"}, "give exactly one of path, generator, source"),
        ({"path": "ring.graph", "shuffle": 1}, "shuffle needs an entry of its own"),
        ({"source": "rng", "shuffle": 1}, "unknown source 'rng' .did you mean 'ring'"),
        ({"source": "g", "shuffle": 1}, "goes back to no file"),
        ({"source": "standard-suite", "shuffle": 1}, "is a list of pairs"),
        ({"source": "ring", "graph_seed": 2}, "a copy needs one of"),
        ({"source": "ring", "shuffle": [1, 1]}, "list each value once"),
        ({"source": "ring", "shuffle": True}, "expected a whole number or a list"),
        ({"source": "ring", "keep_edges": [0.5, 50]}, "keep_edges.1: 50 is greater"),
    ],
)
def test_mistakes_stop_the_plan(lab, entry, message):
    only(lab, **entry)
    with pytest.raises(InputError, match=message):
        lab.plan()


def test_lists_multiply_and_only_a_shuffle_of_a_real_graph_is_real(lab):
    lab.config["graphs"] |= {
        "er": GNM | {"options": {"n": ["1e1", 20], "m": 30}},
        "both": {"source": "er", "shuffle": [3]},
        "dealt": {"source": "ring", "random_labels": 2},
        "thin": {"source": "ring", "keep_edges": [0.5]},
        "moved": {"source": "ring", "shuffle": 1},
    }
    found = inputs_of(lab.plan(datasets=["er.n-20", "both", "dealt", "thin", "moved"]))
    assert list(found) == [
        *("er.n-20-synthetic", "both.n-10.shuffle-3-synthetic", "both.n-20.shuffle-3-synthetic"),
        *("dealt-synthetic", "thin.keep_edges-0.5-synthetic", "moved"),
    ]
    assert [one.synthetic for one in found.values()] == [True] * 5 + [False]
    assert found["both.n-20.shuffle-3-synthetic"].unshuffled[0] == found["er.n-20-synthetic"].data


def test_a_copy_of_a_stand_in_is_synthetic(lab):
    only(lab, source="yeast", shuffle=[1])
    plan = lab.plan(stand_ins=True, sizes={"yeast": [5]}, limit=[7])
    assert [key[:3] for key in plan.jobs] == [("g.shuffle-1.limit-7-synthetic", "walk", 5)]
    assert lab.pipeline(download=True).downloads == ["yeast"]


def test_settings_come_from_the_nearest_name(lab):
    only(lab, source="ring", shuffle=[1, 2])
    plan = lab.plan(
        limit="5,none",
        queries={"ring": 2, "g.shuffle-2": 3},
        exceptions=[
            {"datasets": ["g"], "tries": 2},
            {"datasets": ["g.shuffle-1.limit-none"], "tries": 3},
        ],
    )
    found = [
        (job.settings.limit, job.inputs.count, job.settings.tries) for job in plan.jobs.values()
    ]
    assert found == [(5, 2, 2), (None, 2, 3), (5, 3, 2), (None, 3, 2)]


def test_ready_made_queries_and_counts_reach_the_copies_that_they_fit(lab):
    Path("ring-paths.graph").write_text(Path("paths.graph").read_text())
    Path("counts.tsv").write_text("set\tquery\tembeddings\nring-paths\t0\t12\n")
    lab.config["query_sets"]["paths"] = {"path": "{dataset}-paths.graph", "counts": "counts.tsv"}
    for change, known in (("shuffle", [12]), ("keep_edges", [])):
        only(lab, source="ring", **{change: 1})
        (inputs,) = inputs_of(lab.plan(kind="paths")).values()
        assert (inputs.queries["path"], [*inputs.known.values()]) == ("ring-paths.graph", known)
    only(lab, source="ring", random_labels=2)
    with pytest.raises(InputError, match=r"no g-synthetic-paths\.graph"):
        lab.plan(kind="paths")


def test_shuffles_run_the_same_queries_and_are_made_again_when_their_source_changes(lab, capsys):
    only(lab, source="ring", shuffle=[1, 2])
    lab.study |= {"datasets": ["ring", "g"], "queries": 2}
    assert len(lab.run()) == 6
    assert len({path.read_text() for path in Path("results/tiny/queries").glob("*/*")}) == 1
    assert len({path.read_text() for path in Path("results/tiny/graphs").glob("*")}) == 2
    assert "compared the counts of 4 queries" in lab.warnings()
    lab.config["graphs"]["g"]["shuffle"] = [1, 3]
    assert lab.stale() == {"g.shuffle-3/walk-3-seed1/scripted"}
    making = next(step for step in lab.steps() if step[0] == "graph")
    Path("ring.graph").write_text(Path("ring.graph").read_text().replace("e 0 1\n", "e 0 3\n"))
    assert len(lab.stale()) == 3
    assert steps.main(*making) == 2
    assert "ring.graph has changed" in capsys.readouterr().err


def test_counts_under_different_limits_must_fit_and_need_not_be_equal(lab):
    lab.study |= {"kinds": ["paths"], "queries": 1, "algorithms": ["scripted", "deadend"]}
    lab.run(limit=[5, None, 12, 13])
    assert list(load("results/tiny")["embeddings"]) == [5, 5, *[12] * 6]


@pytest.mark.parametrize(
    ("limits", "message"),
    [
        ([10, 20], "mine 7, mine on ring.limit-10 at least 10"),
        ([20, 10], "mine on ring.limit-20 7"),
    ],
)
def test_a_count_that_another_limit_contradicts_fails_the_check(lab, capsys, limits, message):
    words = ["sh", "-c", "echo $((30 - $0 - $0 / 20 * 3))", "{limit}", "{data}", "{query}"]
    lab.config["commands"] = {"mine": {"command": words, "count": r"(\d+)"}}
    todo = lab.steps(kind="paths", queries=1, algorithms=["mine"], limit=limits)
    assert [steps.main(*step) for step in todo][-2:] == [0, 2]
    assert message in capsys.readouterr().err
