# Resolve the config into PLAN and STUDY, and adapt the plan to what rules ask of it.

import json
import re
import sys
from contextlib import contextmanager

from snakemake.settings.enums import RerunTrigger

from culdesac import InputError
from culdesac_bench.results import record_path
from culdesac_bench.study import cost
from culdesac_bench.study.cost import Forecast
from culdesac_bench.study.plan import Plan

# Snakemake reads this file before it says what it was asked to do, so the flags have to tell.
ONLY_LOOKS = re.compile(
    r"-l|--(lint|list.*|(d3)?dag|rulegraph|filegraph|(detailed-)?summary|report|unlock|delete-.*)"
)


@contextmanager
def plain_errors():
    """Show bad input as its message, without a traceback."""
    try:
        yield
    except InputError as error:
        raise WorkflowError(str(error)) from None


def will_run_jobs():
    """False in dry runs, in reports and the like, and inside a job on a cluster."""
    looks = any(ONLY_LOOKS.fullmatch(word.partition("=")[0]) for word in sys.argv)
    return workflow.is_main_process and not (looks or workflow.output_settings.dryrun)


SCHEMA = HOME / "workflow/schemas/config.schema.yaml"
with plain_errors():
    PLAN = Plan(config, SCHEMA, fetch=will_run_jobs())
STUDY = PLAN.study
CAPTIONS = HOME / "workflow/report"
# Snakemake does not track a parameter that is a Path, so moving the environment reruns nothing.
PYTHON = Path(sys.executable)
# An installed copy of the workflow has no such file, and Snakemake would try to read it.
ENVIRONMENT = next(map(str, HOME.glob("environment.yml")), None)


def one_of(names):
    """A wildcard constraint that admits exactly `names`."""
    return "|".join(map(re.escape, names)) or "(?!)"


def job_of(wildcards):
    return PLAN.jobs[PLAN.keys[wildcards.set]]


def timing_inputs(wildcards):
    """The inputs of a set, which is rerun exactly when its stored digest is out of date.

    Snakemake's own triggers would rerun a timing for a touched file, a longer list of inputs or
    a reworded rule, and would miss a change once .snakemake/ is gone. So a current set has only
    ancient inputs, and a stale one is forced.
    """
    unwanted = {RerunTrigger.INPUT, RerunTrigger.CODE}
    workflow.dag_settings.rerun_triggers = set(workflow.rerun_triggers) - unwanted
    key = PLAN.keys[wildcards.set]
    queries = [str(PLAN.generated[key])] if key in PLAN.generated else []
    smaller = [STUDY.table(other) for other in PLAN.smaller_sets(key)]
    with plain_errors():
        is_current = PLAN.current(key)
    if is_current:
        present = [str(table) for table in smaller if table.exists()]
        return {"queries": ancient(queries), "smaller": ancient(present)}
    if STUDY.table(key).exists() or record_path(STUDY.table(key)).exists():
        workflow.dag.forcefiles.add(str(STUDY.table(key)))
    return {"queries": queries, "smaller": list(map(str, smaller))}


def timing_threads(wildcards):
    """A job runs alone on this machine by claiming every core."""
    is_local = workflow.is_main_process and not workflow.non_local_exec
    return workflow.cores if STUDY.config["alone"] and is_local else 1


def sets_at_once():
    if workflow.non_local_exec:
        return workflow.nodes or 1
    return 1 if STUDY.config["alone"] else workflow.cores


def in_report(name, category):
    """The file `name` of the study, marked for the report with the caption of its stem."""
    path = STUDY.folder / name
    return report(
        str(path),
        caption=str(CAPTIONS / f"{path.stem}.rst"),
        category=category,
        labels={"name": path.stem},
    )
