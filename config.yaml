# The workflow's settings. docs/config.md explains every key.
#
# Choose a study, and override any of its settings at the top level:
#   snakemake --cores all --config study=paper
#   snakemake --cores all --config datasets=yeast sizes=8,16 algorithms=deadend,daf queries=50
# Add your own studies, graphs and algorithms in a file of the same shape:
#   snakemake --cores all --configfile mine.yaml
# The files in workflow/studies/ add the other built-in studies in the same way.
study: quick

# Where NAME.graph is looked for. A graph found in none of these is downloaded to resources/.
graph_folders: [resources, ../shared/data]
download: true
download_url: null # another address for the built-in graphs, with {name} in it

# Your own data graphs, to list under `datasets`.
#   worm: data/worm.graph
#   fly: {path: data/fly.csv, labels: data/fly-labels.csv}
# This one is SNAP's e-mail network, which docs/data.md says where to get.
graphs:
  email-enron: email-Enron.edges

# Lists of instances that each have a pattern and a target, to list under `datasets`.
# This one is the field's standard suite, which docs/data.md says where to get.
pair_lists:
  standard-suite: &suite
    path: standard-suite/experiments/instances.txt
    half: 2
    families:
      lv: [2]
      larger-lv: [11]
      images: [9, 14]
      meshes: [13]
      phase: [12]
      scale-free: [1]
      si-regular: [3, 4, 5, 6]
      si-random: [7]
  standard-suite-tuning: {<<: *suite, half: 1} # the half that `culdesac` was tuned on

# Ready-made query sets, to list under `kinds`.
#   dense: queries/{dataset}/query_dense_{size}_*.graph
# These two are Sun and Luo's, which docs/data.md says where to get.
query_sets:
  published-dense:
    path: "{dataset}-published/dense_{size}.graph"
    counts: "{dataset}-published/counts.tsv"
  published-sparse:
    path: "{dataset}-published/sparse_{size}.graph"
    counts: "{dataset}-published/counts.tsv"
    sizes:
      yeast: [8, 16, 24, 32]
      wordnet: [8, 12, 16]

# Outside programs, to list under `algorithms`.
#   theirs:
#     command: bin/match --data {data} --query {query} --limit {limit}
#     count: 'matches: (\d+)'
#     seconds: 'time: ([\d.]+)'
commands: {}

# Algorithms with other options, to list under `algorithms`.
variants:
  deadend-graphql-order: {algorithm: deadend, options: {order: graphql}}
  no-pruning-graphql-order: {algorithm: no-pruning, options: {order: graphql}}

# Every combination of some options of an algorithm, to list under `algorithms` by one name.
#   stages: {algorithm: deadend, options: {filter: [degree, cfl], order: [graphql, cfl]}}
grids: {}

# Every algorithm has a variant NAME-no-OPTION for each of its switches, and NAME.switches stands
# for the algorithm and all of those. This is for the exceptions.
switches:
  culdesac: {prefix: no-, omit: [late_restarts]} # that option has no effect

# A set is one algorithm on the queries of one dataset, kind, seed and size. Times are in seconds.
# Unless a study says otherwise: walk queries, seed 1, 10,000 queries per set, a limit of 1,000
# embeddings, no caps, and real graphs only.
studies:
  # A first look, in a few minutes on two cores.
  quick:
    paper: arai2020
    datasets: [yeast, human]
    sizes:
      yeast: [4, 8, 14, 18, 22, 26, 32, 40]
      human: [4, 6, 8, 10, 12, 14]
      hprd: [8, 16, 24, 32]
    algorithms: [culdesac, deadend, no-pruning, quicksi, graphql, cfl, daf]
    queries: 1000
    query_timeout: 0.01
    budget: 150
    estimates: true
    exceptions: # These two show what the paper's pruning saves.
      - {algorithms: [deadend, no-pruning], budget_weight: 6}
    stand_ins: true # a graph that cannot be had is replaced by NAME-synthetic, with a warning
    outputs:
      [claims, speedups, runtime, recursions, algorithms, solved, median, p99, cactus, tail, scatter]
    analysis:
      baseline: deadend
      scatter: [[deadend, no-pruning], [culdesac, daf]]

  # The protocol of Arai et al. It can take months of processor time: see docs/studies.md.
  paper:
    paper: arai2020
    datasets: [yeast, human]
    sizes: &paper_sizes
      yeast: [4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30, 32, 34, 36, 38, 40]
      human: [4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14]
    algorithms: [deadend, no-pruning, quicksi, graphql, cfl]
    queries: 10000
    limit: 1000
    query_timeout: null
    set_timeout: 86400
    outputs: [claims, speedups, runtime, recursions, solved, median, p99, cactus, scatter]
    analysis:
      baseline: deadend
      scatter: [[deadend, no-pruning], [deadend, cfl]]

  # The paper's sets, with three seeds and both kinds of query, in about 10 processor hours.
  # What the budget cannot finish is estimated. It writes to results/reference-run/.
  reference:
    paper: arai2020
    datasets: [yeast, human]
    sizes: *paper_sizes
    kinds: [walk, induced]
    seeds: [1, 2, 3]
    algorithms: [culdesac, deadend, no-pruning, quicksi, graphql, cfl, cfl-no-leaf-check]
    queries: 10000
    query_timeout: 0.002
    continue_from: results/reference
    budget: 35200
    exceptions: # `deadend` cannot be estimated, so it gets most of the time.
      - {algorithms: [deadend], budget_weight: 16}
      - {algorithms: [deadend], datasets: [yeast], sizes: [16, 18, 20, 22, 24, 26], least_cap: 900}
      - {algorithms: [deadend], datasets: [yeast], sizes: [28, 30, 32, 34, 36], least_cap: 120}
      - {algorithms: [deadend], datasets: [human], kinds: [walk], sizes: [8], least_cap: 120}
    estimates: true
    outputs: [claims, speedups, runtime, recursions, algorithms, extrapolations, median, cactus, tail]
    analysis:
      baseline: deadend

  # What each technique is worth: the paper's pruning, and each switch of `culdesac`.
  ablation:
    datasets: [yeast, human]
    sizes:
      yeast: [32]
      human: [20]
    kinds: [walk, induced, perturbed]
    algorithms:
      [deadend, no-pruning, deadend-graphql-order, no-pruning-graphql-order, culdesac.switches]
    queries: 5000
    query_timeout: 0.1
    set_timeout: 4 # ratios use the queries that both ran
    alone: true # most of these sets take under a second, and a second job would drown the effects
    stand_ins: true
    outputs: [ablation, scatter]
    analysis:
      baseline: deadend
      scatter: [[deadend, no-pruning]]
      ablations:
        deadend: [no-pruning]
        deadend-graphql-order: [no-pruning-graphql-order]
        culdesac: [culdesac.switches]
