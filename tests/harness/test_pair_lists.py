"""Studies of instances that each have a pattern and a target of their own."""

import sys

import networkx as nx
import pytest

import culdesac
from culdesac import InputError

# It answers as the Glasgow Subgraph Solver does, for two files in LAD.
PROGRAM = """
import sys, culdesac, warnings
warnings.simplefilter("ignore")
pattern, target = (culdesac.read_graph(path, format="lad") for path in sys.argv[1:])
print("status =", "true" if culdesac.count(target, pattern, limit=1) else "false")
"""
GRAPHS = {
    "triangle": nx.cycle_graph(3),
    "square": nx.cycle_graph(4),
    "wheel": nx.wheel_graph(5),
    "loop": nx.Graph([(0, 0), (0, 1)]),
    "looped": nx.Graph([(0, 1), (1, 2), (2, 2)]),
}
PAIRS = [
    ("triangle", "wheel", "a", 1),
    ("triangle", "square", "a", 0),
    ("square", "wheel", "b", 1),
    ("loop", "looped", "c", 1),
    ("loop", "wheel", "c", 0),
]


@pytest.fixture
def suite(lab):
    folder = lab.folder / "suite"
    (folder / "lists").mkdir(parents=True)
    for name, graph in GRAPHS.items():
        culdesac.write_graph(culdesac.from_networkx(graph), folder / f"{name}.graph")
    rows = [f"{p}-{t} {p}.graph {t}.graph {family}\n" for p, t, family, _ in PAIRS]
    (folder / "lists" / "all.txt").write_text("".join(rows))
    families = {"plain": ["a", "b"], "loops": ["c"]}
    lab.config["pair_lists"] = {"suite": {"path": "suite/lists/all.txt", "families": families}}
    lab.study |= {"datasets": ["suite"], "algorithms": ["culdesac"], "limit": 1}
    return lab


def answers(lab, family, algorithm):
    job = next(job for key, job in lab.plan().jobs.items() if key.kind == family)
    names = [tuple(path.split("/")[-1][:-6] for path in pair) for pair in job.inputs.pairs]
    rows = lab.result(f"{family}-0-seed0/{algorithm}", "suite").rows
    return dict(zip(names, (row.embeddings for row in rows), strict=True))


def test_each_pattern_is_matched_in_its_own_target(suite):
    suite.config["commands"] = {
        "theirs": {
            "command": [sys.executable, "program.py", "{query}", "{data}"],
            "count": r"status = (\w+)",
            "format": "lad",
            "features": ["loops"],
        }
    }
    (suite.folder / "program.py").write_text(PROGRAM)
    suite.study["algorithms"] = ["culdesac", "glasgow", "theirs"]
    suite.run(query_timeout=60)
    for algorithm in suite.study["algorithms"]:
        found = answers(suite, "plain", algorithm) | answers(suite, "loops", algorithm)
        assert found == {(pattern, target): answer for pattern, target, _, answer in PAIRS}


def test_a_changed_target_is_timed_again(suite):
    suite.run()
    culdesac.write_graph(culdesac.from_networkx(GRAPHS["wheel"]), "suite/square.graph")
    suite.run()
    assert answers(suite, "plain", "culdesac")["triangle", "square"] == 1


def test_the_halves_split_the_list(suite):
    def pairs(half):
        suite.config["pair_lists"]["suite"] |= {"half": half}
        return [tuple(pair) for job in suite.plan().jobs.values() for pair in job.inputs.pairs]

    first, second = pairs(1), pairs(2)
    assert first
    assert second
    assert len({*first, *second}) == len(first) + len(second) == len(PAIRS)


def test_a_missing_or_bad_list_stops_the_plan(suite):
    (suite.folder / "suite/lists/all.txt").write_text("one\n")
    with pytest.raises(InputError, match=r"all\.txt:1: expected"):
        suite.plan()
    (suite.folder / "suite/lists/all.txt").unlink()
    with pytest.raises(InputError, match="pair list suite: there is no"):
        suite.plan()


def test_names_that_became_built_in_can_still_be_defined(lab):
    lab.config["graphs"]["wordnet"] = next(iter(lab.config["graphs"].values()))
    lab.config["variants"] = {"glasgow": {"algorithm": "deadend"}}
    (job, *_) = lab.plan(datasets=["wordnet"], algorithms=["glasgow"]).jobs.values()
    assert job.settings.algorithm == "deadend"
    assert "wordnet" not in job.inputs.data["path"]
