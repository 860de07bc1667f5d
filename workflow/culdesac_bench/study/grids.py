"""Expand lists of values into every combination, and give each combination a name."""

from collections.abc import Mapping
from itertools import product
from typing import Any

from culdesac import Algorithm, InputError
from culdesac_bench.analysis.wording import member_name
from culdesac_bench.results.layout import path_name
from culdesac_bench.runner.provenance import publishable

_LONGEST_NAME = 200  # bytes. A file's name has 255, and needs some for a digest and a suffix.


def combinations(name: str, values: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    """Each way to pick from the lists among `values`, by a name that shows what was picked.

    >>> combinations("g", {"depth": [1, 2], "seed": 7})
    {'g.depth-1': {'depth': 1}, 'g.depth-2': {'depth': 2}}
    """
    lists = {key: listed for key, listed in values.items() if isinstance(listed, list)}
    members: dict[str, dict[str, Any]] = {}
    for picked in product(*lists.values()):
        choice = dict(zip(lists, picked, strict=True))
        member = member_name(name, publishable({"options": choice})["options"])
        if member in members:
            raise InputError(f"two members would be called {member}; list each value once")
        if len(path_name(member).encode()) > _LONGEST_NAME:
            raise InputError(f"{member} is too long for a file's name; vary fewer options")
        members[member] = choice
    return members


def checked_values(algorithm: Algorithm, given: Mapping[str, Any]) -> dict[str, Any]:
    """A grid's values and lists, in the types and the order of the algorithm's options."""
    known = {option.name: option for option in algorithm.options}
    if not given:
        valid = f"valid options: {', '.join(known)}" if known else f"{algorithm.name} takes none"
        raise InputError(f"it lists no options; {valid}")
    values: dict[str, Any] = {}
    for name, value in given.items():
        if value == [] and name in known:
            option = known[name]
            choices = ("true", "false") if isinstance(option.default, bool) else option.choices
            advice = f"valid ones: {', '.join(choices)}" if choices else f"try {option.default}"
            raise InputError(f"option {name} lists no values; {advice}")
        is_list = isinstance(value, list) and value
        found = [algorithm.resolve({name: one})[name] for one in (value if is_list else [value])]
        values[name] = found if is_list else found[0]
    return {name: values[name] for name in known if name in values}


def collapsed(config: Mapping[str, Any]) -> Mapping[str, Any]:
    """A study's config, with each grid's name in place of the list of its members."""
    config = {key: value for key, value in config.items() if key != "members"}
    if not (grids := config.get("grids")):
        return config
    grid_of = {member: name for name, grid in grids.items() for member in grid["members"]}

    def short(names: list[str]) -> list[str]:
        return list(dict.fromkeys(grid_of.get(name, name) for name in names))

    ablations = {whole: short(parts) for whole, parts in config["analysis"]["ablations"].items()}
    return {
        **config,
        "algorithms": short(config["algorithms"]),
        "exceptions": [
            rule | {"algorithms": short(rule["algorithms"])} if "algorithms" in rule else rule
            for rule in config["exceptions"]
        ],
        "analysis": config["analysis"] | {"ablations": ablations},
        "grids": {name: grid | {"members": {}} for name, grid in grids.items()},
    }
