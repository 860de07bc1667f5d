"""Resume, staleness, isolation and the cross-check, through the real Snakemake workflow."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

from culdesac_bench.study import path_name, read_study

MANIFEST = Path("results/tiny/study.json")


def stored():
    return {path: path.read_bytes() for path in Path("results/tiny/sets").rglob("*.json")}


def test_staleness(lab):
    lab.study["algorithms"] = ["deadend", "scripted", lab.variant("other")]
    lab.snakemake()
    first = stored()
    deadend, scripted, other = (f"ring/walk-3-seed1/{name}" for name in lab.study["algorithms"])
    everything = {deadend, scripted, other}
    assert "Nothing to be done" in lab.snakemake()

    for path in (Path("ring.graph"), lab.plugin, *Path("results/tiny/queries").rglob("*.graph")):
        path.touch()
    Path("ring.graph").rename("moved.graph")
    lab.config["graphs"]["ring"] = "moved.graph"
    lab.study |= {"sizes": [2, 3], "alone": True, "skip_after_dnf": True}
    lab.study["algorithms"].append("naive")
    lab.snakemake()
    assert first.items() < stored().items()
    assert len(stored()) == 8

    lab.study |= {"sizes": [3], "algorithms": ["deadend", "scripted", "other"]}
    assert lab.stale(limit=5) == everything
    assert lab.pending("--config", "queries=5") == everything
    assert lab.stale(seed=2) == {name.replace("d1", "d2") for name in everything}
    lab.variant("other", cost=1)
    lab.study["exceptions"] = [{"algorithms": ["deadend"], "set_timeout": 9}]
    assert lab.pending() == {other, deadend}

    lab.variant("other")
    lab.study["exceptions"] = []
    lab.plugin.write_text(lab.plugin.read_text() + "# changed\n")
    shutil.rmtree(".snakemake")
    assert lab.pending() == {scripted, other}
    Path("moved.graph").write_text(Path("moved.graph").read_text().replace("e 11 0", "e 11 2"))
    assert lab.stale() == everything


def test_a_killed_workflow_resumes(lab):
    lab.study |= {"kinds": ["paths"], "algorithms": [lab.variant("slow", fault="wait", victim=5)]}
    process = subprocess.Popen(lab.snakemake_words(), start_new_session=True)
    lab.wait_until(lambda: 5 in lab.sizes_run())
    os.killpg(process.pid, signal.SIGKILL)
    process.wait()
    assert not stored()
    lab.snakemake("--unlock")
    Path("go").touch()
    assert "continuing after 3 of 6" in lab.snakemake()
    assert lab.sizes_run()[:4] == [2, 3, 4, 5]
    assert min(lab.sizes_run()[4:]) >= 5
    assert [row.embeddings for row in lab.result("paths-3-seed0/slow").rows] == [12] * 6
    assert not list(Path("results").rglob("*.journal"))


def test_faults_are_named_and_the_study_goes_on(lab):
    causes = {"segfault": "crash", "hang": "hang", "spike": "memory"}
    lab.study |= {"kinds": ["paths"], "memory_mb": 200}
    lab.study["algorithms"] = [lab.variant(fault, fault=fault, victim=3) for fault in causes]
    lab.study["exceptions"] = [{"algorithms": ["hang"], "query_timeout": 0.1}]
    assert "segfault failed on 1 queries (crash)" in lab.snakemake()
    for key, result in read_study(MANIFEST).results():
        assert [row.cause for row in result.rows] == ["", causes[key.algorithm], "", "", "", ""]


def test_wrong_algorithms_fail_the_workflow_and_the_query_is_named(lab):
    wrong = [lab.variant("low", fault="miscount", victim=4), lab.variant("odd", fault="shuffle")]
    lab.study |= {"kinds": ["paths"], "algorithms": ["deadend", *wrong]}
    output = lab.snakemake(code=1, whole=True)
    assert "query 2 of ring, paths, size 3, seed 0 (paths.graph): counts disagree" in output
    assert "deadend 12, low 11" in output
    assert "odd delivered" in output
    assert {path.name for path in Path("results/tiny").iterdir()} == {"sets", "logs"}


def test_larger_sizes_are_skipped_after_a_dnf_until_that_is_turned_off(lab):
    lab.study |= {"sizes": [2, 3, 4], "queries": 2, "set_timeout": 5, "skip_after_dnf": True}
    lab.study["algorithms"] = [lab.variant("slow", cost=1)]
    lab.snakemake()
    results = [result for _, result in read_study(MANIFEST).results()]
    assert [result.record.outcome for result in results] == ["finished", "dnf", "skipped"]
    assert results[2].rows == []
    assert 4 not in lab.sizes_run()
    assert lab.stale() == set()
    assert lab.pending("--config", "skip_after_dnf=false") == {"ring/walk-4-seed1/slow"}


def test_alone_runs_one_set_at_a_time(lab):
    lab.study |= {"kinds": ["paths"], "alone": True}
    lab.study["algorithms"] = [lab.variant(name, delay=0.2) for name in "ab"]
    lab.snakemake()
    assert lab.sizes_run() == [2, 3, 4, 5, 6, 7] * 2


def test_odd_names_user_files_and_a_command_in_a_path_with_spaces(lab, checkout):
    lab.workflow = lab.folder.with_name("a checkout")
    for part in ("rules", "schemas", "report", "profiles"):
        shutil.copytree(checkout / "workflow" / part, lab.workflow / "workflow" / part)
    for name in ("Snakefile", "config.yaml"):
        shutil.copy(checkout / name, lab.workflow)
    Path("my edges.csv").write_text("from,to\nNA,b\nb,c\nc,d\n")
    Path("my labels.csv").write_text("NA,x y\nb,z\nc,x y\nd,z\n")
    script = lab.folder / "three.py"
    script.write_text("print('found 3')")
    graph, command = "my {graph}/é", "$(touch hit) 'it\"s' <b>"
    lab.config["graphs"][graph] = {"path": "my edges.csv", "labels": "my labels.csv"}
    words = [sys.executable, str(script), "{data}", "{query}"]
    lab.config["commands"] = {command: {"command": words, "count": r"found (\d+)"}}
    lab.study |= {"datasets": [graph], "sizes": [2], "algorithms": ["culdesac", command]}
    lab.snakemake(whole=True)
    assert [key[::4] for key in read_study(MANIFEST).keys] == [
        (graph, "culdesac"),
        (graph, command),
    ]
    assert Path("results/tiny/summary.tsv").exists()
    assert not Path("hit").exists()
    assert not any(b"a lab" in text for text in (MANIFEST.read_bytes(), *stored().values()))
    script.write_text("print('found', 3)")
    assert lab.stale() == {f"{path_name(graph)}/walk-2-seed1/{path_name(command)}"}


def test_a_misspelt_key_fails_before_any_job(lab):
    output = lab.snakemake("--config", "algoritms=daf", code=1)
    assert "did you mean 'algorithms'" in output
    assert "Traceback" not in output
    assert not Path("results").exists()


def test_lint_is_clean_and_obtains_no_graph(lab):
    lab.config["study"] = "quick"
    assert "good condition" in lab.snakemake("--lint", whole=True)
    assert not Path("resources").exists()
