"""What only shows in a process of its own: pipes, signals and imports."""

import gzip
import random
import signal
import subprocess
import sys
from itertools import combinations
from pathlib import Path

import pytest

COMMAND = [sys.executable, "-m", "culdesac_bench"]
PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
NO_HANG = 120


def clique(size, keep=lambda a, b: True):
    return "".join(f"{a} {b}\n" for a, b in combinations(range(size), 2) if keep(a, b))


def test_a_closed_pipe_ends_an_endless_match_quietly(files):
    files({"d.txt": clique(40), "q.txt": clique(12)})
    with subprocess.Popen([*COMMAND, "match", "d.txt", "q.txt"], **PIPES) as process:
        try:
            assert [len(process.stdout.readline().split()) for _ in range(2)] == [12, 12]
            process.stdout.close()
            assert (process.wait(NO_HANG), process.stderr.read()) == (0, b"")
        finally:
            process.kill()


@pytest.mark.parametrize("words", [["match", "d.txt", "set/1.txt"], ["count", "d.txt", "set"]])
def test_ctrl_c_stops_a_search(files, words):
    rng = random.Random(0)
    hard = clique(250, lambda *_: rng.random() < 0.9)
    files({"d.txt": hard, **{f"set/{number}.txt": clique(52) for number in range(5)}})
    with subprocess.Popen(
        [*COMMAND, *words], preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL), **PIPES
    ) as process:
        try:
            process.stdout.readline()
            with pytest.raises(subprocess.TimeoutExpired):
                process.wait(0.3)
            process.send_signal(signal.SIGINT)
            assert (process.wait(NO_HANG), process.stderr.read()) == (130, b"")
        finally:
            process.kill()


def test_standard_input_may_be_gzipped_and_output_is_utf8(files):
    files({"q.txt": "x y\n"})
    done = subprocess.run(
        [*COMMAND, "match", "-", "q.txt"],
        input=gzip.compress("é,中\n".encode(), mtime=0),
        env={"PYTHONIOENCODING": "ascii"},
        timeout=NO_HANG,
        **PIPES,
    )
    assert sorted(done.stdout.decode().splitlines()) == ["x\ty", "é\t中", "中\té"]


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_disk_is_one_line(files):
    files({"g.txt": "x y\n"})
    with Path("/dev/full").open("w") as full:
        done = subprocess.run(
            [*COMMAND, "count", "g.txt", "g.txt"], stdout=full, stderr=subprocess.PIPE, text=True
        )
    assert (done.returncode, done.stderr) == (2, "culdesac: error: No space left on device\n")


def test_starting_up_loads_nothing_heavy():
    script = """
import contextlib, sys
from culdesac_bench.cli import main
with contextlib.suppress(SystemExit):
    main(["--help"])
assert "numpy" not in sys.modules
import culdesac
assert not {"networkx", "pandas", "matplotlib", "snakemake"} & sys.modules.keys()
"""
    done = subprocess.run([sys.executable, "-c", script], timeout=NO_HANG, **PIPES)
    assert (done.returncode, done.stderr) == (0, b"")


def test_study_hands_its_arguments_to_snakemake(files):
    files({"mine.yaml": "download: false\ndatasets: [hprd]\nsizes: [5]\nalgorithms: [daf]\n"})
    words = ["study", "--dry-run", "--configfile", "mine.yaml"]
    done = subprocess.run([*COMMAND, *words], text=True, timeout=NO_HANG, **PIPES)
    assert done.returncode == 0, done.stderr
    assert "hprd" in done.stdout
    assert "yeast" not in done.stdout
