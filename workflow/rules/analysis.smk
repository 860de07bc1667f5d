# From stored results, through the cross-check, to tables, figures and the items of the report.

from culdesac_bench.analysis import outputs

WANTED = STUDY.config["outputs"]
FIGURES = outputs.figure_names(WANTED)
FIGURE_FILES = [FOLDER / f"figures/{name}.{form}" for name in FIGURES for form in ("png", "pdf")]


report: "../report/workflow.rst"


rule cross_check:
    input:
        finished_timings,
        after_first_pass,
        checked_files,
        plan=JOBS / "plan.json",
    output:
        manifest=FOLDER / "study.json",
        marker=touch(JOBS / "checked.done"),
    log:
        JOBS / "checked.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        python=PYTHON,
    shell:
        "{params.python:q} -m culdesac_bench.study.steps check {input.plan:q}"
        " 2>&1 | tee {log:q} >&2"


rule tables:
    input:
        rules.cross_check.output.manifest,
    output:
        tables=[FOLDER / name for name in outputs.table_files(WANTED)],
        documents=[FOLDER / name for name in outputs.documents(WANTED)],
        pages=[in_report(name, "Tables") for name in outputs.pages(WANTED)],
    log:
        FOLDER / "logs/tables.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        python=PYTHON,
        code=outputs.source_digest("analysis"),
    shell:
        "{params.python:q} -m culdesac_bench.analysis {input:q} 2>&1 | tee {log:q} >&2"


rule figures:
    input:
        rules.tables.output.tables,
    output:
        png=[in_report(f"figures/{name}.png", "Figures") for name in FIGURES],
        pdf=[FOLDER / f"figures/{name}.pdf" for name in FIGURES],
    log:
        FOLDER / "logs/figures.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: lambda wildcards: workflow.cores
    params:
        python=PYTHON,
        tables=lambda wildcards, input: Path(input[0]).parent,
        figures=lambda wildcards, input: Path(input[0]).with_name("figures"),
        code=outputs.source_digest("figures"),
    shell:
        "{params.python:q} -m culdesac_bench.figures {params.tables:q} {params.figures:q}"
        " --cores {threads} 2>&1 | tee {log:q} >&2"
