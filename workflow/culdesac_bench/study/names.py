"""What a name in a list of algorithms stands for.

Beside the names that are installed or defined in the config, there are generated ones:

    GRID.OPTION-VALUE...   a member of a grid, and GRID for all of them
    NAME-no-OPTION         an algorithm or a variant with one switch off
    NAME.switches          that algorithm or variant, and then each of those
    NAME.threads-N         an algorithm or a variant on so many threads

They are generated on demand, so that a study loads no algorithm that it does not name.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from functools import cache
from typing import Any

import culdesac
from culdesac import Algorithm, InputError, Option
from culdesac_baselines.calls import CALLS
from culdesac_bench.analysis.wording import member_name
from culdesac_bench.results import Settings
from culdesac_bench.runner.algorithms import is_passed_threads, load_algorithm
from culdesac_bench.runner.provenance import publishable
from culdesac_bench.study.grids import checked_values, combinations
from culdesac_bench.study.schema import blaming, extended, require, unknown

SWITCHES = ".switches"
_ON_THREADS = re.compile(r"(.+)\.threads-([1-9]\d*)")
_THREADS = Option("threads", 1, "the threads of one search", minimum=1)


class Names:
    """The names of one config. Whatever it defines itself goes before a generated name."""

    def __init__(self, config: Mapping[str, Any]) -> None:
        self._config = config
        self._runnable = extended([*culdesac.algorithms(), *CALLS], config, "commands")
        self._single = extended(self._runnable, config, "variants")
        self._defined = extended(self._single, config, "grids")
        self._variants: dict[str, dict[str, Any]] = dict(config.get("variants", {}))
        self._grids: dict[str, dict[str, Any]] = {}
        self._groups: dict[str, list[str]] = {}
        self._explored: set[str] = set()
        self._passed_threads: set[str] = set()
        self._load = cache(self._algorithm)
        require("switches: ", "algorithm", config.get("switches", {}), self._single)
        for name, variant in config.get("variants", {}).items():
            if "algorithm" not in variant:
                self._explore(name)
            if (base := self._variants[name].get("algorithm")) is None:
                raise InputError(f"config at variants.{name}: 'algorithm' is a required property")
            require(f"variant {name}: ", "algorithm", [base], self._runnable)

    def each(self, names: Iterable[str], place: str = "") -> list[str]:
        """The algorithms that `names` stand for, each once. `place` starts an error's message."""
        found: list[str] = []
        for name in names:
            self._explore(name)
            if name not in self._groups and name not in self._variants:
                if name not in self._single and (parts := _ON_THREADS.fullmatch(name)):
                    self._groups[name] = self._all_on(parts[1], int(parts[2]), place)
                else:
                    self._require(name, place)
            found += self._groups.get(name, [name])
        return list(dict.fromkeys(found))

    def one(self, name: str, place: str = "") -> str:
        """Like `each`, where only a single algorithm makes sense."""
        first, *others = self.each([name], place)
        if others:
            raise InputError(f"{place}{name} stands for several algorithms; name one, as {first}")
        return first

    def on(self, name: str, threads: int | None) -> str:
        """The single `name` on so many threads. It stays if it has only one, or its own number."""
        if threads is None or ".threads-" in name:
            return name
        base = self.settings(name)
        if "threads" not in self._load(base.algorithm).resolve() or base.threads > 1:
            return name
        member, options = member_name(name, {"threads": threads}), {"threads": threads}
        if member in self._single:
            raise InputError(f"threads: the name {member!r} is taken; choose another")
        given = self._variants.get(name, {}).get("options", {})
        self._variants[member] = {"algorithm": base.algorithm, "options": given | options}
        return member

    def switched(self, name: str) -> str | None:
        """The algorithm whose switches `name` stands for, if it does."""
        is_group = name.endswith(SWITCHES) and name in self._groups and name not in self._defined
        return name.removesuffix(SWITCHES) if is_group else None

    def settings(self, name: str, induced: bool = False) -> Settings:
        """What a single name runs, with every option spelt out."""
        variant = self._variants.get(name, {})
        base = variant.get("algorithm", name)
        with blaming(f"variant {name}: " if variant else ""):
            algorithm = self._load(base)
            options = algorithm.resolve(variant.get("options"))
            if induced and not algorithm.supports_induced:
                raise InputError(f"algorithm {base} cannot match induced subgraphs")
        if options.get("threads") == 1 and base in self._passed_threads:
            del options["threads"]  # One thread has the identity that it has without the option.
        return Settings(base, options, self._command(base), induced=induced)

    def definitions(self, names: list[str], threads: Sequence[int] = ()) -> dict[str, Any]:
        """The grids, other variants and commands behind single `names`, fit to be stored."""
        grids = {n: grid for n, grid in self._grids.items() if grid["members"].keys() <= {*names}}
        members = {member for grid in grids.values() for member in grid["members"]}
        if threads:
            grids = self._swept(grids, [name for name in names if name not in members], threads)
        variants = {n: self._variants[n] for n in names if n in self._variants and n not in members}
        used = {*names, *(entry["algorithm"] for entry in (*grids.values(), *variants.values()))}
        commands = {n: one for n, one in self._config.get("commands", {}).items() if n in used}
        sections = {
            "variants": variants,
            "commands": commands,
            **({"grids": grids} if grids else {}),
        }
        return {
            section: {name: publishable(entry) for name, entry in entries.items()}
            for section, entries in sections.items()
        }

    def _command(self, name: str) -> dict[str, Any] | None:
        command: dict[str, Any] | None = self._config.get("commands", {}).get(name)
        return command

    def _algorithm(self, name: str) -> Algorithm:
        """One that can search on several threads has that as an option."""
        algorithm = load_algorithm(Settings(name, command=self._command(name)))
        if not is_passed_threads(algorithm):
            return algorithm
        self._passed_threads.add(name)
        return replace(algorithm, options=(*algorithm.options, _THREADS))

    def _all_on(self, name: str, threads: int, place: str) -> list[str]:
        singles = self.each([name], place)
        if fixed := [one for one in singles if self.on(one, threads) == one]:
            raise InputError(f"{place}the threads of {fixed[0]} cannot be set")
        return [self.on(one, threads) for one in singles]

    def _swept(
        self, grids: dict[str, Any], names: list[str], threads: Sequence[int]
    ) -> dict[str, Any]:
        """`grids` with `threads` as a further option, and such a grid for each of `names`."""
        swept = dict(grids)
        for name in names:
            if self.on(name, threads[0]) != name:
                base = self.settings(name)
                swept[name] = {"algorithm": base.algorithm, "options": base.options}
        for name, grid in swept.items():
            own = grid.get("members", {name: {}})
            if all(self.on(member, threads[0]) != member for member in own):
                swept[name] = grid | {
                    "options": grid["options"] | {"threads": list(threads)},
                    "members": {
                        self.on(member, count): choice | {"threads": count}
                        for member, choice in own.items()
                        for count in threads
                    },
                }
        return swept

    def _require(self, name: str, place: str) -> None:
        if name in self._single:
            return
        members = {one: grid for grid, entry in self._grids.items() for one in entry["members"]}
        if any(name.startswith(f"{grid}.") for grid in self._grids):
            (close,) = get_close_matches(name, members, 1, 0)
            raise InputError(
                f"{place}grid {members[close]} has no member {name!r} (did you mean {close!r}?)"
            )
        valid = dict.fromkeys([*self._defined, *self._groups, *self._variants])
        raise InputError(place + unknown("algorithm", name, (n for n in valid if n not in members)))

    def _explore(self, name: str) -> None:
        """Generate the names of every algorithm and grid from which `name` may derive."""
        for owner in self._defined:
            if owner in self._explored:
                continue
            if owner in self._config.get("grids", {}):
                if name == owner or name.startswith(f"{owner}."):
                    self._explored.add(owner)
                    self._add_grid(owner, **self._config["grids"][owner])
            elif name.startswith((self._prefix(owner), f"{owner}.")):
                self._explored.add(owner)
                self._add_switches(owner)

    def _prefix(self, owner: str) -> str:
        return str(self._config.get("switches", {}).get(owner, {}).get("prefix", f"{owner}-no-"))

    def _add_grid(self, name: str, algorithm: str, options: dict[str, Any] | None = None) -> None:
        with blaming(f"grid {name}: "):
            if algorithm in self._config["grids"] and algorithm not in self._runnable:
                raise InputError(f"{algorithm} is a grid; name an algorithm or a variant")
            base = self.settings(self.one(algorithm))
            values = checked_values(self._load(base.algorithm), options or {})
            members = combinations(name, values)
            if taken := members.keys() & {*self._single, *self._variants}:
                raise InputError(f"the name {min(taken)!r} of a member is taken")
        values = base.options | values
        for member, choice in members.items():
            self._variants[member] = {"algorithm": base.algorithm, "options": values | choice}
        self._groups[name] = list(members)
        self._grids[name] = {"algorithm": base.algorithm, "options": values, "members": members}

    def _add_switches(self, owner: str) -> None:
        base, group = self.settings(owner), [owner]
        omitted = self._config.get("switches", {}).get(owner, {}).get("omit", ())
        require(f"switches of {owner}: ", "option", omitted, base.options)
        given = self._variants.get(owner, {}).get("options", {})
        for option in (option for option, value in base.options.items() if value is True):
            name = self._prefix(owner) + option.replace("_", "-")
            group += [name] * (option not in omitted)
            own = {"algorithm": base.algorithm} | self._variants.get(name, {})
            is_taken = name in self._runnable or name in self._config.get("grids", {})
            if own["algorithm"] == base.algorithm and not is_taken:
                # An entry of `variants` is merged into it, as into any other shipped setting.
                options = given | {option: False} | own.get("options", {})
                self._variants[name] = own | {"options": options}
        if owner + SWITCHES not in self._defined:
            self._groups[owner + SWITCHES] = group
