"""The real Snakemake workflow: its jobs, kills, downloads, queues, and what a person sees."""

import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from culdesac_bench.study import path_name, read_study

MANIFEST = Path("results/tiny/study.json")


def stored():
    return {path: path.read_bytes() for path in Path("results/tiny/sets").rglob("*.json")}


def jobs(output):
    """The job table, which only a dry run prints. Any other run names the log that has it."""
    logs = (Path(log).read_text() for log in re.findall(r"Snakemake's log: (.+)", output))
    return dict(re.findall(r"(?m)^(\w+) +(\d+)$", output + "".join(logs)))


def test_only_sets_with_work_left_get_a_job(lab):
    lab.study["algorithms"] = ["deadend", "scripted"]
    lab.snakemake()
    first = stored()
    for path in (Path("ring.graph"), lab.plugin, *Path("results/tiny/queries").rglob("*.graph")):
        path.touch()
    assert "Nothing to be done" in lab.snakemake()

    shutil.rmtree(".snakemake")
    output = lab.snakemake("--config", "queries=4", "query_timeout=9")
    assert jobs(output).keys() == {"plan", "make_queries", "cross_check", "total"}
    assert len(lab.rows("walk-3-seed1/scripted")) == 4
    lab.study["algorithms"].append("naive")
    output = lab.snakemake()
    assert jobs(output) == {"plan": "1", "time_set": "1", "cross_check": "1", "total": "3"}
    assert "reusing 12 stored measurements; 1 of 3 sets left" in output
    assert len(lab.calls()) == 6
    assert first.keys() < stored().keys()


