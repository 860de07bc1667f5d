"""What a run reuses. The queries have 2 to 7 vertices, and each claims a second per vertex."""

import shutil
import sys
from pathlib import Path

import pytest

from culdesac import InputError
from culdesac_bench import load
from culdesac_bench.cli import main
from culdesac_bench.study import steps

FOLDER = "results/tiny"
NAME = "paths-3-seed0/slow"
ALL = [2, 3, 4, 5, 6, 7]


@pytest.fixture(autouse=True)
def slow(lab):
    lab.study |= {"kinds": ["paths"], "algorithms": [lab.variant("slow", cost=1)]}


def journals():
    return {path: path.read_bytes() for path in Path(FOLDER, "store").rglob("*.journal")}


def endings(lab):
    return [(row.seconds, row.cause) for row in lab.rows(NAME)]


@pytest.mark.parametrize(
    ("less", "shown"),
    [
        ({"queries": 2}, [(2, ""), (3, "")]),
        ({"query_timeout": 5.5}, [(2, ""), (3, ""), (4, ""), (5, ""), *[(5.5, "query-cap")] * 2]),
        ({"set_timeout": 7}, [(2, ""), (3, ""), (2, "set-cap")]),
        ({"memory_mb": 900}, [(size, "") for size in ALL]),
    ],
)
def test_asking_for_less_times_nothing_and_destroys_nothing(lab, less, shown):
    assert lab.run() == ALL
    whole, store = lab.result(NAME), journals()
    assert lab.run(**less) == []
    assert endings(lab) == shown
    assert lab.run() == []
    assert (lab.result(NAME), journals()) == (whole, store)


@pytest.mark.parametrize("killed", [False, True])
@pytest.mark.parametrize(
    ("pilot", "first", "then", "reason"),
    [
        ({"queries": 3}, [2, 3, 4], [5, 6, 7], "3 queries in 1 set: not timed yet"),
        ({"query_timeout": 4.5}, ALL, [5, 6, 7], "3 queries in 1 set: cut short before"),
        ({"set_timeout": 10}, [2, 3, 4, 5], [5, 6, 7], "1 query in 1 set: cut short before"),
    ],
)
def test_asking_for_more_times_only_the_rest(lab, killed, pilot, first, then, reason):
    if killed:
        assert lab.kill_in(3, **pilot) == [2, 3]
    assert lab.run(**pilot) == first[killed:]
    before, store = lab.rows(NAME), journals()
    assert reason in lab.pipeline().forecast
    if killed:
        assert lab.kill_in(6) == [5, 6]
        assert lab.run(**pilot) == []
    assert lab.run() == then[killed:]
    assert endings(lab) == [(size, "") for size in ALL]
    assert lab.rows(NAME)[:3] == before[:3]
    assert all(journals()[path].startswith(content) for path, content in store.items())


def test_asking_for_less_after_a_kill_times_nothing(lab):
    lab.kill_in(5)
    assert lab.run(queries=3) == []
    assert lab.result(NAME).record.samples
    assert lab.run(set_timeout=8) == []


def test_a_lower_query_cap_lets_a_dnf_set_reach_further(lab):
    assert lab.run(set_timeout=10) == [2, 3, 4, 5]
    assert lab.run(set_timeout=10, query_timeout=1) == [6, 7]


def test_generated_sets_grow_too(lab):
    assert [len(lab.run(kind="walk", queries=count)) for count in (4, 6, 2, 6)] == [4, 2, 0, 0]


def test_a_ready_made_query_keeps_its_measurement_wherever_it_moves(lab):
    queries = [f"t{text}" for text in Path("paths.graph").read_text().split("t")[1:]]
    Path("paths.graph").write_text("".join(queries[:3]))
    assert lab.run() == [2, 3, 4]
    Path("paths.graph").write_text("".join([queries[5], queries[1], queries[0], queries[0]]))
    assert lab.run() == [7, 2]
    assert [(row.query, row.seconds) for row in lab.rows(NAME)] == [(0, 7), (1, 3), (2, 2), (3, 2)]


@pytest.mark.parametrize("killed", [False, True])
def test_results_of_older_code_stay_until_they_are_pruned(lab, killed, capfd):
    lab.run()
    old, code = lab.result(NAME), lab.plugin.read_text()
    lab.plugin.write_text(f"{code}# changed\n")
    assert "6 queries in 1 set: the code has changed" in lab.pipeline().forecast
    if killed:
        lab.kill_in(3)
    assert lab.run() == ALL[killed:]
    assert load(FOLDER, everything=True).query("status == 'complete'")["code"].nunique() == 2
    lab.plugin.write_text(code)
    assert lab.run() == []
    assert lab.result(NAME) == old

    assert main(["prune", FOLDER]) == 0
    assert len(journals()) == 2
    assert main(["prune", FOLDER, "--delete"]) == 0
    assert len(journals()) == 1
    assert lab.stale() == set()


def test_pruning_spares_the_sets_that_the_last_run_left_out(lab):
    lab.run()
    lab.run(algorithms="naive")
    assert main(["prune", FOLDER, "--delete"]) == 0
    assert lab.run() == []


