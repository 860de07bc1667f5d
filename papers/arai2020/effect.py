"""What pruning saves, as a few lines for the end of a run. It shows only measurements."""

from collections import defaultdict
from collections.abc import Iterator

from culdesac_bench.analysis import Tables
from culdesac_bench.analysis.rows import Total
from culdesac_bench.analysis.wording import factor, number
from culdesac_papers.arai2020.protocol import PRUNED, UNPRUNED

MOST_SIZES = 4  # of a graph


def effect(tables: Tables) -> Iterator[str]:
    """The calls with pruning and without, on the first kind and seed, where the first finished."""
    import pandas as pd  # late, since planning a study loads this file

    sets: dict[tuple[str, str, int], dict[int, dict[str, Total]]] = defaultdict(dict)
    for row in tables.totals:
        if row.calls and (row.algorithm == UNPRUNED or (row.algorithm == PRUNED and not row.left)):
            sets[row.dataset, row.kind, row.seed].setdefault(row.size, {})[row.algorithm] = row
    lines, seen = {}, set[str]()
    for (dataset, kind, _), sizes in sets.items():
        pairs = [(both[PRUNED], both[UNPRUNED]) for both in sizes.values() if len(both) == 2]
        # Pruning adds no call, so a bound below its calls says nothing.
        pairs = [pair for pair in pairs if (pair[1].calls or 0) >= (pair[0].calls or 0)]
        if dataset in seen or not pairs:
            continue
        seen.add(dataset)
        for pruned, unpruned in pairs[:1] + pairs[1:][1 - MOST_SIZES :]:
            sign, ours, theirs = "≥ " * bool(unpruned.left), pruned.calls or 1, unpruned.calls or 0
            cells = number(ours), sign + number(theirs), sign + factor(theirs / ours)
            lines[f"{dataset}, {kind}, {pruned.size} vertices"] = cells
    if lines:
        yield f"Recursive calls per set, as measured, on sets that {PRUNED} finished:"
        yield pd.DataFrame([*lines.values()], [*lines], [PRUNED, UNPRUNED, "saving"]).to_string()
