# snakemake --workflow-profile slurm --config study=paper
# Timing goes to the cluster, with memory and run time derived from the caps. See docs/studies.md.
executor: slurm
jobs: 100
local-cores: 2 # for query sets and the cross-check, which run where Snakemake does
latency-wait: 60
retries: 2 # a set that hits the time limit, or loses its node, continues from its journal
set-threads: {time_turns: 1, time_set: 1, spend_budget: 8} # `alone` asks for a whole node instead
keep-going: true
rerun-incomplete: true
