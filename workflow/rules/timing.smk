# Add to the store what a plan lacks. Measurements and their logs are no declared outputs, since
# Snakemake deletes those before each attempt. Running a job again times nothing twice.


# The sets of one query set, in turns. Those that can be long get only their first seconds here.
rule time_turns:
    input:
        timing_inputs,
        plan="results/{study}/jobs/{serial}/plan.json",
    output:
        touch("results/{study}/jobs/{serial}/turns/{queries}.done"),
    log:
        "results/{study}/jobs/{serial}/turns/{queries}.log",
    wildcard_constraints:
        study="[^/]+",
        serial=r"\d+",
    conda:
        ENVIRONMENT
    threads: timing_threads
    resources:
        **timing_resources(),
    params:
        python=PYTHON,
    shell:
        "{params.python:q} -m culdesac_bench.study.steps time {input.plan:q}"
        " turns {wildcards.queries:q} 2>&1 | tee {log:q} >&2"


rule time_set:
    input:
        timing_inputs,
        plan="results/{study}/jobs/{serial}/plan.json",
    output:
        touch("results/{study}/jobs/{serial}/sets/{set}.done"),
    log:
        "results/{study}/jobs/{serial}/sets/{set}.log",
    wildcard_constraints:
        study="[^/]+",
        serial=r"\d+",
    conda:
        ENVIRONMENT
    threads: timing_threads
    resources:
        **timing_resources(),
    params:
        python=PYTHON,
    shell:
        "{params.python:q} -m culdesac_bench.study.steps time {input.plan:q}"
        " sets {wildcards.set:q} 2>&1 | tee {log:q} >&2"
