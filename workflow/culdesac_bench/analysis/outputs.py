"""Every output that a study can ask for: the general ones, its paper's, and the user's files."""

import hashlib
import inspect
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from culdesac import InputError
from culdesac_bench.analysis.featured import against_baseline
from culdesac_bench.analysis.paper import paper_module, paper_name, paper_of
from culdesac_bench.analysis.style import check_style
from culdesac_bench.analysis.sweeps import sweeps_of
from culdesac_bench.analysis.tables import PROVENANCE, read_provenance, wanted
from culdesac_bench.analysis.user_files import blaming, is_file_name, load_file, output_name
from culdesac_bench.results.files import read_bytes, unless_damaged

Config = Mapping[str, Any]


@dataclass(frozen=True)
class Output:
    """A table with a file for each of `suffixes`, a `figure` with its `caption`, or both.

    A general figure is named as "module:function" of `culdesac_bench.figures`, so that planning
    a study does not import Matplotlib. `shows` says whether a study has anything for the output.
    `table` is a user's function from the rows of the queries to a DataFrame. `is_default` says
    whether a study that lists no outputs gets it, and a figure `needs` the table of that name.
    """

    suffixes: tuple[str, ...] = ()
    figure: str | Callable[..., Any] | None = None
    caption: str = ""
    shows: Callable[[Config], object] = lambda config: True
    table: Callable[..., Any] | None = None
    is_default: Callable[[Config], object] = lambda config: True
    needs: str = ""


_SHEET = (".tsv", ".tex", ".html")
_MARKS = (
    "A filled marker is measured. A hollow one with a bar is an estimate, and one with an arrow is "
    "a lower bound. A cross above the panel marks a set that did not finish (DNF)."
)


def _has_sizes(config: Config) -> bool:
    return any(len(sizes) > 1 for sizes in config["sizes"].values())


def _by_size(function: str, caption: str) -> Output:
    return Output((), f"by_size:{function}", f"{caption} {_MARKS}", _has_sizes)


def _has_metrics(config: Config) -> bool:
    return any(command.get("metrics") for command in config.get("commands", {}).values())


_on_request = partial(Output, is_default=lambda config: False)

GENERAL = {
    "claims": Output((*_SHEET, ".md"), shows=lambda config: paper_of(config).covers(config)),
    "summary": Output(_SHEET),
    "speedups": Output(_SHEET, shows=against_baseline),
    "ablation": Output(
        _SHEET,
        "ablation:draw_ablation",
        "The total time of each variant over that of the whole algorithm, on the same queries, "
        "with 95% intervals. Above 1, the technique that the variant lacks pays.",
        lambda config: config["analysis"]["ablations"],
    ),
    "factors": Output(
        (".tsv",),
        "factors:draw_factors",
        "What each value of a grid's options costs over what the first value does, with the query "
        "and the other options held equal, with 95% intervals. Left of 1 is better. The heat maps "
        "show the pairs of options whose effects on time depend most on each other.",
        lambda config: any(len(one["members"]) > 1 for one in config.get("grids", {}).values()),
    ),
    "runtime": _by_size("draw_mean", "Mean time per query."),
    "recursions": _by_size("draw_calls", "Recursive calls per set."),
    "algorithms": _by_size("draw_mean", "Mean time per query, for every algorithm."),
    "extrapolations": _on_request(
        figure="by_size:draw_extrapolations",
        caption=f"Mean time per query of the algorithms that have estimates. {_MARKS}",
        shows=lambda config: config.get("estimates") and _has_sizes(config),
    ),
    "solved": _by_size("draw_solved", "The share of each set that was solved within the caps."),
    "median": _by_size("draw_median", "Median time per query, which hard queries cannot move."),
    "p99": _by_size("draw_p99", "The time within which 99% of the queries ended."),
    "cactus": Output(
        (".tsv",),
        "cactus:draw_cactus",
        "Each algorithm's solved queries of all sizes, sorted by time. Lower and further right is "
        "better. The axis magnifies the last few queries.",
    ),
    "scatter": Output(
        (".tsv",),
        "scatter:draw_scatter",
        "Two algorithms on the same queries. Darker cells hold more queries. Below the diagonal, "
        "the algorithm on the vertical axis is faster. Triangles and crosses were cut short.",
        lambda config: config["analysis"]["scatter"],
    ),
    "profile": _on_request(
        (".tsv",),
        "shares:draw_profile",
        "The share of the queries that each algorithm solved within some factor of the fastest on "
        "that query. Higher is better. A band shows where the curve could lie without caps.",
        lambda config: len(config["algorithms"]) > 1,
    ),
    "tail": _on_request(
        (".tsv",),
        "shares:draw_tail",
        "The share of the queries that take longer than some time. Lower is better. Where caps "
        "hide it, a band shows its bounds, and a dotted line an estimate.",
    ),
    "phases": _on_request(
        figure="metrics:draw_phases",
        caption=f"Mean time per query to filter and order, and to search. {_MARKS}",
        needs="metrics",
    ),
    "memory": _on_request(
        figure="metrics:draw_memory",
        caption=f"The most resident memory of each algorithm's process. {_MARKS}",
    ),
    "throughput": _on_request(
        figure="metrics:draw_throughput",
        caption="The embeddings found in a set over its time. A hollow marker covers queries that "
        "were cut short, so the rate of a whole run may be higher or lower.",
        needs="metrics",
    ),
    "pivot": _on_request((".tex",)),
    "metrics": Output(_SHEET, is_default=_has_metrics),
    "sweeps": Output((".tsv",), shows=sweeps_of, is_default=lambda config: _by_default(config)),
    "totals": Output((".tsv",)),
}
METRIC = "metrics."  # With a metric's name after it, this is the output that plots that metric.
BY = ".by."  # FIGURE.by.PARAMETER is a figure by size, drawn against that parameter instead.
_BY_SIZE = ("runtime", "recursions", "solved", "median", "p99", "phases", "memory", "throughput")
_ALWAYS = ("summary", "totals")


