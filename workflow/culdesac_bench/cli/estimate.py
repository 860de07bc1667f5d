"""`culdesac estimate`: the calls and the time that each query would take, a row per query."""

import argparse
import math

from culdesac import Outcome
from culdesac.cli.flags import add_file_arguments, seconds, whole_number
from culdesac_baselines.estimation import ESTIMABLE, HIGHEST_EFFORT, RATE_FACTOR, Calls, Estimator
from culdesac_bench.cli.common import add_search_arguments, sources
from culdesac_bench.results import Settings
from culdesac_bench.runner.algorithms import load_algorithm
from culdesac_bench.runner.job import Inputs, Job
from culdesac_bench.runner.workload import load

_COLUMNS = ("query", "calls", "low", "high", "seconds", "seconds_low", "seconds_high", "basis")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_search_arguments(parser, required=True, help=f"one of {', '.join(ESTIMABLE)}")
    parser.add_argument(
        "--probe",
        metavar="S",
        type=seconds,
        default=0.02,
        help="first run each query for so long, which measures its rate and finishes most; "
        "0 estimates every query, and gives no times (default: %(default)s)",
    )
    parser.add_argument(
        "--seed", metavar="N", type=whole_number(0), default=0, help="of the random samples"
    )
    add_file_arguments(parser, queries=True)


def execute(arguments: argparse.Namespace) -> int:
    name, limit = arguments.algorithm, arguments.limit
    Estimator.require(name)
    settings = Settings(name, load_algorithm(Settings(name)).resolve(dict(arguments.option)))
    workload = load(Job(Inputs(*sources(arguments)), settings)).under(settings)
    estimator, run = Estimator(workload.data[0], name, settings.options), workload.prepare()
    print(*_COLUMNS, sep="\t")
    for number, query in enumerate(workload.queries):
        probe = run(number, limit=limit, timeout=arguments.probe) if arguments.probe else None
        if probe and probe.status != "timeout":
            cells = [*[str(probe.calls)] * 3, *[f"{probe.seconds:.4g}"] * 3, "measured"]
        else:
            seed = hash((arguments.seed, number))
            cells = _estimated(estimator.estimate(query, limit, HIGHEST_EFFORT, seed), probe)
        print(number, *cells, sep="\t")
    return 0


def _estimated(estimate: Calls, probe: Outcome | None) -> list[str]:
    """No number is below what the probe has used."""
    made = (probe and probe.calls) or 0
    calls, times = [max(value, made) for value in estimate], [""] * 3
    if probe and made:
        rate = probe.counters["search_seconds"] / made
        margins = zip(calls, (1, 1 / RATE_FACTOR, RATE_FACTOR), strict=True)
        times = [f"{max(value * rate * margin, probe.seconds):.4g}" for value, margin in margins]
    basis = "estimated" if estimate.high < math.inf else "partly estimated"
    return [*(f"{value:.0f}" for value in calls), *times, basis]
