"""A folder with a small graph, six queries and a plug-in, and ways to run things in it."""

import os
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest
import yaml

from culdesac_bench.results import read_result
from culdesac_bench.study.plan import Plan

CHECKOUT = Path(__file__).resolve().parents[2]
SCHEMA = CHECKOUT / "workflow/schemas/config.schema.yaml"
RING = 12
PATH_SIZES = range(2, 8)


def graph_text(size, edges):
    vertices = "".join(f"v {vertex} {vertex % 2}\n" for vertex in range(size))
    return f"t {size} {len(edges)}\n{vertices}" + "".join(f"e {a} {b}\n" for a, b in edges)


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

    def plan(self, *, fetch=True, **overrides):
        return Plan(self.config | overrides, SCHEMA, fetch=fetch)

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
        done = self.execute(self.snakemake_words(*words, whole=whole), code)
        return done.stdout + done.stderr

    def pending(self, *words):
        """The sets that a dry run would time."""
        return set(re.findall(r"wildcards: set=(\S+)", self.snakemake("-n", *words)))

    def stale(self, **overrides):
        """Like `pending`, by asking the plan and sparing Snakemake's start-up."""
        plan = self.plan(fetch=False, **overrides)
        return {name for name, key in plan.keys.items() if not plan.current(key)}

    def result(self, name, dataset="ring"):
        return read_result(Path("results/tiny/sets", dataset, f"{name}.tsv"))

    def calls(self):
        """The query size and the process of each timed call to the plug-in so far."""
        log = self.folder / "calls.log"
        lines = log.read_text().splitlines() if log.exists() else []
        return [tuple(map(int, line.split())) for line in lines]

    def sizes_run(self):
        return [size for size, _ in self.calls()]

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
