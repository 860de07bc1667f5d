"""Settle which file each dataset is: the user's own, a built-in graph, or one to be made."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

from culdesac import InputError
from culdesac_bench.datasets.catalogue import BUILT_IN, GENERATED, SYNTHETIC, Dataset, locate
from culdesac_bench.results.layout import look_for
from culdesac_bench.runner.digest import graph_digest, input_digest, value_digest
from culdesac_bench.study import making
from culdesac_bench.study.members import Member
from culdesac_bench.study.pairs import pair_list

RESOURCES = Path("resources")


class DataGraph(NamedTuple):
    """A dataset under its final name. `source` holds a `path` and keywords for reading it.

    `recipes` are those of `Inputs`.
    """

    name: str
    source: dict[str, Any]
    digest: str
    needs_download: bool = False
    recipes: tuple[dict[str, Any], ...] = ()


def file_source(entry: str | Mapping[str, Any]) -> dict[str, Any]:
    """An entry of `graphs` or `query_sets` as a mapping, with `~` in its paths expanded."""
    source = {"path": entry} if isinstance(entry, str) else dict(entry)
    paths = (key for key in ("path", "labels") if key in source)
    return source | {key: str(Path(source[key]).expanduser()) for key in paths}


def addressed(name: str, address: str | None) -> Dataset:
    """The built-in dataset `name`, at the config's `download_url` if that is given."""
    dataset = BUILT_IN[name]
    return replace(dataset, url=address.replace("{name}", name)) if address else dataset


def how_to_get(name: str) -> str:
    """What a user can do about a built-in graph that cannot be downloaded."""
    return f"put {name}.graph, with SHA-256 {BUILT_IN[name].sha256}, at {RESOURCES}/{name}.graph"


def obtain(
    name: str, config: Mapping[str, Any], root: Path, stand_ins: bool, unavailable: Collection[str]
) -> DataGraph:
    """The dataset `name`, whose file a rule may have yet to put in `root`/resources.

    `unavailable` names the graphs whose download has failed.
    """
    if name in config.get("graphs", {}):
        source = file_source(config["graphs"][name])
        source["path"] = str(look_for(source["path"], config["graph_folders"]) or source["path"])
        return DataGraph(name, source, graph_digest(source))
    if listed := pair_list(name, config):
        return DataGraph(name, {"path": str(listed.path)}, input_digest({"path": listed.path}))
    dataset, place = (BUILT_IN | GENERATED)[name], root / RESOURCES / f"{name}.graph"
    found = locate(dataset, [*(config["graph_folders"] if dataset.url else ()), place.parent])
    is_missing = found is None and name in BUILT_IN
    if is_missing and (name in unavailable or not config["download"]):
        if stand_ins and name + SYNTHETIC in GENERATED:
            return obtain(name + SYNTHETIC, config, root, False, ())
        raise InputError(
            f"{name}.graph is in none of graph_folders, and downloading is turned off; "
            f"this study needs the real graph: {how_to_get(name)}"
        )
    return DataGraph(name, {"path": str(found or place)}, dataset.sha256, is_missing)


def made(member: Member, root: DataGraph | None, folder: Path) -> DataGraph:
    """The graph of `member`, whose files a rule may have yet to put in `folder`.

    A file's name covers all that decides its bytes, so one that exists is never stale.
    """
    source, digest = (root.source, root.digest) if root else ({}, "")
    recipes = []
    for recipe in member.recipes:
        recipe = recipe | {"version": making.VERSION, "source_digest": digest}
        if recipe["step"] == "generate":  # Another release may draw other numbers.
            recipe["release"] = version(recipe["arguments"][0].partition(".")[0])
        digest = value_digest(recipe)
        path = str(folder / f"{recipe['step']}.{digest[:16]}.graph")
        recipes.append(recipe | {"source": source, "path": path})
        source = {"path": path}
    return DataGraph(member.name, source, digest, recipes=tuple(recipes))
