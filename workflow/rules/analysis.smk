# From cross-checked results to tables, figures and the items of the report.

from culdesac_bench.analysis import outputs

FIGURES = outputs.figure_names(STUDY.analysis)


report: str(CAPTIONS / "workflow.rst")


rule tables:
    input:
        STUDY.manifest,
    output:
        tables=[STUDY.folder / name for name in outputs.TABLES],
        documents=[STUDY.folder / name for name in outputs.DOCUMENTS],
        pages=[in_report(name, "Tables") for name in outputs.PAGES],
    log:
        STUDY.folder / "logs/tables.log",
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
        pdf=[STUDY.folder / f"figures/{name}.pdf" for name in FIGURES],
    log:
        STUDY.folder / "logs/figures.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        python=PYTHON,
        tables=lambda wildcards, input: Path(input[0]).parent,
        figures=lambda wildcards, output: Path(output[0]).parent,
        code=outputs.source_digest("figures"),
    shell:
        "{params.python:q} -m culdesac_bench.figures {params.tables:q} {params.figures:q}"
        " 2>&1 | tee {log:q} >&2"


ANALYSIS_TARGETS = [*rules.tables.output, *rules.figures.output]
