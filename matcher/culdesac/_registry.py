"""Find algorithms by name: the library's own, then those that installed packages publish."""

from importlib import import_module

from culdesac._algorithm import Algorithm
from culdesac._errors import InputError

DEFAULT_ALGORITHM = "culdesac"

_OWN = {
    "culdesac": "culdesac._engine:CULDESAC",
    "deadend": "culdesac._paper:DEADEND",
    "no-pruning": "culdesac._paper:NO_PRUNING",
    "naive": "culdesac._paper:NAIVE",
}


def _published() -> dict[str, str]:
    # Imported late: scanning the installed packages costs more than importing the library.
    from importlib.metadata import entry_points

    return {entry.name: entry.value for entry in entry_points(group="culdesac.algorithms")}


def algorithm_names() -> list[str]:
    """Every name that `find_algorithm` accepts."""
    return [*_OWN, *sorted(_published().keys() - _OWN.keys())]


def find_algorithm(name: str) -> Algorithm:
    """Load the algorithm called `name`."""
    target = _OWN.get(name) or _published().get(name)
    if target is None:
        valid = ", ".join(algorithm_names())
        raise InputError(f"unknown algorithm {name!r}; valid algorithms: {valid}")
    module, _, attribute = target.partition(":")
    try:
        algorithm = getattr(import_module(module), attribute)
    except (ImportError, AttributeError) as error:
        raise InputError(f"algorithm {name} cannot be loaded from {target}: {error}") from error
    if not isinstance(algorithm, Algorithm):
        raise InputError(f"algorithm {name} points at {target}, which is no culdesac.Algorithm")
    return algorithm
