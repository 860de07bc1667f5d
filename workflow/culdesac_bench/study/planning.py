"""From a checked config to a plan. Nothing here writes a file."""

import csv
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from culdesac import InputError
from culdesac_bench.queries.generate import check_request, set_length
from culdesac_bench.queries.writing import WALK_VERSION
from culdesac_bench.results import SetKey
from culdesac_bench.results.layout import Study, look_for, query_set_name, study_folder
from culdesac_bench.runner.digest import code_digest, value_digest
from culdesac_bench.runner.job import Inputs, Job
from culdesac_bench.runner.patterns import matching_files
from culdesac_bench.study.graphs import DataGraph, file_source, made, obtain
from culdesac_bench.study.members import Member
from culdesac_bench.study.names import Names
from culdesac_bench.study.pairs import PairList, pair_list
from culdesac_bench.study.plan import Plan
from culdesac_bench.study.resolve import (
    CAPS,
    DEFAULTS,
    members_of,
    of_dataset,
    resolve_study,
    set_keys,
    settings_of,
    with_datasets,
)

Config = Mapping[str, Any]


def data_graphs(
    config: Config, root: Path, unavailable: Collection[str] = ()
) -> dict[str, DataGraph]:
    """The graphs that the study's datasets are, or are copies of."""
    stand_ins = resolve_study(config)["stand_ins"]
    names = dict.fromkeys(one.root for one in members_of(config) if one.root)
    return {name: obtain(name, config, root, stand_ins, unavailable) for name in names}


def make_plan(config: Config, root: Path = Path(), unavailable: Collection[str] = ()) -> Plan:
    """Every set that `config` asks for, with results and resources under `root`."""
    settings = resolve_study(config, names := Names(config))
    algorithms = {n: names.settings(n, settings["induced"]) for n in settings["algorithms"]}
    one_each_code = {found.algorithm: found for found in algorithms.values()}
    code = {base: code_digest(found) for base, found in one_each_code.items()}
    roots, folder = data_graphs(config, root, unavailable), root / study_folder(config["study"])
    members: dict[str, Member] = {}
    graphs: dict[str, DataGraph] = {}
    for one in members_of(config):
        if (graph := roots.get(one.root or "")) and graph.name != one.root:
            one = replace(one, root=graph.name, is_synthetic=True)
        if members.setdefault(one.name, one) is not one:
            raise InputError(f"datasets: {one.name} would run twice, once as a stand-in")
        graphs[one.name] = made(one, graph, folder / "graphs")
    settings = with_datasets(settings, list(members.values()))
    settings["sizes"] = dict(zip(members, settings["sizes"].values(), strict=True))
    lists = {name: pair_list(one.root or "", config) for name, one in members.items()}
    keys = tuple(set_keys(config, settings, lists))
    if not keys:
        raise InputError("the study has no sets: its query sets have none of its sizes")
    study = Study(config["study"], folder, settings, keys)
    inputs = {
        at: _inputs(key, members[at[0]], graphs[at[0]], lists[at[0]], study, config)
        for at, key in {key[:-1]: key for key in keys}.items()
    }
    jobs = {}
    for key in keys:
        own = replace(algorithms[key.algorithm], **settings_of(settings, key, ["limit", *CAPS]))
        jobs[key] = Job(inputs[key[:-1]], own, code[own.algorithm], key, bool(settings["budget"]))
    return Plan(study, jobs)


def _inputs(
    key: SetKey,
    member: Member,
    graph: DataGraph,
    listed: PairList | None,
    study: Study,
    config: Config,
) -> Inputs:
    count = of_dataset(study.config["queries"], member.names, DEFAULTS["queries"])
    inputs = Inputs(
        graph.source, {}, count, graph.digest, member.is_synthetic, recipes=list(graph.recipes)
    )
    if listed is not None:
        pairs = listed.families[key.kind][:count]
        return replace(inputs, queries=graph.source, pairs=pairs).identified()
    if entry := config.get("query_sets", {}).get(key.kind):
        source = file_source(entry)
        if any(recipe["step"] != "shuffle" for recipe in member.recipes):
            source.pop("counts", None)  # They are those of another graph.
        place = key._replace(dataset=member.namesake or member.root or "")
        return _ready_made(inputs, source, place, config["graph_folders"])
    check_request(key.size, count, key.seed, key.kind)
    count = set_length(key.size, count, key.kind)
    # The file's name covers all that decides its bytes, so one that exists is never stale.
    name = f"{query_set_name(key)}.{value_digest([graph.digest, count, WALK_VERSION])[:8]}"
    recipe = {"size": key.size, "seed": key.seed, "kind": key.kind, "version": WALK_VERSION}
    path = study.folder / "queries" / f"{name}.graph"
    return replace(inputs, queries={"path": str(path)}, count=count, recipe=recipe)


def _ready_made(inputs: Inputs, source: dict[str, Any], key: SetKey, folders: list[str]) -> Inputs:
    def find(pattern: str, exists: Callable[[Path], object] = Path.exists) -> Path:
        name = pattern.replace("{size}", str(key.size)).replace("{dataset}", key.dataset)
        if path := look_for(name, folders, exists):
            return path
        raise InputError(f"query set {key.kind} of size {key.size} on {key.dataset}: no {name}")

    source.pop("sizes", None)
    counts, path = source.pop("counts", None), find(source["path"], matching_files)
    inputs = replace(
        inputs, queries=source | {"path": str(path)}, is_by_size="{size}" in source["path"]
    )
    placed = list(inputs.read_placed())
    inputs = inputs.identified([query for _, _, query in placed])
    known = _known_counts(find(counts), {file.stem for file, _, _ in placed}) if counts else {}
    places = zip(inputs.ids, ((file.stem, number) for file, number, _ in placed), strict=True)
    return replace(inputs, known={id_: known[place] for id_, place in places if place in known})


def _known_counts(table: Path, names: Collection[str]) -> dict[tuple[str, int], int]:
    """The counts for the files of those names, by the name and the number of a query there."""
    with table.open(encoding="utf-8-sig", newline="") as file:
        try:
            rows = [row for row in csv.DictReader(file, delimiter="\t") if row["set"] in names]
            return {(row["set"], int(row.get("query", 0))): int(row["embeddings"]) for row in rows}
        except (KeyError, TypeError, ValueError):
            wanted = "the columns set, query and embeddings, the last two with whole numbers"
            raise InputError(f"{table}: expected a TSV file with {wanted}") from None
