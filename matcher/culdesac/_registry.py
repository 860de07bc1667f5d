"""Find algorithms by name: the library's own, then those that installed packages publish."""

import os
import sys
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache, lru_cache
from importlib import import_module

from culdesac._algorithm import Algorithm
from culdesac._errors import InputError, if_alone

DEFAULT_ALGORITHM = "culdesac"

_OWN = {
    "culdesac": "culdesac._engine:CULDESAC",
    "deadend": "culdesac._paper:DEADEND",
    "no-pruning": "culdesac._paper:NO_PRUNING",
    "naive": "culdesac._paper:NAIVE",
    "composed": "culdesac._stages.composed:COMPOSED",
}


def _published() -> dict[str, str]:
    folders = []
    for folder in sys.path:
        with suppress(OSError):
            folders.append((folder, os.stat(folder or ".").st_mtime_ns))  # noqa: PTH116
    return _published_in(tuple(folders))


@lru_cache(maxsize=1)
def _published_in(folders: tuple[tuple[str, int], ...]) -> dict[str, str]:
    """Installing a package changes the time of one of `folders`, which ends this cache."""
    # Imported late: scanning the installed packages costs more than importing the library.
    from importlib.metadata import entry_points

    # A plug-in keeps its name if a later release gives that name to a baseline.
    entries = entry_points(group="culdesac.algorithms")
    ours_first = sorted(entries, key=lambda entry: not entry.value.startswith("culdesac_baselines"))
    return {entry.name: entry.value for entry in ours_first}


class _Algorithms(Mapping[str, Algorithm]):
    def __getitem__(self, name: str) -> Algorithm:
        if name not in self:
            raise KeyError(name)
        return find_algorithm(name)

    def __contains__(self, name: object) -> bool:
        return name in _OWN or name in _published()

    def __iter__(self) -> Iterator[str]:
        return iter([*_OWN, *sorted(_published().keys() - _OWN.keys())])

    def __len__(self) -> int:
        return len(_OWN | _published())


def algorithms() -> Mapping[str, Algorithm]:
    """Every built-in and installed algorithm, by name. Each is loaded when it is looked up.

    >>> algorithms()["deadend"].supports_induced
    False
    """
    return _Algorithms()


def build_info() -> dict[str, str]:
    """The `compiler` and the `flags` that the searches were built with."""
    from culdesac._core import machine

    return {"compiler": machine.COMPILER, "flags": machine.FLAGS}


def find_algorithm(name: str) -> Algorithm:
    """Load the algorithm called `name`."""
    return _own(name) if name in _OWN else _loaded(name, _published().get(name))


@cache
def _own(name: str) -> Algorithm:
    return _loaded(name, _OWN[name])


def _loaded(name: str, target: str | None) -> Algorithm:
    if target is None:
        valid, advice = ", ".join(algorithms()), if_alone("the baselines")
        raise InputError(f"unknown algorithm {name!r}; valid algorithms: {valid}{advice}")
    module, _, attribute = target.partition(":")
    try:
        algorithm = getattr(import_module(module), attribute)
    except (ImportError, AttributeError) as error:
        raise InputError(f"algorithm {name} cannot be loaded from {target}: {error}") from error
    if not isinstance(algorithm, Algorithm):
        raise InputError(f"algorithm {name} points at {target}, which is no culdesac.Algorithm")
    return algorithm
