"""The work that a study asks for: each query set to make, each job to time, and what is done."""

import json
import math
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from culdesac import InputError
from culdesac._formats.records import QUERY_SET_VERSION
from culdesac_bench.queries.generate import _check_request
from culdesac_bench.results import Record, SetKey, Settings, read_record
from culdesac_bench.results.files import NewerFormat
from culdesac_bench.runner import Job, journal_path
from culdesac_bench.runner.digest import code_digest, job_digests, value_digest
from culdesac_bench.runner.provenance import publishable
from culdesac_bench.study.graphs import DataGraph, file_source, obtain
from culdesac_bench.study.layout import Study, query_set_name, set_name, study_folder
from culdesac_bench.study.resolve import algorithm_settings, caps_of, resolve_study, set_keys
from culdesac_bench.study.schema import checked_config


class Plan:
    """A config, checked and resolved. `fetch` allows graphs to be downloaded and written.

    `keys` maps each set's name to its key, and `recipes` each generated query set's name to the
    JSON that makes it. Those names are the wildcards of the rules.
    """

    def __init__(self, raw_config: Mapping[str, Any], schema: Path, *, fetch: bool) -> None:
        config = checked_config(raw_config, schema)
        settings = resolve_study(config)
        algorithms = {name: algorithm_settings(config, name) for name in settings["algorithms"]}
        self._code = {name: code_digest(found) for name, found in algorithms.items()}
        graphs = _obtain_all(config, settings, fetch=fetch)
        settings |= {
            "datasets": list(graphs),
            "sizes": dict(zip(graphs, settings["sizes"].values(), strict=True)),
            **_definitions(config, algorithms),
        }
        keys = tuple(set_keys(config, settings))
        self.study = Study(config["study"], study_folder(config["study"]), settings, keys)
        self.keys = {set_name(key): key for key in keys}
        self.recipes: dict[str, str] = {}
        self.generated: dict[SetKey, Path] = {}
        self.jobs = {
            key: self._job(key, graphs[key.dataset], algorithms[key.algorithm], config)
            for key in keys
        }

    @property
    def digest(self) -> str:
        """Changes whenever the manifest would."""
        return value_digest([self.study.name, self.study.config, self.study.keys])

    def current(self, key: SetKey) -> Record | None:
        """The stored record of a set, if it is whole and is what running the set would give."""
        record = self._stored(key)
        if record and record.outcome == "skipped":
            smaller = map(self._stored, self.smaller_sets(key))
            return record if any(found and found.outcome == "dnf" for found in smaller) else None
        return record

    def smaller_sets(self, key: SetKey) -> list[SetKey]:
        """The sets whose DNF makes the study skip `key`: smaller, and given no less time."""
        if not self.study.config["skip_after_dnf"]:
            return []
        sizes = self.study.config["sizes"][key.dataset]
        smaller = (key._replace(size=size) for size in sizes if size < key.size)
        return [other for other in smaller if self._set_cap(other) >= self._set_cap(key)]

    def discard_journals(self) -> None:
        """Delete the journals of the sets that are stored."""
        for key in self.jobs:
            if record := self.current(key):
                journal_path(self.study.table(key), record.digest).unlink(missing_ok=True)

    def _stored(self, key: SetKey) -> Record | None:
        try:
            record = read_record(self.study.table(key))
            digests = job_digests(self.jobs[key], self._code[key.algorithm])
        except NewerFormat:
            raise
        except InputError:
            return None
        return record if record.digest == digests.timing else None

    def _set_cap(self, key: SetKey) -> float:
        return self.jobs[key].settings.set_timeout or math.inf

    def _job(
        self, key: SetKey, graph: DataGraph, algorithm: Settings, config: Mapping[str, Any]
    ) -> Job:
        settings = self.study.config
        if entry := config.get("query_sets", {}).get(key.kind):
            queries = _ready_made(entry, key)
        else:
            queries = {"path": str(self._add_recipe(key, graph))}
        return Job(
            graph.source,
            queries,
            replace(algorithm, limit=settings["limit"], **caps_of(settings, key)),
            settings["queries"],
            key,
            graph.synthetic,
            dict(settings),
        )

    def _add_recipe(self, key: SetKey, graph: DataGraph) -> Path:
        """The file's name covers all that decides its bytes, so one that exists is never stale."""
        count = self.study.config["queries"]
        _check_request(key.size, count, key.seed, key.kind)
        name = f"{query_set_name(key)}.{value_digest([graph.digest, count, QUERY_SET_VERSION])[:8]}"
        request = {"size": key.size, "count": count, "seed": key.seed, "kind": key.kind}
        self.recipes[name] = json.dumps({"data": graph.source, **request})
        self.generated[key] = self.study.folder / "queries" / f"{name}.graph"
        return self.generated[key]


def _obtain_all(
    config: Mapping[str, Any], settings: Mapping[str, Any], *, fetch: bool
) -> dict[str, DataGraph]:
    graphs: dict[str, DataGraph] = {}
    for name in settings["datasets"]:
        graph = obtain(name, config, stand_ins=settings["stand_ins"], fetch=fetch)
        if graphs.setdefault(graph.name, graph) is not graph:
            raise InputError(f"datasets: {graph.name} would run twice, once as a stand-in")
    return graphs


def _definitions(config: Mapping[str, Any], algorithms: Mapping[str, Settings]) -> dict[str, Any]:
    """The variants and commands that the study uses."""
    used = {*algorithms, *(settings.algorithm for settings in algorithms.values())}
    return {
        section: {
            name: publishable(entry)
            for name, entry in config.get(section, {}).items()
            if name in used
        }
        for section in ("variants", "commands")
    }


def _ready_made(entry: str | Mapping[str, Any], key: SetKey) -> dict[str, Any]:
    source = file_source(entry)
    path = source["path"].replace("{size}", str(key.size)).replace("{dataset}", key.dataset)
    if not Path(path).exists():
        raise InputError(f"query set {key.kind} of size {key.size} on {key.dataset}: no {path}")
    return source | {"path": path}
