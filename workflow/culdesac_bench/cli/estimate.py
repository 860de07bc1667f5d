"""`culdesac estimate`: the calls and the time that each query would take, a row per query."""

import argparse
import math

from culdesac.cli.flags import add_file_arguments, seconds, whole_number
from culdesac_baselines.estimation import ESTIMABLE, HIGHEST_EFFORT, Calls, Estimator
from culdesac_bench.analysis.expected import expected
from culdesac_bench.cli.common import add_search_arguments, sources
from culdesac_bench.results import Estimate, Row, Settings
from culdesac_bench.results.rows import row_of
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
    name, limit, cap = arguments.algorithm, arguments.limit, arguments.probe
    Estimator.require(name)
    settings = Settings(name, load_algorithm(Settings(name)).resolve(dict(arguments.option)))
    workload = load(Job(Inputs(*sources(arguments)), settings)).under(settings)
    estimator, run = Estimator(workload.data[0], name, settings.options), workload.prepare()
    print(*_COLUMNS, sep="\t")
    for number, query in enumerate(workload.queries):
        probe = row_of(number, run(number, limit=limit, timeout=cap)) if cap else None
        if probe and probe.solved:
            cells = [*[str(probe.calls)] * 3, *[f"{probe.seconds:.4g}"] * 3, "measured"]
        else:
            seed = hash((arguments.seed, number))
            cells = _estimated(estimator.estimate(query, limit, HIGHEST_EFFORT, seed), probe)
        print(number, *cells, sep="\t")
    return 0


def _estimated(calls: Calls, probe: Row | None) -> list[str]:
    rate = (probe.search_seconds or 0) / probe.calls if probe and probe.calls else None
    found = expected(Estimate(0, *calls, rate), probe)
    times = ["" if value is None else f"{value:.4g}" for value in found[3:]]
    basis = "estimated" if found.calls_high < math.inf else "partly estimated"
    return [*(f"{value:.0f}" for value in found[:3]), *times, basis]
