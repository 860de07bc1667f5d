# The workflow's settings. docs/config.md explains every key.
#
# Choose a study, and override any of its settings at the top level:
#   snakemake --cores all --config study=paper
#   snakemake --cores all --config datasets=yeast sizes=8,16 algorithms=deadend,daf queries=50
# Add your own studies, graphs and algorithms in a file of the same shape:
#   snakemake --cores all --configfile mine.yaml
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
#   dense: queries/{dataset}/dense_{size}.graph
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
  cfl-no-leaf-check: {algorithm: cfl, options: {leaf_check: false}}
  deadend-graphql-order: {algorithm: deadend, options: {order: graphql}}
  no-pruning-graphql-order: {algorithm: no-pruning, options: {order: graphql}}
  no-patterns: {algorithm: culdesac, options: {patterns: false}}
  no-jumps: {algorithm: culdesac, options: {jumps: false}}
  no-matching: {algorithm: culdesac, options: {matching: false}}
  no-restarts: {algorithm: culdesac, options: {restarts: false}}
  no-late-restarts: {algorithm: culdesac, options: {late_restarts: false}}
  no-weights: {algorithm: culdesac, options: {weights: false}}
  no-last-conflict: {algorithm: culdesac, options: {last_conflict: false}}
  no-twins: {algorithm: culdesac, options: {twins: false}}
  no-peers: {algorithm: culdesac, options: {peers: false}}
  no-consistency: {algorithm: culdesac, options: {consistency: false}}
  no-lookahead: {algorithm: culdesac, options: {lookahead: false}}
  no-leaves: {algorithm: culdesac, options: {leaves: false}}
  no-hops: {algorithm: culdesac, options: {hops: false}}
  no-sprint: {algorithm: culdesac, options: {sprint: false}}
  no-steady: {algorithm: culdesac, options: {steady: false}}
  no-degrees: {algorithm: culdesac, options: {degrees: false}}
  no-shared-neighbours: {algorithm: culdesac, options: {shared_neighbours: false}}
  no-cycles: {algorithm: culdesac, options: {cycles: false}}
  no-hubs-first: {algorithm: culdesac, options: {hubs_first: false}}

