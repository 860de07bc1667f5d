# From the config to graphs, query sets and a frozen plan.

if PIPELINE.undecided:

    # A graph that cannot be had is replaced by its stand-in, which changes the names of later files.
    checkpoint download:
        output:
            JOBS / "downloads/{name}.txt",
        log:
            FOLDER / "logs/download-{name}.log",
        localrule: True
        conda:
            ENVIRONMENT
        params:
            python=PYTHON,
            address=PIPELINE.config.get("download_url") or "",
            resources=ROOT / "resources",
        shell:
            "{params.python:q} -m culdesac_bench.study.steps download {wildcards.name:q}"
            " ''{params.address:q} {params.resources:q}/{wildcards.name:q}.graph {output:q}"
            " 2>&1 | tee {log:q} >&2"

else:

    rule download:
        output:
            "resources/{name}.graph",
        log:
            "resources/logs/{name}.log",
        wildcard_constraints:
            name=one_of(PIPELINE.downloads),
        localrule: True
        conda:
            ENVIRONMENT
        params:
            python=PYTHON,
            address=PIPELINE.config.get("download_url") or "",
        shell:
            "{params.python:q} -m culdesac_bench.study.steps download {wildcards.name:q}"
            " ''{params.address:q} {output:q} 2>&1 | tee {log:q} >&2"


rule make_graph:
    input:
        source_of_graph,
    output:
        FOLDER / "graphs/{graph}.graph",
    log:
        FOLDER / "logs/graphs/{graph}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        python=PYTHON,
        request=graph_request,
    shell:
        "{params.python:q} -m culdesac_bench.study.steps graph {params.request:q} {output:q}"
        " 2>&1 | tee {log:q} >&2"


rule make_queries:
    input:
        graph_of_queries,
    output:
        FOLDER / "queries/{queries}.graph",
    log:
        FOLDER / "logs/queries/{queries}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        python=PYTHON,
        # Taking `output` keeps a parameter untracked; the file's name covers the request.
        request=queries_request,
    shell:
        "{params.python:q} -m culdesac_bench.study.steps queries {params.request:q} {output:q}"
        " 2>&1 | tee {log:q} >&2"


rule plan:
    input:
        after_downloads,
    output:
        JOBS / "plan.json",
    log:
        JOBS / "plan.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        python=PYTHON,
        request=plan_request,
    shell:
        "{params.python:q} -m culdesac_bench.study.steps plan {params.request:q} {output:q}"
        " 2>&1 | tee {log:q} >&2"
