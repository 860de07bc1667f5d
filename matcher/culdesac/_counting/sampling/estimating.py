"""An approximate count: the mean of many runs of the beam, with an interval from their spread."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from culdesac._core.kernel import OutOfTime
from culdesac._counting import tuning
from culdesac._counting.methods import Task
from culdesac._counting.policy import AutoCounter
from culdesac._counting.sampling.preparing import Samplers
from culdesac._counting.sampling.sampler import Sampler
from culdesac._graph import Graph
from culdesac._request import Request


@dataclass(frozen=True)
class ApproximateCount:
    """`low` to `high` should hold the true count 95 times in 100. If `exact`, all three agree.

    If no sample has succeeded, `embeddings` is None, and the ends are certain bounds.
    """

    embeddings: int | None
    low: int
    high: int
    exact: bool


Round = tuple[int, float]  # the width of the beam, and the logarithm of its estimate


def approximate(
    counter: AutoCounter, query: Graph, request: Request, rng: np.random.Generator
) -> ApproximateCount:
    """An exact count gets the first part of the time, and its lower bound holds for the rest."""
    data, seconds = counter.data, math.inf if request.timeout is None else request.timeout
    outcome = counter.run(query, request._replace(timeout=seconds * tuning.EXACT_PERCENT / 100))
    if outcome.status == "complete" or not len(query):
        found = outcome.embeddings if len(query) else 1
        return ApproximateCount(found, found, found, True)
    each = Task(data, query, request, counter.options).embeddings_per_copy()
    seconds = max(seconds - outcome.seconds, 0)
    samplers = Samplers(data, query, request._replace(timeout=seconds))
    least, most = outcome.embeddings, math.perm(len(data), len(query)) // each
    try:
        bound = samplers.prepare(rng)
    except OutOfTime:
        return ApproximateCount(None, least, most, False)
    if bound == -math.inf:
        return ApproximateCount(0, 0, 0, True)
    most = min(most, _exp(bound + 1e-9) // each)
    results = samplers.on_each(partial(_rounds, counter, len(query), seconds))
    if whole := [own[-1][1] for own, is_whole in results if is_whole]:
        found = (_exp(whole[0]) + each // 2) // each
        return ApproximateCount(found, found, found, True)
    if (interval := _interval([one for own, _ in results for one in own])) is None:
        return ApproximateCount(None, least, most, False)
    low, found, high = (
        min(max(_exp(min(at, bound + 1)) // each, least, 1), most) for at in interval
    )
    return ApproximateCount(found, low, high, False)


def _rounds(
    counter: AutoCounter, size: int, seconds: float, sampler: Sampler
) -> tuple[list[Round], bool]:
    """The rounds that ended in time, and whether the last one left nothing out."""
    rounds: list[Round] = []
    width, most_steps = int(tuning.FIRST_WIDTH), seconds * tuning.STEPS_PER_SECOND / tuning.ROUNDS
    try:
        while not counter.cancelled:
            before = sampler.steps()
            found, is_whole = sampler.beam(width)
            rounds.append((width, found))
            ends = _interval(rounds) if width >= tuning.TRUSTED_WIDTH else None
            if is_whole or (ends and ends[2] - ends[0] < tuning.CLOSE_PER_MILLE / 1000):
                return rounds, is_whole
            if (
                2 * (sampler.steps() - before) < most_steps
                and 2 * width * size <= tuning.BEAM_CELLS
            ):
                width *= 2
    except OutOfTime:
        pass
    return rounds, False


def _interval(rounds: list[Round]) -> tuple[float, float, float] | None:
    """The logarithms of its lower end, of the estimate, and of its upper end.

    A beam that misses where the embeddings are comes out too low, and its fellows may agree with
    it. So Student's interval is stretched upwards.
    """
    widths, logarithms = np.array(rounds).reshape(-1, 2).T
    if (top := logarithms.max(initial=-math.inf)) == -math.inf:
        return None
    values, shares = np.exp(logarithms - top), widths / widths.sum()
    mean, freedom = shares @ values, 1 / (shares @ shares) - 1
    centre = top + math.log(mean)
    if freedom < 1:
        return -math.inf, centre, math.inf
    error = math.sqrt(shares**2 @ (values / mean - 1) ** 2 * (freedom + 1) / freedom)
    error *= (
        1.96 + 2.4 / freedom + 8.3 / freedom**2
    )  # the quantile of Student's t, or a little more
    return centre - error, centre, centre + error * tuning.STRETCH_PERCENT / 100


def _exp(logarithm: float) -> int:
    """Rounded, at any size."""
    if logarithm == -math.inf:
        return 0
    twos = max(math.floor(logarithm / math.log(2)) - 60, 0)
    return round(math.exp(logarithm - twos * math.log(2))) << twos
