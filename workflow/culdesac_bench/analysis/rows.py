"""The rows of the derived tables. A field is a column, and docs/outputs.md explains each."""

from dataclasses import dataclass

FINISHED = "finished"
CAPPED = "capped"
ERRORS = "errors"
DNF = "DNF"
SKIPPED = "skipped"
UNFINISHED = "unfinished"

# How a measured ratio stands to the one that a run without caps would give.
EXACT = "exact"
LOWER = "lower"
UPPER = "upper"
NO_BOUND = "none"


@dataclass(frozen=True, kw_only=True)
class Summary:
    """One algorithm on the queries of one dataset, kind and size, with the seeds pooled."""

    dataset: str
    kind: str
    size: int
    algorithm: str
    outcome: str
    mean_seconds: float | None = None
    median_seconds: float | None = None
    p99_seconds: float | None = None
    share_solved: float | None = None
    calls: float | None = None
    set_seconds: float | None = None
    lower_bounds: str = ""
    queries: int | None = None
    reached: int | None = None
    solved: int | None = None
    timeouts: int | None = None
    errors: int | None = None
    filter_seconds: float | None = None
    search_seconds: float | None = None
    futile_calls: float | None = None
    patterns_stored: float | None = None
    pattern_hits: float | None = None
    empty_failures: float | None = None
    collision_failures: float | None = None
    matching_failures: float | None = None
    restarts: float | None = None
    load_seconds: float | None = None
    index_seconds: float | None = None
    seeds: int
    dnf_seeds: int
    skipped_seeds: int
    mean_seconds_min: float | None = None
    mean_seconds_max: float | None = None
    median_seconds_min: float | None = None
    median_seconds_max: float | None = None
    p99_seconds_min: float | None = None
    p99_seconds_max: float | None = None
    share_solved_min: float | None = None
    share_solved_max: float | None = None
    calls_min: float | None = None
    calls_max: float | None = None
    limit: int | None
    query_timeout: float | None
    set_timeout: float | None
    synthetic: bool
    max_seconds: float | None = None
    peak_memory_mb: float | None = None
    steps: float | None = None
    methods: str = ""
    mean_candidates: float | None = None
    slow: int | None = None

    def is_lower_bound(self, column: str) -> bool:
        """Whether the value in `column` could be larger in a run without caps."""
        return column in self.lower_bounds.split(",")


@dataclass(frozen=True, kw_only=True)
class Total:
    """One set. `seconds` and `calls` are measured, and are lower bounds if any query is `left`."""

    dataset: str
    kind: str
    size: int
    seed: int
    algorithm: str
    outcome: str
    limit: int | None
    queries: int
    left: int
    seconds: float
    calls: float | None
    estimated_seconds: float | None = None
    estimated_seconds_low: float | None = None
    estimated_seconds_high: float | None = None
    estimated_calls: float | None = None
    estimated_calls_low: float | None = None
    estimated_calls_high: float | None = None
    seconds_on_solved: float | None = None
    estimated_seconds_on_solved: float | None = None
    calls_checked: int = 0
    calls_close: int = 0
    calls_inside: int = 0
    seconds_checked: int = 0
    seconds_close: int = 0
    seconds_inside: int = 0
    weighted_cap: float | None = None
    weighted_seconds: float | None = None
    weighted_seconds_low: float | None = None
    weighted_seconds_high: float | None = None
    weighted_calls: float | None = None
    weighted_calls_low: float | None = None
    weighted_calls_high: float | None = None
    estimates: int = 0
    refuted: int = 0
    least_cap: float | None = None


@dataclass(frozen=True, kw_only=True)
class Speedup:
    """How many times faster `algorithm` is than `baseline`, on the queries that both reached."""

    dataset: str
    kind: str
    size: int
    algorithm: str
    baseline: str
    speedup: float
    bound: str
    interval_low: float | None
    interval_high: float | None
    speedup_min: float | None
    speedup_max: float | None
    call_ratio: float | None
    queries: int
    compared: int
    solved: int
    baseline_solved: int
    solved_speedup: float | None
    solved_bound: str
    hard: int | None = None
    hard_speedup: float | None = None
    hard_step_ratio: float | None = None


@dataclass(frozen=True, kw_only=True)
class Factor:
    """What `value` of an option costs over what `baseline` does, with all else equal.

    An empty `dataset`, `kind` or `size` pools all. With `given`, that option has `given_value`.
    """

    grid: str
    dataset: str
    kind: str
    size: int | None
    measure: str
    factor: str
    value: str
    baseline: str
    given: str
    given_value: str
    typical: float | None = None
    typical_low: float | None = None
    typical_high: float | None = None
    total: float | None = None
    total_low: float | None = None
    total_high: float | None = None
    bound: str
    pairs: int
    wins: float | None = None
    losses: float | None = None
    undecided: float | None = None
    compared: float
    best: float
    unsolved: float
    baseline_unsolved: float


@dataclass(frozen=True)
class CactusPoint:
    """Over all sizes, `algorithm` solved `solved` of `queries` queries within `seconds` each."""

    dataset: str
    kind: str
    algorithm: str
    queries: int
    solved: int
    seconds: float


@dataclass(frozen=True)
class Share:
    """Of `queries` queries, `count` meet `level`. Without caps, from `low` to `high` would."""

    dataset: str
    kind: str
    size: int
    algorithm: str
    queries: int
    level: float
    count: float | None
    low: int
    high: int


@dataclass(frozen=True, kw_only=True)
class Metric:
    """A number that `algorithm` reported for `reported` of the `reached` queries of one size."""

    dataset: str
    kind: str
    size: int
    algorithm: str
    metric: str
    mean: float
    median: float
    max: float
    bound: str
    reported: int
    reached: int


@dataclass(frozen=True)
class ScatterCell:
    """The number of queries on which `x` and `y` took about these times."""

    dataset: str
    kind: str
    x: str
    y: str
    x_seconds: float
    y_seconds: float
    unsolved: str
    queries: int


@dataclass(frozen=True, kw_only=True)
class ClaimRow:
    """One claim of a paper, judged on one kind of query."""

    id: str
    kind: str = ""
    claim: str
    paper: str
    ours: str
    verdict: str
    reason: str = ""
    tolerance: str = ""
    without_leaf_check: str = ""  # a second verdict, with a variant in place of a baseline