@pytest.mark.parametrize("blow", [signal.SIGKILL, signal.SIGINT])
def test_a_killed_workflow_resumes_and_keeps_its_logs(lab, blow):
    lab.study |= {"kinds": ["paths"], "algorithms": [lab.variant("slow", fault="chatter")]}
    Path("hold").write_text("5")
    process = subprocess.Popen(
        lab.snakemake_words(),
        start_new_session=True,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    lab.wait_until(lambda: 5 in lab.sizes_run())
    os.killpg(process.pid, blow)
    assert (b"run the same command again" in process.communicate()[1]) == (blow == signal.SIGINT)
    lab.wait_until(lambda: lab.has_ended(lab.calls()[0][1]))
    assert not stored()
    if blow == signal.SIGKILL:
        lab.snakemake("--unlock")
    Path("hold").unlink()
    assert "reusing 3 stored measurements" in lab.snakemake()
    assert lab.sizes_run() == [2, 3, 4, 5, 5, 6, 7]
    assert [row.embeddings for row in lab.rows("paths-3-seed0/slow")] == [12] * 6
    log = Path("results/tiny/logs/sets/ring/paths-3-seed0/slow.log").read_text()
    assert log.index("chatter") < log.index("continuing after 3 of 6")


def test_a_record_of_a_newer_release_stops_a_finished_study(lab):
    lab.run()
    (record,) = stored()
    record.write_text(re.sub(r'"format_version": \d+', '"format_version": 99', record.read_text()))
    assert "version 99 is newer" in lab.snakemake(code=1)


def test_a_run_is_short_to_read_and_ends_with_its_result(lab):
    lab.study |= {"datasets": ["yeast"], "stand_ins": True, "sizes": [3, 4, 5], "queries": 3}
    lab.study |= {"algorithms": ["deadend", "cfl"], "outputs": ["runtime"], "set_timeout": 9}
    lab.config |= {"download": True, "download_url": (lab.folder / "none").as_uri()}
    output = lab.snakemake(whole=True)
    assert len(output.splitlines()) < 40
    assert "Job stats" not in output
    assert "download" in jobs(output)
    assert "could not download yeast" in output
    ending = output.partition("mean time")[2]
    for expected in ("deadend", "WARNING: yeast-synthetic is a made-up", "results/tiny/figures"):
        assert expected in ending
    assert "localrule time_turns" in Path(output.split()[-1]).read_text()
    made = {path.name for path in Path("results/tiny").glob("[!lj]*.*")}
    assert made == {"study.json", "summary.tsv", "summary.tex", "totals.tsv", "provenance.json"}
    lab.snakemake("--report", "report.html", whole=True)
    assert "runtime.png" in Path("report.html").read_text()


@pytest.mark.parametrize("stand_ins", [False, True])
def test_a_download_is_a_rule_and_is_tried_again_in_the_next_run(lab, real_data, stand_ins):
    lab.study |= {"datasets": ["yeast"], "stand_ins": stand_ins, "algorithms": ["deadend"]}
    lab.config |= {"download": True, "download_url": f"{lab.folder.as_uri()}/far/{{name}}.graph"}
    assert "put yeast.graph" in lab.snakemake(code=0 if stand_ins else 1)
    Path("far").mkdir()
    shutil.copy(real_data / "yeast.graph", "far")
    assert "download" in jobs(lab.snakemake())
    assert read_study(MANIFEST).config["datasets"] == ["yeast"]
    assert "Nothing to be done" in lab.snakemake()


@pytest.mark.parametrize("change", ["limit: 3\nstudy: quick", "algoritms: daf"])
def test_a_queued_job_runs_what_it_was_submitted_with(lab, monkeypatch, change):
    """A cluster's executor starts Snakemake again like this, once the job leaves the queue."""
    lab.study["kinds"] = ["paths"]
    lab.snakemake("--until", "plan")
    words = [word for word in lab.snakemake_words() if word != "cross_check"]
    with Path("mine.yaml").open("a") as file:
        print(change, file=file)
    monkeypatch.setenv("CULDESAC_PLANNED_BY", str(os.getpid()))
    job = ["--target-jobs", "time_set:study=tiny,serial=1,set=ring/paths-3-seed0/scripted"]
    lab.forked([*words, *job, "--allowed-rules", "time_set", "--mode", "remote", "--force"])
    assert [row.embeddings for row in lab.rows()] == [12] * 6


@pytest.mark.parametrize("prefix", ["", "inner"])
def test_the_workflow_is_a_module(lab, checkout, prefix):
    lab.study |= {"datasets": ["ring", "yeast-synthetic"], "algorithms": ["deadend", "daf"]}
    lab.study["outputs"] = []
    Path("Snakefile").write_text(
        f"module bench:\n    snakefile: {str(checkout / 'Snakefile')!r}\n"
        f"    config: {lab.config!r}\n" + f"    prefix: {prefix!r}\n" * bool(prefix) + "\n"
        "use rule * from bench as bench_*\n\n"
        "rule mine:\n    input: rules.bench_all.input\n    output: touch('mine.done')\n"
    )
    output = lab.forked([sys.executable, "-m", "snakemake", "mine", "-c2"])
    assert "Cross-check: compared the counts of 12 queries" in output
    assert Path(prefix, "results/tiny/summary.tsv").read_text().count("\n") == 5


def test_faults_are_named_and_the_study_goes_on(lab):
    causes = {"segfault": "crash", "hang": "hang", "spike": "memory"}
    lab.study |= {"kinds": ["paths"], "memory_mb": 200}
    lab.study["algorithms"] = [lab.variant(fault, fault=fault, victim=3) for fault in causes]
    lab.study["exceptions"] = [{"algorithms": ["hang"], "query_timeout": 0.1}]
    assert "segfault failed on 1 query (crash)" in lab.snakemake()
    for key, result in read_study(MANIFEST).results():
        assert [row.cause for row in result.rows] == ["", causes[key.algorithm], "", "", "", ""]


def test_wrong_algorithms_fail_the_workflow_and_the_query_is_named(lab):
    wrong = [lab.variant("low", fault="miscount", victim=4), lab.variant("odd", fault="shuffle")]
    lab.study |= {"kinds": ["paths"], "algorithms": ["deadend"]}
    lab.snakemake(whole=True)
    assert Path("results/tiny/figures/cactus.png").exists()
    lab.study["algorithms"] += wrong
    output = lab.snakemake(code=1, whole=True)
    assert "query 2 of ring, paths, size 3, seed 0 (paths.graph): counts disagree" in output
    assert "deadend 12, low 11" in output
    assert "odd delivered" in output
    left = {path.name for path in Path("results/tiny").iterdir()}
    assert left == {"store", "sets", "jobs", "logs", "outdated"}


def test_larger_sizes_are_skipped_after_a_dnf_until_that_is_turned_off(lab):
    lab.study |= {"sizes": [2, 3, 4], "queries": 2, "set_timeout": 5, "skip_after_dnf": True}
    lab.study["algorithms"] = [lab.variant("slow", cost=1)]
    lab.snakemake()
    results = [result for _, result in read_study(MANIFEST).results()]
    assert [result.record.outcome for result in results] == ["finished", "dnf", "skipped"]
    assert results[2].rows == []
    assert 4 not in lab.sizes_run()
    assert lab.stale() == set()
    assert lab.stale(skip_after_dnf=False) == {"ring/walk-4-seed1/slow"}


def test_alone_runs_one_set_at_a_time(lab):
    lab.config["query_sets"]["again"] = "paths.graph"
    lab.study |= {"kinds": ["paths", "again"], "alone": True}
    lab.study["algorithms"] = [lab.variant("slow", delay=0.2)]
    lab.snakemake()
    assert lab.sizes_run() == [2, 3, 4, 5, 6, 7] * 2


def test_odd_names_user_files_and_a_command_in_a_path_with_spaces(lab, checkout):
    lab.workflow = lab.folder.with_name("a checkout")
    for part in ("rules", "schemas", "report", "profiles"):
        shutil.copytree(checkout / "workflow" / part, lab.workflow / "workflow" / part)
    for name in ("Snakefile", "config.yaml"):
        shutil.copy(checkout / name, lab.workflow)
    Path("my {edges}.csv").write_text("from,to\nNA,b\nb,c\nc,d\n")
    Path("my labels.csv").write_text("NA,x y\nb,z\nc,x y\nd,z\n")
    script = lab.folder / "three.py"
    script.write_text("print('found 3')")
    graph, command = "my {graph}/é", "$(touch hit) 'it\"s' <b>"
    lab.config["graphs"][graph] = {"path": "my {edges}.csv", "labels": "my labels.csv"}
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


def test_the_slurm_profile_needs_no_number_of_cores(lab):
    lab.study |= {"query_timeout": 1, "budget": 10, "alone": True}
    words = [word for word in lab.snakemake_words(whole=True) if word != "-c2"]
    output = lab.forked([*words, "--workflow-profile", "slurm", "--dry-run"])
    assert {"spend_budget", "figure"} <= jobs(output).keys()


def test_a_misspelt_key_fails_before_any_job(lab):
    output = lab.snakemake("--config", "algoritms=daf", code=1)
    assert "did you mean 'algorithms'" in output
    assert "Traceback" not in output
    assert not Path("results").exists()


def test_lint_is_clean_and_obtains_no_graph(lab):
    lab.config["study"] = "quick"
    assert "good condition" in lab.snakemake("--lint", whole=True)
    assert not Path("resources").exists()