# A set is one algorithm on the queries of one dataset, kind, seed and size. Times are in seconds.
# Unless a study says otherwise: walk queries, seed 1, 10,000 queries per set, a limit of 1,000
# embeddings, no caps, and real graphs only.
studies:
  # A first look, in a few minutes on two cores.
  quick:
    datasets: [yeast, human]
    sizes:
      yeast: [4, 8, 14, 18, 22, 26, 32, 40]
      human: [4, 6, 8, 10, 12, 14]
      hprd: [8, 16, 24, 32]
    algorithms: [culdesac, deadend, no-pruning, quicksi, graphql, cfl, daf]
    queries: 1000
    query_timeout: 0.01
    budget: 120
    estimates: true
    stand_ins: true # a graph that cannot be had is replaced by NAME-synthetic, with a warning
    outputs:
      [claims, speedups, runtime, recursions, algorithms, solved, median, p99, cactus, scatter]
    analysis:
      baseline: deadend
      scatter: [[deadend, no-pruning], [culdesac, daf]]

  # The protocol of Arai et al. It can take months of processor time: see docs/studies.md.
  paper:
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

  # The paper's sets, with three seeds and both kinds of query, in 2.5 hours on two cores.
  # What the budget cannot finish is estimated. It writes to results/reference-run/.
  reference:
    datasets: [yeast, human]
    sizes: *paper_sizes
    kinds: [walk, induced]
    seeds: [1, 2, 3]
    algorithms: [culdesac, deadend, no-pruning, quicksi, graphql, cfl, cfl-no-leaf-check]
    queries: 10000
    query_timeout: 0.002
    budget: 10000
    estimates: true
    outputs: [claims, speedups, runtime, recursions, algorithms, median, cactus]
    analysis:
      baseline: deadend

  # The paper's thousandfold speed-up, measured on one set, in about half an hour.
  thousandfold:
    datasets: [yeast]
    sizes: [18]
    algorithms: [deadend, quicksi]
    set_timeout: 1800
    outputs: []

  # Past the paper's last sizes, in about five minutes on two cores.
  frontier:
    datasets: [yeast, human]
    sizes:
      yeast: [40, 60, 100, 200]
      human: [14, 20, 32, 40]
    kinds: [walk, induced, perturbed]
    algorithms: [culdesac, daf, deadend]
    queries: 500
    query_timeout: 0.1
    set_timeout: 60
    stand_ins: true
    outputs: [speedups, algorithms, solved, median, p99, cactus, scatter]
    analysis:
      baseline: daf
      scatter: [[culdesac, daf], [culdesac, deadend]]

  # A graph with few labels. WordNet's published queries must be at hand.
  field: &field
    datasets: [wordnet]
    sizes: [8, 16, 20]
    kinds: [published-dense]
    algorithms: [culdesac, daf]
    queries: 200
    limit: 100000
    query_timeout: 1
    alone: true
    outputs: [speedups, cactus]

  # No labels: find one embedding, or prove that there is none. It needs the extra `glasgow`.
  field-suite:
    <<: *field
    datasets: [standard-suite]
    algorithms: [culdesac, glasgow]
    queries: 10000 # all of them
    limit: 1

  # Our baselines, to be run beside the public programs of the same algorithms.
  field-baselines:
    datasets: [yeast, human]
    sizes:
      yeast: [8, 18, 40]
      human: [8, 14]
    algorithms: [quicksi, graphql, cfl, daf]
    queries: 200
    query_timeout: 0.1
    alone: true
    outputs: []

  # No labels: count every connected pattern of three to five vertices.
  field-counts: &counts
    datasets: [email-enron]
    sizes: [3, 4, 5]
    kinds: [connected]
    algorithms: [culdesac.count]
    limit: null
    query_timeout: 60
    alone: true
    outputs: []

  field-counts-induced:
    <<: *counts
    induced: true

  # Few labels: the WordNet queries whose counts are published.
  field-counts-wordnet:
    <<: *counts
    datasets: [wordnet]
    sizes: [4, 8, 12, 16, 20]
    kinds: [published-dense, published-sparse]
    query_timeout: 1

  # What each technique is worth: the paper's pruning, and each switch of `culdesac`.
  ablation:
    datasets: [yeast, human]
    sizes:
      yeast: [32]
      human: [20]
    kinds: [walk, induced, perturbed]
    algorithms:
      [deadend, no-pruning, deadend-graphql-order, no-pruning-graphql-order, culdesac,
       no-patterns, no-jumps, no-matching, no-restarts, no-late-restarts, no-weights,
       no-last-conflict, no-twins, no-peers, no-consistency, no-lookahead, no-leaves, no-hops,
       no-sprint, no-steady, no-degrees, no-shared-neighbours, no-cycles, no-hubs-first]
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
        culdesac: &switches
          [no-patterns, no-jumps, no-matching, no-restarts, no-late-restarts, no-weights,
           no-last-conflict, no-twins, no-peers, no-consistency, no-lookahead, no-leaves, no-hops,
           no-sprint, no-steady, no-degrees, no-shared-neighbours, no-cycles, no-hubs-first]

  # The switches again, on each other family of queries.
  ablation-sizes: &ablation
    datasets: [yeast, human]
    sizes:
      yeast: [8, 200]
      human: [8, 40]
    kinds: [perturbed]
    algorithms:
      [culdesac, no-patterns, no-jumps, no-matching, no-restarts, no-late-restarts, no-weights,
       no-last-conflict, no-twins, no-peers, no-consistency, no-lookahead, no-leaves, no-hops,
       no-sprint, no-steady, no-degrees, no-shared-neighbours, no-cycles, no-hubs-first]
    queries: 1000
    query_timeout: 0.25
    alone: true
    outputs: [ablation]
    analysis:
      ablations: {culdesac: *switches}

  ablation-wordnet:
    <<: *ablation
    datasets: [wordnet]
    sizes: [8, 16, 20]
    kinds: [published-dense]
    queries: 40
    limit: 100000
    query_timeout: 1

  ablation-suite:
    <<: *ablation
    datasets: [standard-suite-tuning]
    queries: 50 # of each family
    limit: 1

  # The rest are `make bench`: the speed figures of docs/results.md, each in a few minutes at most.
  bench: &bench
    datasets: [yeast, human]
    sizes:
      yeast: [8, 18, 40]
      human: [8, 14]
    kinds: [walk, induced]
    seeds: [2020] # not used for tuning
    algorithms: [culdesac, daf, cfl]
    queries: 1000
    query_timeout: 0.25
    alone: true
    outputs: [speedups]

  bench-published:
    <<: *bench
    datasets: [yeast]
    sizes: [32]
    kinds: [published-dense, published-sparse]
    limit: 100000
    query_timeout: 1

  bench-tail:
    <<: *bench
    sizes:
      yeast: [14, 20, 32, 40, 100, 200]
      human: [14, 20, 32, 40]
    kinds: [walk, induced, perturbed]
    algorithms: [culdesac]
    queries: 10000
    query_timeout: 1

  bench-large:
    <<: *bench
    datasets: [power-law-100k-synthetic, power-law-1m-synthetic]
    sizes: [16]
    kinds: [walk]
    algorithms: [culdesac, daf]
    queries: 100
    query_timeout: 2

  bench-api:
    <<: *bench
    datasets: [yeast]
    sizes: [8]
    kinds: [walk]
    algorithms: [culdesac.match_arrays, networkx]
    queries: 40
    query_timeout: 2

  bench-counts:
    <<: *bench
    datasets: [yeast]
    sizes: [4, 8, 16, 24, 32]
    kinds: [published-dense, published-sparse]
    algorithms: [culdesac.count]
    limit: null
    query_timeout: 1
