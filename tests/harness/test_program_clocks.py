"""What the operating system says of a program: its memory, and whether its times are fair."""

import signal
import sys
import time
from itertools import count
from pathlib import Path

import pytest

from culdesac_bench.analysis import read_tables
from culdesac_bench.analysis.checks import describe_clocks
from culdesac_bench.analysis.derive import derive_tables, write_outputs
from culdesac_bench.results import Record, Settings
from culdesac_bench.results.rows import bare_row
from culdesac_bench.runner.result import _clocks
from culdesac_bench.runner.stopwatch import RunningClock, Stopwatch
from culdesac_bench.study import read_study

WARNINGS = Path("results/tiny/clock-warnings.txt")


def define(lab, *words, **entry):
    entry |= {"command": [*words, "{data}", "{query}"], "count": r"found (\d+)"}
    lab.config["commands"] = {"mine": entry}
    lab.study |= {"kinds": ["paths"], "queries": 1, "algorithms": ["mine"]}


def test_peak_memory_is_the_programs_own(lab):
    code = "b'x' * {mb} * 10**6; print('found 12')"
    define(lab, sys.executable, "-S", "-c", code, options={"mb": 0})
    lab.config["variants"]["big"] = {"algorithm": "mine", "options": {"mb": 20}}
    lab.run(algorithms=["big", "mine"])
    small, big = (
        lab.result(f"paths-3-seed0/{name}").record.provenance["peak_memory_mb"]
        for name in ("mine", "big")
    )
    assert small < 25
    assert big - small == pytest.approx(20, abs=3)


def test_a_program_that_waits_is_flagged_beside_the_tables(lab):
    define(lab, "sh", "-c", "sleep 0.2; echo found 12")
    lab.run()
    assert "the clocks disagree for mine: 1 set took" in WARNINGS.read_text()
    assert WARNINGS.read_text() in lab.warnings()
    lab.run(algorithms=["mine", "scripted"], outputs=["speedups", "pivot"])
    study = read_study(WARNINGS.with_name("study.json"))
    results = (result for _, result in study.results())
    write_outputs(derive_tables(study.name, study.config, results), study.folder)
    assert read_tables(study.folder).clock_warnings == WARNINGS.read_text().splitlines()
    for name in ("summary.tex", "speedups.tex", "pivot.tex", "report/speedups.html"):
        assert "the clocks disagree for mine" in (study.folder / name).read_text()
    lab.run(algorithms=["scripted"])
    assert not WARNINGS.exists()


def test_waiting_for_a_core_counts_neither_as_time_nor_against_the_cap(lab, monkeypatch):
    # To the harness, all the time for which the program sleeps is then such a wait.
    monkeypatch.setattr(
        "culdesac_baselines.command.process._queued_seconds", lambda pid: 2 * time.monotonic()
    )
    define(lab, "sh", "-c", "sleep 0.3; echo found 12")
    lab.run(query_timeout=0.2)
    (row,) = lab.rows("paths-3-seed0/mine")
    assert row.status == "complete"
    assert row.seconds == pytest.approx(row.metrics["cpu_seconds"], abs=1e-6)


@pytest.mark.parametrize(
    ("times", "advice"),
    [
        pytest.param([(1, 1.01, 1.02)], None, id="idle"),
        pytest.param([(1e-5, 1e-3, 1.4e-3)] * 1000, None, id="brief"),
        pytest.param([(1, 1.01, 4)], None, id="CPU time under load"),
        pytest.param([(1.01, 1.01, 4)], "too slow", id="wall time under load"),
        pytest.param([(1, 1, 4), (0.7, 1, 4)], "too slow", id="partly cut to the CPU time"),
        pytest.param([(0.1, 1, 4)], "too slow", id="either, after long loading"),
        pytest.param([(1, 3.5, 1.01)], "several cores", id="threads"),
    ],
)
def test_which_clocks_disagree(times, advice):
    rows = [
        bare_row(0, "complete", own, "")._replace(metrics={"cpu_seconds": a, "wall_seconds": b})
        for own, a, b in times
    ]
    record = Record(None, "finished", Settings("mine"), False, 1, 0, 0, 0, "", _clocks(rows))
    assert [advice in line for line in describe_clocks([record])] == [True] * bool(advice)


def test_the_threads_of_a_plug_in_show_in_its_lap(monkeypatch):
    previous = signal.getsignal(signal.SIGCONT)
    stopwatch = Stopwatch(RunningClock())
    signal.signal(signal.SIGCONT, previous)
    monkeypatch.setattr(time, "process_time", count(0, 1000).__next__)
    stopwatch.start()
    time.sleep(0.001)
    assert stopwatch.stop().cpu == 1000
