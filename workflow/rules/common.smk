# Plan the study while parsing, so that a mistake always stops the run, and adapt it to the rules.

import json
import os
import re

from culdesac import InputError
from culdesac_bench.study.console import Console, opening
from culdesac_bench.study.estimating import estimated_query_sets
from culdesac_bench.study.pipeline import Pipeline, full_config
from culdesac_bench.study.plan import minutes_for, read_plan

# In a module, this is its `prefix`.
ROOT = Path(rules.generate.output[0]).parents[1]
# A cluster job parses these files again, with the config as it is by then. It runs a frozen plan,
# so a mistake in that config is none of its business.
IS_JOB = os.environ.setdefault("CULDESAC_PLANNED_BY", str(os.getpid())) != str(os.getpid())
DEFAULTS = Path(workflow.source_path("../../config.yaml"))
SCHEMA = Path(workflow.source_path("../schemas/config.schema.yaml"))
STUDIES = Path(str(workflow.current_basedir)).with_name("studies")
try:
    PIPELINE = Pipeline(full_config(config, DEFAULTS, SCHEMA, STUDIES), ROOT)
except InputError as error:
    PIPELINE = None
    if not IS_JOB:
        raise WorkflowError(str(error)) from None
else:
    STUDY = PIPELINE.study
    FOLDER = STUDY.folder.relative_to(ROOT)
    JOBS = PIPELINE.planned.path.parent.relative_to(ROOT)
    if not IS_JOB:
        print(*opening(PIPELINE.planned, PIPELINE.forecast), sep="\n", file=sys.stderr)
    if str(workflow.current_basedir) == str(Path(workflow.basedir, "workflow/rules")):
        CONSOLE = Console(PIPELINE.planned, logger, lambda: workflow.dryrun)


def one_of(names):
    """A wildcard constraint that admits exactly `names`."""
    return "|".join(map(re.escape, names)) or "(?!)"


def unprefixed(paths):
    """Paths as a rule must name them, given that a module adds its prefix.

    One with a brace would be read as a wildcard. No rule makes such a file, so it is left out.
    """
    names = (str(p.relative_to(ROOT) if p.is_relative_to(ROOT) else p.absolute()) for p in paths)
    return [name for name in names if not set(name) & set("{}")]


def failed_downloads():
    verdicts = {name: checkpoints.download.get(name=name).output[0] for name in PIPELINE.undecided}
    return [name for name, verdict in verdicts.items() if Path(verdict).read_text("utf-8")]


def current_plan():
    return PIPELINE.plan(failed_downloads())


def plan_request(wildcards, output):
    return json.dumps([PIPELINE.config, str(ROOT), failed_downloads()])


def after_downloads(wildcards):
    failed_downloads()
    return []


def recipes_of_graph(wildcards):
    return current_plan().recipes[STUDY.folder / f"graphs/{wildcards.graph}.graph"]


def source_of_graph(wildcards):
    source = recipes_of_graph(wildcards)[-1]["source"]
    return unprefixed([Path(source["path"])] if source else [])


def graph_request(wildcards, output):
    return json.dumps(recipes_of_graph(wildcards))


def job_of_queries(wildcards):
    path = STUDY.folder / f"queries/{wildcards.queries}.graph"
    return next(j for j in current_plan().jobs.values() if j.inputs.queries["path"] == str(path))


def graph_of_queries(wildcards):
    return unprefixed([Path(job_of_queries(wildcards).inputs.unshuffled[0]["path"])])


def queries_request(wildcards, output):
    inputs = job_of_queries(wildcards).inputs
    return json.dumps([inputs.unshuffled[0], inputs.count, inputs.recipe])


def plan_of(wildcards):
    """The plan that a timing job belongs to: this run's, or else the frozen one."""
    path = ROOT / "results" / wildcards.study / "jobs" / wildcards.serial / "plan.json"
    return current_plan() if PIPELINE and PIPELINE.planned.path == path else read_plan(path)


def job_name(wildcards):
    return ("sets", wildcards.set) if "set" in wildcards.keys() else ("turns", wildcards.queries)


def timing_inputs(wildcards):
    return unprefixed(plan_of(wildcards).needs(*job_name(wildcards)))


def all_cores(wildcards):
    """One, if no number was given, as is usual on a cluster."""
    return workflow.resource_settings.cores or 1


def needed_cores(wildcards):
    return plan_of(wildcards).threads(*job_name(wildcards))


def timing_threads(wildcards):
    """A job runs alone on this machine by claiming every core."""
    is_alone = plan_of(wildcards).study.config["alone"]
    return max(all_cores(wildcards) if is_alone else 1, needed_cores(wildcards))


def exclusive_node():
    return {"slurm_extra": "--exclusive"} if PIPELINE and STUDY.config["alone"] else {}


def timing_resources():
    return {
        **exclusive_node(),
        "cpus_per_task": needed_cores,  # for Slurm, whose profile fixes the threads
        "mem_mb": lambda wildcards: plan_of(wildcards).memory_mb(*job_name(wildcards)),
        "runtime": lambda wildcards: plan_of(wildcards).runtime_minutes(*job_name(wildcards)),
    }


def finished_timings(wildcards):
    plan = current_plan()
    return unprefixed(sorted(set(map(plan.marker, plan.timed))))


def first_pass(wildcards):
    return unprefixed(plan_of(wildcards).first_pass(wildcards.queries))


def estimate_markers(plan):
    names = estimated_query_sets(plan)
    return [plan.path.parent / f"estimates/{name}.done" for name in names]


def before_spending(wildcards):
    plan = plan_of(wildcards)
    timing = {path for name in plan.query_sets for path in plan.first_pass(name)}
    return unprefixed([*sorted(timing), *estimate_markers(plan)])


def after_first_pass(wildcards):
    plan = current_plan()
    spent = [plan.path.with_name("spent.done")] if plan.study.config["budget"] else []
    return unprefixed([*estimate_markers(plan), *spent])


def spending_memory(wildcards, threads):
    return threads * plan_of(wildcards).largest_memory_mb


def checked_files(wildcards):
    plan = current_plan()
    return unprefixed(sorted({path for key in plan.jobs for path in plan.files(key)}))


def table_page(name):
    """That file of the study, marked for the report."""
    return report(str(FOLDER / name), category="Tables", labels={"name": Path(name).stem})
