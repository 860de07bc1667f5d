"""What the workflow's jobs run: `python -m culdesac_bench.study.steps STEP ARGUMENT...`.

Each step imports what it needs itself, so that no job pays for another's libraries.
"""

import json
import sys
from pathlib import Path
from pkgutil import resolve_name

from culdesac import InputError


def download(name: str, address: str, target: str, verdict: str = "") -> None:
    """Fetch a built-in graph. If `verdict` is given, a failure is only written to that file."""
    from culdesac_bench.datasets import transfer
    from culdesac_bench.study.graphs import addressed, how_to_get

    failure = ""
    try:
        transfer.download(addressed(name, address), Path(target))
    except transfer.Unavailable as error:
        if not verdict:
            message = f"{error}; this study needs the real graph: {how_to_get(name)}"
            raise InputError(message) from None
        failure = f"WARNING: {error}\n"
    if verdict:
        Path(verdict).write_text(failure, encoding="utf-8")
        sys.stderr.write(failure)


def generate(name: str, target: str) -> None:
    """Write a synthetic graph."""
    from culdesac_bench.datasets.synthetic import write_synthetic

    write_synthetic(name, Path(target))


def graph(request: str, target: str) -> None:
    """Write a generated or copied graph. The request has its recipes."""
    from culdesac_bench.study.making import make_graph

    make_graph(json.loads(request), Path(target))


def plan(request: str, target: str) -> None:
    """Freeze at `target` the plan for a request, which has the arguments of `make_plan`."""
    from culdesac_bench.study.measuring import begin
    from culdesac_bench.study.planning import make_plan

    config, root, unavailable = json.loads(request)
    begin(make_plan(config, Path(root), unavailable), int(Path(target).parent.name))


def queries(request: str, target: str) -> None:
    """Cut a query set. The request has the data graph, the number of queries and the recipe."""
    from culdesac import read_graph
    from culdesac_bench.queries import write_query_set

    data, count, recipe = json.loads(request)
    graph = read_graph(**data)
    write_query_set(graph, recipe["size"], count, recipe["seed"], recipe["kind"], target=target)


def draw(folder: str, name: str) -> None:
    """Save one figure of the tables in a study's folder."""
    from culdesac_bench.analysis import read_tables
    from culdesac_bench.figures.drawing import save_figure

    save_figure(read_tables(folder), name, Path(folder, "figures"))


# These take a frozen plan, and then the rest of the arguments.
_OF_A_PLAN = {
    "time": "measuring:time_sets",
    "estimate": "estimating:estimate_query_set",
    "spend": "spending:spend_budget",
    "check": "crosscheck:cross_check",
}


def main(name: str, first: str, *rest: str) -> int:
    try:
        if name in _OF_A_PLAN:
            from culdesac_bench.study.plan import read_plan

            resolve_name(f"{__package__}.{_OF_A_PLAN[name]}")(read_plan(Path(first)), *rest)
        else:
            globals()[name](first, *rest)
    except InputError as error:
        print(f"culdesac: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
