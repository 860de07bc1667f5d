"""A folder with a small graph, six queries and a plug-in, and ways to run things in it."""

import json
import multiprocessing
import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryFile

import psutil
import pytest
import snakemake.cli
import yaml

from culdesac_bench.results import read_result
from culdesac_bench.results.layout import set_name
from culdesac_bench.study import steps
from culdesac_bench.study.estimating import estimated_query_sets
from culdesac_bench.study.pipeline import Pipeline, full_config
from culdesac_bench.study.planning import make_plan
from culdesac_bench.study.survey import survey

CHECKOUT = Path(__file__).resolve().parents[2]
SCHEMA = CHECKOUT / "workflow/schemas/config.schema.yaml"
FORK = multiprocessing.get_context("fork")
RING = 12
PATH_SIZES = range(2, 8)


def graph_text(size, edges):
    vertices = "".join(f"v {vertex} {vertex % 2}\n" for vertex in range(size))
    return f"t {size} {len(edges)}\n{vertices}" + "".join(f"e {a} {b}\n" for a, b in edges)


def snakemake_main(words, output):
    for stream in (1, 2):
        os.dup2(output.fileno(), stream)
    sys.stdout = sys.stderr = output
    sys.argv = words
    snakemake.cli.main()


class Lab:
    """Holds ring.graph, and in paths.graph the paths of 2 to 7 vertices: 12 embeddings each."""

    def __init__(self, folder):
        self.folder = folder
        self.workflow = CHECKOUT
        plugins = folder / "plugins"
        (plugins / "scripted-1.0.dist-info").mkdir(parents=True)
        self.plugin = Path(shutil.copy(Path(__file__).with_name("scripted_algorithm.py"), plugins))
        (plugins / "scripted-1.0.dist-info/METADATA").write_text("Name: scripted\nVersion: 1.0\n")
        (plugins / "scripted-1.0.dist-info/entry_points.txt").write_text(
            "[culdesac.algorithms]\nscripted = scripted_algorithm:SCRIPTED\n"
        )
        ring = [(vertex, (vertex + 1) % RING) for vertex in range(RING)]
        (folder / "ring.graph").write_text(graph_text(RING, ring))
        paths = (graph_text(size, ring[: size - 1]) for size in PATH_SIZES)
        (folder / "paths.graph").write_text("".join(paths))
        self.config = {
            "study": "tiny",
            "download": False,
            "graph_folders": [],
            "graphs": {"ring": "ring.graph"},
            "query_sets": {"paths": "paths.graph"},
            "variants": {},
            "studies": {"tiny": {"datasets": ["ring"], "sizes": [3], "queries": 6}},
        }
        self.study = self.config["studies"]["tiny"]
        self.study["algorithms"] = ["scripted"]

    def variant(self, name, **options):
        self.config["variants"][name] = {"algorithm": "scripted", "options": options}
        return name

    def checked(self, **overrides):
        return full_config(self.config | overrides, CHECKOUT / "config.yaml", SCHEMA)

    def plan(self, **overrides):
        return make_plan(self.checked(**overrides))

    def pipeline(self, **overrides):
        return Pipeline(self.checked(**overrides), Path())

    def steps(self, **overrides):
        """The jobs that Snakemake would run up to the cross-check, as arguments of `steps.main`."""
        pipeline = self.pipeline(**overrides)
        plan, self.forecast = pipeline.planned, pipeline.forecast
        if not plan.path.exists():
            yield "plan", json.dumps([pipeline.config, ".", []]), str(plan.path)
        for path, recipes in plan.recipes.items():
            if not path.exists():
                yield "graph", json.dumps(recipes), str(path)
        for inputs in (job.inputs for job in plan.jobs.values()):
            if inputs.recipe and not (path := Path(inputs.queries["path"])).exists():
                path.parent.mkdir(parents=True, exist_ok=True)
                request = inputs.unshuffled[0], inputs.count, inputs.recipe
                yield "queries", json.dumps(request), str(path)
        markers = [marker for key in plan.timed for marker in plan.turns_marker(key)]
        for marker in dict.fromkeys([*markers, *map(plan.marker, plan.timed)]):
            stage, name = str(marker.relative_to(plan.path.parent).with_suffix("")).split("/", 1)
            yield "time", str(plan.path), stage, name
            marker.parent.mkdir(parents=True, exist_ok=True)
            marker.touch()
        for name in estimated_query_sets(plan):
            yield "estimate", str(plan.path), name
        if plan.study.config["budget"]:
            yield "spend", str(plan.path), "2"
        yield "check", str(plan.path)

    def run(self, **overrides):
        """Runs the study without Snakemake's start-up, and gives the query sizes that it timed."""
        before = len(self.calls())
        for step in self.steps(**overrides):
            assert steps.main(*step) == 0
        return self.sizes_run()[before:]

    def start(self, size, **overrides):
        """The study's first timing job, as a process that waits in the query of `size` vertices."""
        Path("hold").write_text(str(size))
        before = len(self.calls())
        for step in self.steps(**overrides):
            if step[0] == "time":
                process = subprocess.Popen([sys.executable, "-m", steps.__name__, *step])
                self.wait_until(lambda: size in self.sizes_run()[before:])
                return process
            assert steps.main(*step) == 0

    def kill_in(self, size, **overrides):
        """Like `run`, but killed during the query of `size` vertices."""
        before, process = len(self.calls()), self.start(size, **overrides)
        self.kill(process)
        return self.sizes_run()[before:]

    def kill(self, process):
        family = self.signal_family(process, signal.SIGSTOP)
        self.signal_family(process, signal.SIGKILL)
        process.wait()
        self.wait_until(lambda: all(self.has_ended(member.pid) for member in family))
        Path("hold").unlink(missing_ok=True)

    def signal_family(self, process, number):
        family = [psutil.Process(process.pid), *psutil.Process(process.pid).children(True)]
        for member in family:
            with suppress(psutil.NoSuchProcess):
                member.send_signal(number)
        return family

    def has_ended(self, pid):
        try:
            return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    def warnings(self):
        return Path("results/tiny/logs/cross-check.log").read_text()

    def run_words(self, *words, **options):
        settings = (f"--option={name}={value}" for name, value in options.items())
        command = ["culdesac_bench", "run", "ring.graph", "paths.graph", "--algorithm=scripted"]
        return [sys.executable, "-m", *command, *settings, *map(str, words)]

    def snakemake_words(self, *words, whole=False):
        """Stops after the cross-check unless `whole`."""
        (self.folder / "mine.yaml").write_text(yaml.safe_dump(self.config))
        files = ["--snakefile", self.workflow / "Snakefile", "--configfile", "mine.yaml"]
        target = [] if whole else ["cross_check"]
        return [sys.executable, "-m", "snakemake", *target, *map(str, files), "-c2", *words]

    def execute(self, words, code=0, **keywords):
        done = subprocess.run(words, capture_output=True, text=True, timeout=600, **keywords)
        assert done.returncode == code, done.stdout + done.stderr
        return done

    def snakemake(self, *words, code=0, whole=False):
        return self.forked(self.snakemake_words(*words, whole=whole), code)

    def forked(self, words, code=0):
        """All that `python -m snakemake ...` prints. A fork saves the time to import it."""
        snakemake.cli.get_argument_parser()  # imports its plug-ins
        with TemporaryFile("a+", 1) as output:
            process = FORK.Process(target=snakemake_main, args=(words[2:], output))
            process.start()
            process.join(600)
            process.kill()
            output.seek(0)
            printed = output.read()
        assert process.exitcode == code, printed
        return printed

    def stale(self, **overrides):
        """The sets that a run would time."""
        standings = survey(self.plan(**overrides))
        return {set_name(key) for key, one in standings.items() if one.outcome == "unfinished"}

    def result(self, name, dataset="ring"):
        return read_result(Path("results/tiny/sets", dataset, f"{name}.tsv"))

    def calls(self):
        """The query size and the process of each timed call to the plug-in so far."""
        log = self.folder / "calls.log"
        lines = log.read_text().split("\n")[:-1] if log.exists() else []
        return [tuple(map(int, line.split())) for line in lines]

    def sizes_run(self):
        return [size for size, _ in self.calls()]

    def rows(self, name="paths-3-seed0/scripted"):
        return self.result(name).rows

    def wait_until(self, condition):
        deadline = time.monotonic() + 300
        while not condition():
            assert time.monotonic() < deadline
            time.sleep(0.05)


@pytest.fixture
def lab(tmp_path, monkeypatch):
    folder = tmp_path / "a lab"
    lab = Lab(folder)
    monkeypatch.chdir(folder)
    monkeypatch.syspath_prepend(lab.plugin.parent)
    monkeypatch.setenv("PYTHONPATH", str(lab.plugin.parent), prepend=os.pathsep)
    monkeypatch.delenv("SNAKEMAKE_PROFILE", raising=False)
    yield lab
    sys.modules.pop("scripted_algorithm", None)


@pytest.fixture
def checkout():
    return CHECKOUT
