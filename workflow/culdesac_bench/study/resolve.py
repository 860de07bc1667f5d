"""Turn a checked config into the settings of one study, refusing every name that is unknown."""

import os
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from importlib.metadata import entry_points
from itertools import product
from pathlib import Path
from typing import Any

from culdesac import InputError
from culdesac_bench.analysis.outputs import metric_of, named_outputs, sensible_outputs
from culdesac_bench.analysis.paper import AUTO, paper_name
from culdesac_bench.analysis.user_files import is_file_name
from culdesac_bench.datasets.catalogue import SYNTHETIC
from culdesac_bench.queries import ALL_KINDS
from culdesac_bench.results import SetKey
from culdesac_bench.study.members import Member, check_generator, known_datasets
from culdesac_bench.study.names import Names
from culdesac_bench.study.pairs import PairList
from culdesac_bench.study.schema import blaming, extended, require, unknown

CAPS = ("query_timeout", "set_timeout", "memory_mb", "tries", "round")
SELECTORS = ("datasets", "kinds", "sizes", "seeds", "algorithms")  # in the order of a SetKey
_BY_DATASET = ("sizes", "kinds", "queries")
_OPTIONAL = ("style", "label", "continue_from", "threads")
DEFAULTS: Mapping[str, Any] = {
    "kinds": ["walk"],
    "seeds": [1],
    "queries": 10_000,
    "limit": 1000,
    "induced": False,
    **dict.fromkeys(CAPS),
    "tries": 1,
    "round": 1,
    "exceptions": [],
    "stand_ins": False,
    "alone": False,
    "skip_after_dnf": False,
    "budget": None,
    "budget_weight": 1,
    "least_cap": 0,
    "estimates": False,
    "paper": AUTO,
    "analysis": {},
    "outputs": None,
}

Config = Mapping[str, Any]


def resolve_study(config: Config, names: Names | None = None) -> dict[str, Any]:
    """The chosen study with its defaults filled in and the top-level overrides applied.

    Every name that stands for several algorithms or datasets is replaced by theirs.
    """
    names = names or Names(config)
    study = _chosen(config)
    members = members_of(config)
    study = with_datasets(study, members)
    study["sizes"] = {
        one.name: [0]
        if one.root in config.get("pair_lists", {})
        else sorted(of_dataset(study["sizes"], one.names, ()))
        for one in members
    }
    if lacking := [name for name, sizes in study["sizes"].items() if not sizes]:
        raise InputError(
            f"the study has no sizes for {lacking[0]}; add them, as in --config sizes=4,8"
        )
    listed, threads = study["algorithms"], study.get("threads") or ()

    def each(given: list[str], place: str = "") -> list[str]:
        found = (names.on(one, n) for one in names.each(given, place) for n in threads or [None])
        return list(dict.fromkeys(found))

    study["algorithms"] = each(listed)
    if max(threads, default=1) > 1 and study["algorithms"] == names.each(listed):
        raise InputError(
            "threads: none of the algorithms lets the study set them; a command needs {threads}"
        )
    study["exceptions"] = [
        rule | {"algorithms": each(rule["algorithms"], "exceptions: ")}
        if "algorithms" in rule
        else rule
        for rule in study["exceptions"]
    ]
    study["analysis"] = _analysis(study, listed, names)
    study |= names.definitions(names.each(listed), threads)
    if study.get("continue_from"):
        study["continue_from"] = os.path.relpath(Path(study["continue_from"]).expanduser())
    study["paper"] = _relative(paper_name(study))
    named = (name for name in study["outputs"] or () if not is_file_name(name))
    require("", "output", named, named_outputs(study))
    _check_metrics(study, names)
    study["outputs"] = study["outputs"] and list(map(_relative, study["outputs"]))
    study["outputs"] = sensible_outputs(study)
    return study


def members_of(config: Config) -> list[Member]:
    """The datasets of the chosen study."""
    study = _chosen(config)
    known = known_datasets(config, study["limit"])
    _check_names(config, study, known)
    members: dict[str, Member] = {}
    for one in (one for name in study["datasets"] for one in known[name]):
        if members.setdefault(one.name, one) != one:
            raise InputError(f"datasets: two would be called {one.name}; rename one")
        if one.root is None:
            with blaming(f"graph {one.family}: "):
                check_generator(one.recipes[0])
    return list(members.values())


def with_datasets(study: Config, members: Sequence[Member]) -> dict[str, Any]:
    """`study` with these datasets, and under `members` those that are more than a file."""
    described = {
        one.name: {
            "family": one.family,
            "values": one.values,
            "names": list(one.names),
            "root": one.root,
            "recipes": list(one.recipes),
        }
        for one in members
        if one.values or one.recipes
    }
    datasets = [one.name for one in members]
    return {**study, "datasets": datasets, **({"members": described} if described else {})}


def set_keys(
    config: Config, study: Config, lists: Mapping[str, PairList | None]
) -> Iterator[SetKey]:
    """Every timed set. A ready-made query set has no seed, so it comes once, with seed 0.

    A dataset that is one of the `lists` of pairs has its families for kinds, and size 0.
    """
    for dataset in study["datasets"]:
        if listed := lists[dataset]:
            for family in listed.families:
                yield from (SetKey(dataset, family, 0, 0, name) for name in study["algorithms"])
            continue
        names = names_of(study, dataset)
        for kind in of_dataset(study["kinds"], names, DEFAULTS["kinds"]):
            entry, sizes = config.get("query_sets", {}).get(kind), study["sizes"][dataset]
            if isinstance(entry, dict):
                own = of_dataset(entry.get("sizes"), names, sizes)
                sizes = [size for size in sizes if size in own]
            for seed in [0] if entry else study["seeds"]:
                for size in sizes:
                    for algorithm in study["algorithms"]:
                        yield SetKey(dataset, kind, size, seed, algorithm)


