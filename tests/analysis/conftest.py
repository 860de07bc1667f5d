"""Store made-up studies through the harness's own writers, so that analysis has known input."""

from dataclasses import dataclass, field

import pytest

from culdesac_bench.analysis import read_tables
from culdesac_bench.analysis.derive import derive_tables, write_outputs
from culdesac_bench.analysis.outputs import GENERAL
from culdesac_bench.results import Estimate, Record, SetKey, SetResult, Settings
from culdesac_bench.results.layout import write_study
from culdesac_bench.results.rows import bare_row
from culdesac_bench.results.sets import write_result
from culdesac_bench.study import Study
from culdesac_bench.study.grids import combinations

PROVENANCE = {
    **dict.fromkeys(["version", "compiler", "flags", "cpu", "system", "python"], "made up"),
    **dict.fromkeys(["code_digest", "data_sha256", "queries_sha256"], "0" * 64),
    **dict.fromkeys(["cores", "wall_seconds", "cpu_seconds", "peak_memory_mb"], 1),
    "packages": {},
    "finished_at": "2020-01-01T00:00:00+00:00",
}


@dataclass
class Timed:
    """A set. Each of `times` is the seconds of a solved query, or (status, seconds)."""

    algorithm: str
    times: list
    dataset: str = "yeast"
    kind: str = "walk"
    size: int = 8
    seed: int = 1
    unreached: int = 0
    calls: int | None = 10
    limit: int = 1000
    set_timeout: float | None = None
    query_timeout: float | None = None
    paces: tuple = ()
    estimates: tuple = ()  # each with the fields of an Estimate
    has_budget: bool = False
    used: float = 1  # the share of its cap that a query took before it was stopped
    candidates: int | None = None
    reports: dict = field(default_factory=dict)  # further fields of each solved query's row

    @property
    def key(self):
        return SetKey(self.dataset, self.kind, self.size, self.seed, self.algorithm)

    def store(self, table):
        ended = [time if isinstance(time, tuple) else ("limit", time) for time in self.times]
        rows = [
            bare_row(query, status, seconds, "")._replace(
                embeddings=1, calls=self.calls, restarts=2, candidates=self.candidates
            )
            for query, (status, seconds) in enumerate(ended)
        ]
        rows = [row._replace(**self.reports) if row.solved else row for row in rows]
        caps = {"query_timeout": self.query_timeout, "set_timeout": self.set_timeout}
        record = Record(
            key=self.key,
            outcome="skipped" if not ended else "dnf" if self.unreached else "finished",
            settings=Settings(self.algorithm, limit=self.limit, **caps),
            synthetic=self.dataset.endswith("-synthetic"),
            queries=len(ended) + self.unreached,
            unreached=self.unreached,
            load_seconds=0.5,
            index_seconds=0.25,
            digest="",
            provenance=PROVENANCE,
            paces=list(self.paces),
            estimates=[Estimate(*fields) for fields in self.estimates],
            caps=[(r.query, r.seconds) for r in rows if self.has_budget and r.status == "timeout"],
        )
        rows = [
            row if row.solved else row._replace(seconds=row.seconds * self.used) for row in rows
        ]
        write_result(table, SetResult.of(record, rows))


@pytest.fixture
def timed():
    return Timed


@pytest.fixture
def analyse(tmp_path):
    """Store sets as a study in `tmp_path`/`folder`, and give its tables as read from disk.

    It has the default outputs, and those under `also`.
    """

    def analyse(*sets, folder=".", budget=None, paper="arai2020", grids=None, **analysis):
        also, style = analysis.pop("also", []), analysis.pop("style", {})
        names = list(dict.fromkeys(one.algorithm for one in sets))
        analysis = {"baseline": names[0], "scatter": [], "ablations": {}} | analysis
        lacking = {"scatter": not analysis["scatter"], "ablation": not analysis["ablations"]}
        lacking["factors"] = not grids
        outputs = [n for n, one in GENERAL.items() if one.is_default({}) and not lacking.get(n)]
        outputs += also
        config = {"algorithms": names, "analysis": analysis, "outputs": outputs, "estimates": True}
        config |= {"budget": budget, "paper": paper, "style": style}
        config["grids"] = {
            name: {"algorithm": "made-up", "options": values, "members": combinations(name, values)}
            for name, values in (grids or {}).items()
        }
        study = Study("made-up", tmp_path / folder, config, tuple(one.key for one in sets))
        for one in sets:
            one.store(study.table(one.key))
        write_study(study)
        results = sorted((found for _, found in study.results()), key=lambda r: r.record.key[:4])
        write_outputs(derive_tables(study.name, config, results), study.folder)
        return read_tables(study.folder)

    return analyse
