"""Turns, and time during which a process did not run."""

import signal
import time
from pathlib import Path

import pytest

from culdesac_bench.results import Settings
from culdesac_bench.results.journal import History, note_line
from culdesac_bench.results.view import View
from culdesac_bench.runner.stopwatch import RunningClock, Stopwatch


def test_short_sets_take_turns_on_the_same_queries(lab):
    names = [lab.variant(name, delay=0.03) for name in "abc"]
    timed = lab.run(kind="paths", algorithms=names, set_timeout=5)
    assert timed == [size for size in range(2, 8) for _ in names]
    assert len({pid for _, pid in lab.calls()}) == 3
    assert [first for first, pace in lab.result("paths-3-seed0/a").record.paces if pace] == [
        *range(6)
    ]


def test_a_long_query_leaves_the_turns_and_goes_on_in_a_job_of_its_own(lab):
    names = [lab.variant("fast"), lab.variant("slow", cost=4)]
    todo = [step[2] for step in lab.steps(kind="paths", algorithms=names) if step[0] == "time"]
    assert todo == ["turns", "sets", "sets"]
    assert sorted(lab.run(kind="paths", algorithms=names)) == [
        2,
        2,
        3,
        3,
        4,
        4,
        5,
        5,
        6,
        6,
        6,
        7,
        7,
    ]
    assert [row.seconds for row in lab.rows("paths-3-seed0/slow")] == [8, 12, 16, 20, 24, 28]


@pytest.mark.parametrize("fault", ["none", "busy"], ids=["waiting", "computing"])
@pytest.mark.parametrize("cap", ["set_timeout", "query_timeout"])
def test_a_suspension_counts_against_no_cap(lab, fault, cap):
    lab.study |= {"kinds": ["paths"], "algorithms": [lab.variant("real", cost=0, fault=fault)]}
    process = lab.start(4, **{cap: 3})
    lab.signal_family(process, signal.SIGSTOP)
    Path("hold").unlink()
    time.sleep(6)
    lab.signal_family(process, signal.SIGCONT)
    assert process.wait() == 0
    result = lab.result("paths-3-seed0/real")
    assert (result.record.outcome, [row.embeddings for row in result.rows]) == (
        "finished",
        [12] * 6,
    )


def test_a_freeze_without_a_signal_shows_as_the_supervisors_silence():
    previous = signal.getsignal(signal.SIGCONT)
    stopwatch = Stopwatch(RunningClock())
    signal.signal(signal.SIGCONT, previous)
    stopwatch.start()
    time.sleep(1.1)
    assert stopwatch.stop().is_spoilt


def test_a_query_that_is_killed_leaves_the_time_that_it_had_run(lab):
    process = lab.start(4, kind="paths")
    lab.wait_until(lambda: '"running": ["' in next(Path().rglob("*.journal")).read_text())
    lab.kill(process)
    assert lab.run(kind="paths", set_timeout=1) == []
    assert [row.cause for row in lab.rows()] == ["", "", "set-cap"]
    assert lab.run(kind="paths") == [4, 5, 6, 7]


@pytest.mark.parametrize(("ran", "is_dnf"), [(86_280, True), (43_200, False)])
def test_a_day_is_met_by_a_job_of_24_hours_and_never_by_two_halves(ran, is_dnf):
    history = History()
    history.take((note_line("attempt", {}) + note_line("usage", {"running": ["0", 0, ran]})) * 2)
    history.end_attempt()
    assert View(history, ["0", "1"], Settings("a", set_timeout=86_400)).capped == is_dnf
