# Obtain graphs, cut query sets, time each algorithm, cross-check, then summarise and plot.
#
# Run `snakemake --cores all`, and choose a study with `--config study=NAME`. See docs/studies.md.

from pathlib import Path

from snakemake.utils import min_version

min_version("9.25")
HOME = Path(workflow.basedir)


configfile: HOME / "config.yaml"


include: "workflow/rules/common.smk"
include: "workflow/rules/timing.smk"
include: "workflow/rules/analysis.smk"


rule all:
    default_target: True
    input:
        STUDY.manifest,
        ANALYSIS_TARGETS,


onstart:
    Forecast(PLAN, sets_at_once()).start()


onsuccess:
    PLAN.discard_journals()
