# Obtain graphs, cut query sets, time each algorithm, cross-check, then summarise and plot.
#
# Run `snakemake --cores all`, and choose a study with `--config study=NAME`. See docs/studies.md.

from snakemake.utils import min_version

min_version("9.25")


include: "workflow/rules/synthetic.smk"
include: "workflow/rules/common.smk"
include: "workflow/rules/timing.smk"


if PIPELINE:

    include: "workflow/rules/preparation.smk"
    include: "workflow/rules/analysis.smk"

    rule all:
        default_target: True
        input:
            rules.cross_check.output,
            rules.tables.output,
            FIGURE_FILES,

    onstart:
        if workflow.local_exec:
            # Its limit on submissions starts a further endless timer with every job, and after
            # some hundred jobs the timers take a whole core from the timed searches.
            workflow.scheduler.job_rate_limiter = None
        CONSOLE.start()

    onsuccess:
        CONSOLE.finish(log, succeeded=True)

    onerror:
        CONSOLE.finish(log, succeeded=False)
