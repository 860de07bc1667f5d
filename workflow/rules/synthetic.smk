# The graphs that are made up. This rule needs no config, so it comes first.

import sys
from pathlib import Path

from culdesac_bench.datasets.catalogue import GENERATED

# Snakemake does not track a parameter that is a Path, so moving the environment reruns nothing.
PYTHON = Path(sys.executable)
# An installed copy of the workflow has no such file, and Snakemake would try to read it.
ENVIRONMENT = next(
    map(str, Path(str(workflow.current_basedir)).parents[1].glob("environment.yml")), None
)


rule generate:
    output:
        "resources/{name}-synthetic.graph",
    log:
        "resources/logs/{name}-synthetic.log",
    wildcard_constraints:
        name="|".join(name.removesuffix("-synthetic") for name in GENERATED),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        python=PYTHON,
    shell:
        "{params.python:q} -m culdesac_bench.study.steps generate {wildcards.name:q} {output:q}"
        " 2>&1 | tee {log:q} >&2"
