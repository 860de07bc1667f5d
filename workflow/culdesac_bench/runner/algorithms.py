"""What a study can time: an algorithm, a program, or a whole call of the Python interface."""

import culdesac
from culdesac import Algorithm, InputError
from culdesac_baselines.calls import CALLS
from culdesac_bench.results import Settings
from culdesac_bench.results.rows import RESERVED


def load_algorithm(settings: Settings) -> Algorithm:
    """The algorithm that `settings` names or defines."""
    if settings.command is None:
        known = culdesac.algorithms()
        if found := CALLS.get(settings.algorithm) or known.get(settings.algorithm):
            return found
        valid = ", ".join([*known, *CALLS])
        raise InputError(f"unknown algorithm {settings.algorithm!r}; valid algorithms: {valid}")
    # Imported late: few jobs run a command.
    from culdesac_baselines.command import command_algorithm

    if taken := RESERVED.intersection(settings.command.get("metrics", ())):
        raise InputError(
            f"command {settings.algorithm}: the metric {min(taken)!r} has the name of a fixed "
            "column; choose another"
        )
    definition = {key: value for key, value in settings.command.items() if key != "files"}
    if "{threads}" in str(definition["command"]).replace("{{", ""):
        options = definition.get("options", {})
        definition["options"] = options | {"threads": options.get("threads", 1)}
    return command_algorithm(settings.algorithm, **definition)


def is_passed_threads(algorithm: Algorithm) -> bool:
    """Whether a study's option `threads` is a keyword of `run`, and no option of its own."""
    return "threads" in algorithm.supports and "threads" not in algorithm.resolve()
