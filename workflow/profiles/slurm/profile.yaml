# snakemake --workflow-profile slurm --config study=paper
# Each timed set is one job, with memory and run time derived from its caps. See docs/clusters.md.
executor: slurm
jobs: 100
local-cores: 2 # for query sets and the cross-check, which run where Snakemake does
latency-wait: 60
retries: 2 # a set that hits the time limit, or loses its node, continues from its journal
keep-going: true
rerun-incomplete: true