def test_another_limit_option_or_graph_is_another_measurement(lab):
    lab.run()
    assert "another limit" in lab.pipeline(limit=5).forecast
    Path("ring.graph").rename("moved.graph")
    lab.config["graphs"]["ring"] = "moved.graph"
    assert lab.stale() == set()
    lab.variant("slow", cost=2)
    assert "other options" in lab.pipeline().forecast
    lab.variant("slow", cost=1)
    Path("moved.graph").write_text(Path("moved.graph").read_text().replace("e 11 0", "e 11 2"))
    assert "another data graph" in lab.pipeline().forecast


def test_a_new_round_measures_again_and_resumes_like_any_run(lab):
    lab.run()
    assert "a new round" in lab.pipeline(round=2).forecast
    assert lab.kill_in(4, round=2) + lab.run(round=2) == [2, 3, 4, 4, 5, 6, 7]
    assert lab.run(round=2) == lab.run() == []
    assert set(load(FOLDER, everything=True)["round"]) == {1, 2}


def test_errors_stay_until_they_get_more_tries(lab):
    lab.variant("slow", fault="flaky", victim=4)
    assert lab.run() == ALL
    assert lab.run(query_timeout=100) == []
    assert lab.run(tries=2) == [4]
    assert "1 query in 1 set: failed before" in lab.pipeline(tries=3).forecast
    Path("go").touch()
    assert lab.kill_in(4, tries=3) + lab.run(tries=3) == [4, 4]
    assert lab.run(tries=9) == []
    assert all(row.solved for row in lab.rows(NAME))


def test_a_higher_memory_cap_runs_only_what_passed_the_old_one(lab):
    lab.variant("slow", fault="spike", victim=2)
    for cap, sizes, cause in ((200, ALL, "memory"), (150, [], "memory"), (2000, [2], "")):
        before = len(lab.calls())
        for step in lab.steps(memory_mb=cap):  # Workers forked from pytest would be too large.
            lab.execute([sys.executable, "-m", steps.__name__, *step])
        assert (lab.sizes_run()[before:], lab.rows(NAME)[0].cause) == (sizes, cause)


def test_a_lost_table_is_written_again_and_a_lost_journal_is_measured_again(lab):
    lab.run()
    whole = lab.result(NAME)
    shutil.rmtree(Path(FOLDER, "sets"))
    assert lab.run() == []
    assert lab.result(NAME) == whole
    shutil.rmtree(Path(FOLDER, "store"))
    assert lab.run() == ALL


def test_a_command_names_further_files_that_it_depends_on(lab):
    Path("lib/deep").mkdir(parents=True)
    for path in (Path("lib/deep/a.so"), Path("settings.ini")):
        path.write_text(path.name)
    command = {"command": "echo 12 {data} {query}", "count": r"^(\d+)"}
    lab.config["commands"] = {"c": command | {"files": ["lib", str(lab.folder / "settings.ini")]}}
    lab.study["algorithms"] = ["c"]
    lab.run()
    assert not any(b"a lab" in content for content in journals().values())
    for path in (Path("lib/deep/a.so"), Path("settings.ini")):
        path.write_text("changed")
        assert "the code has changed" in lab.pipeline().forecast
        path.write_text(path.name)
        assert lab.stale() == set()


def test_a_job_refuses_code_that_changed_after_the_plan(lab, capfd):
    todo = lab.steps()
    assert steps.main(*next(todo)) == 0
    lab.plugin.write_text(f"{lab.plugin.read_text()}# changed\n")
    assert steps.main(*next(todo)) == 2
    assert "the code of slow has changed" in capfd.readouterr().err


def test_an_unfinished_study_can_be_loaded_listed_and_drawn(lab, capfd):
    lab.config["query_sets"]["again"] = "paths.graph"
    lab.kill_in(5, kinds="paths,again")
    rows = load(FOLDER)
    assert list(rows.columns[:7]) == [*lab.plan().study.keys[0]._fields, "query", "embeddings"]
    assert list(rows["embeddings"][:3]) == [12] * 3
    assert main(["status", FOLDER, "--draw"]) == 0
    lines = [line.split("\t") for line in capfd.readouterr().out.splitlines()]
    assert [(line[1], *line[5:7], line[8]) for line in lines] == [
        ("kind", "state", "queries", "solved"),
        ("paths", "unfinished", "6", "3"),
        ("again", "waiting", "6", "0"),
    ]
    assert "unfinished" in Path(FOLDER, "preliminary/summary.tsv").read_text()
    assert Path(FOLDER, "preliminary/figures/cactus.png").exists()
    assert not Path(FOLDER, "figures").exists()


def test_queries_that_await_more_time_still_load(lab):
    lab.run(query_timeout=4.5)
    lab.kill_in(6)
    assert list(load(FOLDER)["status"]) == ["complete"] * 4 + ["timeout"] * 2


def test_a_folder_without_a_study_is_refused(lab):
    with pytest.raises(InputError, match="no study has run there"):
        load(".")