def named_outputs(config: Config) -> dict[str, Output]:
    """The outputs that the study can ask for by name."""
    figures = {
        name: Output((), draw, inspect.getdoc(draw) or "", GENERAL.get(name, Output()).shows)
        for name, draw in paper_of(config).figures.items()
    }
    metrics = {
        METRIC + metric: Output(
            figure=partial(_draw, "metrics:draw_metric", metric),
            caption=f"The mean of ``{metric}`` per query. {_MARKS}",
            needs="metrics",
        )
        for metric in filter(None, map(metric_of, config.get("outputs") or ()))
    }
    return GENERAL | figures | metrics | _by_parameter(config, GENERAL | metrics)


def metric_of(output: str) -> str | None:
    """The metric that the output of that name plots, if it does."""
    found = re.fullmatch(rf"{re.escape(METRIC)}([\w.-]+)", output.partition(BY)[0])
    return found[1] if found and not is_file_name(output) else None


def _by_default(config: Config) -> list[str]:
    """The parameters that get a figure unasked. The options of a grid have `factors`."""
    sweeps = sweeps_of(config)
    return [name for name in sweeps if sweeps[name].column == "dataset" or name == "threads"]


def _by_parameter(config: Config, outputs: Mapping[str, Output]) -> dict[str, Output]:
    found, default = {}, _by_default(config)
    for parameter, sweep in sweeps_of(config).items():
        own = {
            name: replace(one, figure=partial(_draw, "sweeps:draw_against", one.figure, parameter))
            for name, one in outputs.items()
            if name in _BY_SIZE or name.startswith(METRIC)
        }
        own["scaling"] = Output(
            figure=partial(_draw, "sweeps:draw_scaling", parameter),
            caption=f"Each algorithm's speed-up over its own time at the first value. {_MARKS}",
        )
        for name, one in own.items():
            is_usual = name == "runtime" or (name, parameter) == ("scaling", "threads")
            found[name + BY + parameter] = replace(
                one,
                caption=f"Against ``{parameter}``. {one.caption}",
                shows=partial(_known, len(sweep.levels) > 1),
                is_default=partial(_known, is_usual and parameter in default),
            )
    return found


def _known(answer: bool, config: Config) -> bool:
    return answer


def _draw(function: str, *arguments: Any) -> Any:
    return resolve_name(f"culdesac_bench.figures.{function}")(*arguments)


def sensible_outputs(config: Config) -> list[str]:
    """The study's `outputs` or the default ones, less those that would show nothing."""
    check_style(config)
    known = named_outputs(config)
    default = [name for name, one in known.items() if one.is_default(config)]
    asked = [*_ALWAYS, *(default if config["outputs"] is None else config["outputs"])]
    asked += [known[name].needs for name in asked if name in known]
    files, taken = list(filter(is_file_name, asked)), {*default, *asked, "provenance"}
    for path in files:
        if (name := output_name(path)) in taken or not re.fullmatch(r"\w[\w-]*", name):
            raise InputError(
                f"outputs: rename {path}; its name must be made of letters, digits, - and _, and "
                "differ from that of every other output"
            )
        taken.add(name)
        _from_file(path)
    return [name for name, one in known.items() if name in asked and one.shows(config)] + files


def outputs_of(config: Config) -> dict[str, Output]:
    """The outputs of a resolved or stored study, by name."""
    known = named_outputs(config)
    return {output_name(one): known.get(one) or _from_file(one) for one in wanted(config)}


def _from_file(path: str) -> Output:
    module = load_file(path)
    table, figure = (getattr(module, name, None) for name in ("table", "figure"))
    if not (callable(table) or callable(figure)):
        raise InputError(f"{path}: an output must define table(rows), figure(tables), or both")
    return Output(
        _SHEET if table else (),
        figure and blaming(path)(figure),
        inspect.getdoc(module) or "",
        table=table and blaming(path)(table),
    )


def files_of(outputs: Mapping[str, Output], *suffixes: str) -> list[str]:
    """The tables' files with these suffixes, relative to the study's folder."""
    return [
        "report/" * (suffix == ".html") + name + suffix
        for name, output in outputs.items()
        for suffix in suffixes
        if suffix in output.suffixes
    ]


def derived_files(folder: Path) -> list[str]:
    """All that `folder` may hold of tables and figures, with those of its last run's own files."""
    provenance = unless_damaged(read_provenance, folder)
    names = map(output_name, wanted(provenance["config"]) if provenance else ())
    own = files_of(dict.fromkeys(names, Output(_SHEET)), ".tsv", ".tex")
    return [
        *sorted({*own, *files_of(GENERAL, ".tsv", ".tex", ".md")}),
        PROVENANCE,
        "report",
        "figures",
    ]


def source_digest(config: Config, package: str) -> str:
    """Of a package of the harness, the paper and the user's files: Snakemake ignores imports."""
    sources = _sources(Path(__file__).parents[1] / package / "__init__.py")
    if name := paper_name(config):
        sources += _sources(Path(paper_module(name).__file__ or ""))
    files = [*sources, *map(Path, filter(is_file_name, wanted(config)))]
    return hashlib.sha256(b"".join(map(read_bytes, files))).hexdigest()


def _sources(module: Path) -> list[Path]:
    return sorted(module.parent.glob("*.py")) if module.stem == "__init__" else [module]
