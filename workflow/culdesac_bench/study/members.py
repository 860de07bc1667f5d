"""What a name in a list of datasets stands for.

An entry of `graphs` that is generated or copied has a member for each combination of its lists, as
a grid has. A list of limits then multiplies the study's datasets. So all sets of one dataset have
one limit, and no table or figure compares algorithms under different ones.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from culdesac import InputError
from culdesac_bench.analysis.wording import member_name
from culdesac_bench.datasets import generators
from culdesac_bench.datasets.catalogue import BUILT_IN, GENERATED, SYNTHETIC
from culdesac_bench.study.grids import combinations
from culdesac_bench.study.schema import blaming, extended, require, unknown

_ORIGINS = ("path", "generator", "source")
_CHANGES = ("keep_edges", "random_labels", "graph_seed", "shuffle")

Config = Mapping[str, Any]
Recipe = dict[str, Any]  # a `step` of `making.STEPS`, and its `arguments`


@dataclass(frozen=True)
class Member:
    """One dataset: the graph or list of pairs `root`, if any, with `recipes` applied in turn.

    Its name has the `values` that were picked from lists. Settings that are given for one of its
    `forebears`, the nearest first, hold for it too. Its labels are those of its `namesake`, or
    else of its root.
    """

    family: str
    root: str | None
    is_synthetic: bool
    namesake: str | None = None
    values: dict[str, Any] = field(default_factory=dict)
    recipes: tuple[Recipe, ...] = ()
    forebears: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        stem = member_name(self.family.removesuffix(SYNTHETIC), self.values)
        return stem + SYNTHETIC * self.is_synthetic

    @property
    def names(self) -> tuple[str, ...]:
        """All that select it, the nearest first."""
        own = self.name, self.name.removesuffix(SYNTHETIC)
        return tuple(dict.fromkeys([*own, *self.forebears]))


def known_datasets(config: Config, limit: object) -> dict[str, list[Member]]:
    """The members behind every valid name, under the study's `limit`."""
    names = extended(extended(BUILT_IN | GENERATED, config, "graphs"), config, "pair_lists")
    waiting = {
        name: entry for name, entry in config.get("graphs", {}).items() if _is_made(name, entry)
    }
    known = {n: [Member(n, n, n.endswith(SYNTHETIC))] for n in names if n not in waiting}
    while waiting:
        sources = {name: entry.get("source") for name, entry in waiting.items()}
        name = next((n for n, source in sources.items() if source in (None, *known)), min(waiting))
        with blaming(f"graph {name}: "):
            known[name] = list(_members(name, waiting.pop(name), known, config))
        known = _by_name(known[name]) | known
    if isinstance(limit, list):
        with blaming("limit: "):
            known = {name: _limited(members, limit) for name, members in known.items()}
        known = _by_name([one for members in known.values() for one in members]) | known
    return {name: known[name] for name in (*names, *known)}


def check_generator(recipe: Recipe) -> None:
    """Refuse a generator or an option that its library lacks."""
    name, options, _ = recipe["arguments"]
    require("", "generator", [name], generators.generators(name.partition(".")[0]))
    valid = generators.options_of(name)
    if "seed" in options:
        raise InputError("give the seed as graph_seed, beside options")
    require(f"{name}: ", "option", options, valid)
    if missing := [option for option in valid if valid[option] and option not in options]:
        raise InputError(f"{name} needs the option {missing[0]}; valid ones: {', '.join(valid)}")


def _is_made(name: str, entry: str | Config) -> bool:
    if isinstance(entry, str):
        return False
    place, origins = f"config at graphs.{name}: ", [key for key in _ORIGINS if key in entry]
    if len(origins) != 1:
        raise InputError(f"{place}give exactly one of {', '.join(_ORIGINS)}")
    if "path" in entry:
        if changes := [key for key in (*_CHANGES, "options") if key in entry]:
            raise InputError(f"{place}{changes[0]} needs an entry of its own, with source: {name}")
        return False
    require(place, "key", entry, [*origins, *["options"] * ("generator" in entry), *_CHANGES])
    return True


def _members(
    name: str, entry: Config, known: Mapping[str, list[Member]], config: Config
) -> Iterator[Member]:
    options = {key: _typed(value) for key, value in sorted(entry.get("options", {}).items())}
    given = options | {key: entry[key] for key in _CHANGES if key in entry}
    if [] in given.values():
        raise InputError(f"{next(key for key in given if given[key] == [])} lists no values")
    for source in _sources(entry, known, config):
        for choice in combinations(member_name(name, source.values), given).values():
            if twice := choice.keys() & source.values.keys():
                raise InputError(f"its source has a list of {min(twice)} too; keep one of them")
            recipes = _recipes(entry.get("generator"), list(options), given | choice)
            steps = {recipe["step"] for recipe in recipes}
            member = Member(
                family=name,
                root=source.root,
                is_synthetic=steps != {"shuffle"}
                or source.is_synthetic
                or name.endswith(SYNTHETIC),
                values=source.values | choice,
                recipes=(*source.recipes, *recipes),
                forebears=(name, *(source.names if source.family else ())),
            )
            has_own_labels = steps & {"generate", "random_labels"}
            yield replace(member, namesake=member.name if has_own_labels else source.namesake)


def _sources(entry: Config, known: Mapping[str, list[Member]], config: Config) -> list[Member]:
    if "generator" in entry:
        return [Member("", None, True)]
    source = entry["source"]
    if source in config.get("pair_lists", {}):
        raise InputError(f"{source} is a list of pairs, and only a graph can be copied")
    if source not in known:
        if source in config["graphs"]:
            raise InputError(f"its source {source} goes back to no file and no generator")
        raise InputError(unknown("source", source, known))
    if not entry.keys() & {*_CHANGES} - {"graph_seed"}:
        raise InputError("a copy needs one of keep_edges, random_labels and shuffle")
    return known[source]


def _recipes(generator: str | None, options: list[str], values: Config) -> list[Recipe]:
    seed, steps = values.get("graph_seed", 1), {}
    if generator:
        steps["generate"] = [generator, {option: values[option] for option in options}, seed]
    steps |= {key: [values[key], seed] for key in ("keep_edges", "random_labels") if key in values}
    if "shuffle" in values:
        steps["shuffle"] = [values["shuffle"]]
    return [{"step": step, "arguments": arguments} for step, arguments in steps.items()]


def _limited(members: Sequence[Member], limits: list[int | None]) -> list[Member]:
    return [
        replace(one, values=one.values | choice, forebears=one.names)
        for one in members
        for choice in combinations(one.name, {"limit": limits}).values()
    ]


def _by_name(members: Sequence[Member]) -> dict[str, list[Member]]:
    """A name may leave out the suffix, which its author did not write."""
    found = {one.name.removesuffix(SYNTHETIC): [one] for one in members if one.is_synthetic}
    return found | {one.name: [one] for one in members}


def _typed(value: Any) -> Any:
    """YAML reads 1e5 as text, and Snakemake does so with every item of a list."""
    if isinstance(value, list):
        return list(map(_typed, value))
    if not isinstance(value, str):
        return value
    with suppress(ValueError, OverflowError):
        return int(number) if (number := float(value)) == int(number) else number
    return {"true": True, "false": False}.get(value.lower(), value)
