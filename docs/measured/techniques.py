"""What the switches of `culdesac` and the stages of `composed` are worth."""

from culdesac_bench.analysis.rows import Factor, Speedup
from culdesac_bench.analysis.wording import SIGNS, number
from docs.measured.common import OURS, grouped, place, study, table

_LEAST_HARD = 5  # queries in a set, for its ratio of steps to count
_LEARNING = ("patterns", "both")


def _ratio(row: Speedup) -> str:
    return f"{SIGNS[row.bound]}{number(row.speedup)}, {place(row)}"


def switches(*names: str) -> str:
    """The sets on which each switch gains most and least."""
    found = (row for name in names for row in study(name).ablation if row.algorithm == OURS)
    rows = {}
    for variant, own in grouped(found, lambda row: row.baseline).items():
        least, *_, most = sorted(own, key=lambda row: row.speedup)
        hard = (row for row in own if (row.hard or 0) >= _LEAST_HARD)
        steps = max(hard, key=lambda row: row.hard_step_ratio or 0)
        cells = _ratio(most), f"{number(steps.hard_step_ratio or 0)}, {place(steps)}", _ratio(least)
        rows[f"`{variant.removeprefix('no-').replace('-', '_')}`", *cells] = most.speedup
    heading = "Switch", "Largest ratio of time", "Largest ratio of steps", "Smallest ratio of time"
    return table(heading, sorted(rows, key=lambda row: -rows[row]), 4)


def _against_failing_sets(given: str) -> dict[tuple[str, str], list[Factor]]:
    rows = (
        row
        for row in study("ablation-learning").factors
        if (row.dataset, row.baseline, row.given) == ("", "failing-sets", given)
    )
    return grouped(rows, lambda row: (row.value, row.measure))


def learning() -> str:
    """Each kind of pruning against failing sets, over all filters and orders."""
    found = _against_failing_sets("")
    rows = [["`failing-sets`", "1", "1", f"{found['both', 'calls'][0].baseline_unsolved:.1%}"]]
    for value in _LEARNING:
        pair = found[value, "calls"][0], found[value, "seconds"][0]
        cells = (f"{row.total:.2f} ({row.total_low:.2f} to {row.total_high:.2f})" for row in pair)
        rows.append([f"`{value}`", *cells, f"{pair[0].unsolved:.1%}"])
    return table(["Pruning", "Calls", "Time", "Unsolved"], rows)


def learning_under(given: str) -> str:
    """The same, under each filter or each order."""
    found = _against_failing_sets(given)
    rows = [
        [f"`{value}`, {word}", *(f"{row.total:.2f}" for row in found[value, measure])]
        for value in _LEARNING
        for measure, word in (("calls", "calls"), ("seconds", "time"))
    ]
    values = (f"`{row.given_value}`" for row in found["both", "calls"])
    return table([f"Under the {given}", *values], rows)


def composing() -> str:
    """The time of `composed` over that of each search that makes the same calls."""
    tables, rows = study("bench-composed"), []
    sets = {(row.algorithm, place(row)): row for row in tables.summary}
    for name, own in grouped(tables.ablation, lambda row: row.algorithm).items():
        rows.append([f"`{name}`"])
        for column in ("mean_seconds", "median_seconds"):
            ratios = [
                getattr(sets[row.baseline, place(row)], column)
                / getattr(sets[name, place(row)], column)
                for row in own
            ]
            rows[-1].append(f"{min(ratios):.2f} to {max(ratios):.2f}")
    return table(["Against", "Total time", "Median time"], rows)
