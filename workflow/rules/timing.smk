# From data graphs to stored, cross-checked results.


rule make_queries:
    output:
        STUDY.folder / "queries/{queries}.graph",
    log:
        STUDY.folder / "logs/queries/{queries}.log",
    wildcard_constraints:
        queries=one_of(PLAN.recipes),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        python=PYTHON,
        # Taking `output` keeps a parameter untracked; the file's name covers the recipe.
        recipe=lambda wildcards, output: PLAN.recipes[wildcards.queries],
    shell:
        "{params.python:q} -m culdesac_bench.study.steps queries {params.recipe:q} {output:q}"
        " 2>&1 | tee {log:q} >&2"


rule time_set:
    input:
        unpack(timing_inputs),
    output:
        table=STUDY.folder / "sets/{set}.tsv",
        record=STUDY.folder / "sets/{set}.json",
    log:
        STUDY.folder / "logs/sets/{set}.log",
    wildcard_constraints:
        set=one_of(PLAN.keys),
    conda:
        ENVIRONMENT
    threads: timing_threads
    resources:
        **({"slurm_extra": "--exclusive"} if STUDY.config["alone"] else {}),
        mem_mb=lambda wildcards: cost.memory_mb(job_of(wildcards)),
        runtime=lambda wildcards: cost.runtime_minutes(job_of(wildcards)),
    params:
        python=PYTHON,
        job=lambda wildcards, output: job_of(wildcards).to_json(),
    shell:
        "{params.python:q} -m culdesac_bench.study.steps time {params.job:q} {output.table:q}"
        " {input.smaller:q} 2>&1 | tee {log:q} >&2"


rule cross_check:
    input:
        tables=[STUDY.table(key) for key in STUDY.keys],
        records=[record_path(STUDY.table(key)) for key in STUDY.keys],
    output:
        STUDY.manifest,
    log:
        STUDY.folder / "logs/cross-check.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        python=PYTHON,
        schema=SCHEMA,
        config=lambda wildcards, output: json.dumps(config),
        study=PLAN.digest,
    shell:
        "{params.python:q} -m culdesac_bench.study.steps check {params.config:q} {params.schema:q}"
        " {log:q}"