def names_of(study: Config, dataset: str) -> list[str]:
    """Those that select a dataset, the nearest first. A stand-in has that of its graph too."""
    member = study.get("members", {}).get(dataset)
    return member["names"] if member else [dataset, dataset.removesuffix(SYNTHETIC)]


def of_dataset(given: Any, names: Iterable[str], default: Any) -> Any:
    """A setting that may be a mapping by dataset, for the dataset that has these `names`."""
    if isinstance(given, dict):
        given = next((given[name] for name in names if name in given), None)
    return given or default


def settings_of(study: Config, key: SetKey, settings: Iterable[str]) -> dict[str, Any]:
    """Those of one set: the study's, changed by each exception that selects it, in order."""
    names: list[set[object]] = [{value} for value in key]
    names[0].update(names_of(study, key.dataset))
    values = {name: study.get(name, DEFAULTS[name]) for name in settings}
    if isinstance(values.get("limit"), list):
        values["limit"] = study["members"][key.dataset]["values"]["limit"]
    for rule in study["exceptions"]:
        given = zip(SELECTORS, names, strict=True)
        if all(field not in rule or found.intersection(rule[field]) for field, found in given):
            values |= {name: rule[name] for name in values if name in rule}
    return values


def _chosen(config: Config) -> dict[str, Any]:
    if config["study"] not in config["studies"]:
        raise InputError(unknown("study", config["study"], config["studies"]))
    own = config["studies"][config["study"]]
    overrides = _overrides(config)
    study = {**dict.fromkeys(SELECTORS), **DEFAULTS, **own, **overrides}
    for setting in _BY_DATASET:
        if isinstance(study[setting], dict) and isinstance(own.get(setting), dict):
            study[setting] = own[setting] | study[setting]
    if "exceptions" not in overrides:  # A cap given on the command line holds for every set.
        study["exceptions"] = [
            {key: value for key, value in rule.items() if key in SELECTORS or key not in overrides}
            for rule in study["exceptions"]
        ]
    return study


def _relative(name: str | None) -> str | None:
    """A stored config holds no absolute path."""
    return os.path.relpath(Path(name).expanduser()) if name and is_file_name(name) else name


def _overrides(config: Config) -> dict[str, Any]:
    overrides = {key: config[key] for key in (*SELECTORS, *DEFAULTS, *_OPTIONAL) if key in config}
    for singular in ("kind", "seed"):
        if singular in config:
            if f"{singular}s" in config:
                raise InputError(f"config: give {singular} or {singular}s, not both")
            overrides[f"{singular}s"] = config[singular]
    return overrides


def _check_names(config: Config, study: Config, datasets: Collection[str]) -> None:
    valid = {"datasets": datasets, "kinds": extended(ALL_KINDS, config, "query_sets")}
    for field, names in valid.items():
        for listed in study[field].values() if isinstance(study[field], dict) else [study[field]]:
            require("", field[:-1], listed, names)
        for rule in study["exceptions"]:
            require("exceptions: ", field[:-1], rule.get(field, ()), names)
    for setting in _BY_DATASET:
        if isinstance(study[setting], dict):
            require(f"{setting}: ", "dataset", study[setting], valid["datasets"])


def _analysis(study: Config, listed: list[str], names: Names) -> dict[str, Any]:
    """The study's `analysis` with every key, and without the algorithms that are not run.

    An algorithm that is `listed` with its switches is compared with them, unless it has an entry.
    Pairs and ablations are compared on each number of threads, and the baseline has the first.
    """
    place, analysis, algorithms = "analysis: ", study["analysis"], study["algorithms"]
    run, threads = set(algorithms), study.get("threads") or [None]
    baseline = names.on(names.one(analysis.get("baseline", algorithms[0]), place), threads[0])
    pairs = dict.fromkeys(
        tuple(names.on(names.one(name, place), count) for name in pair)
        for pair in analysis.get("scatter", ())
        for count in threads
    )
    given = dict(analysis.get("ablations", {}))
    for name in listed:
        if whole := names.switched(name):
            given.setdefault(whole, [name])
    ablations: dict[str, dict[str, None]] = {}
    for (name, parts), count in product(given.items(), threads):
        whole = names.on(names.one(name, place), count)
        found = (names.on(part, count) for part in names.each(parts, place))
        ablations.setdefault(whole, {}).update({n: None for n in found if n in run and n != whole})
    return {
        "baseline": baseline if baseline in run else algorithms[0],
        "scatter": [list(pair) for pair in pairs if run.issuperset(pair)],
        "ablations": {one: list(parts) for one, parts in ablations.items() if one in run and parts},
    }


def _check_metrics(study: Config, names: Names) -> None:
    """Refuse to plot a metric that nothing reports. Only a plug-in does not declare its own."""
    if not (asked := list(filter(None, map(metric_of, study["outputs"] or ())))):
        return
    from culdesac_bench.analysis.metrics import BUILT_IN  # late, as it loads pandas

    settings = list(map(names.settings, study["algorithms"]))
    installed = entry_points(group="culdesac.algorithms")
    plug_ins = {
        one.name for one in installed if one.module.partition(".")[0] != "culdesac_baselines"
    }
    if not any(one.algorithm in plug_ins and not one.command for one in settings):
        declared = (name for one in settings for name in (one.command or {}).get("metrics", ()))
        require("outputs: ", "metric", asked, dict.fromkeys([*declared, *BUILT_IN]))
