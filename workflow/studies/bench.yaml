# `make bench`: the speed figures of docs/results.md.
variants:
  composed-best: # in the study `ablation-stages`
    algorithm: composed
    options: {filter: graphql, order: graphql, extension: lookahead, pruning: both}
  composed-no-pruning: {algorithm: composed, options: {pruning: none}}
  composed-naive:
    algorithm: composed
    options: {filter: label, order: input, extension: check, pruning: none}
  composed-quicksi:
    algorithm: composed
    options: {filter: degree, order: quicksi, extension: check, pruning: none}

studies:
  bench: &bench
    datasets: [yeast, human]
    sizes:
      yeast: [8, 18, 40]
      human: [8, 14]
    kinds: [walk, induced]
    seeds: [2020] # not used for tuning
    algorithms: [culdesac, composed-best, deadend, daf, cfl, graphql, quicksi, ceci, ri, vf2pp]
    queries: 1000
    query_timeout: 0.1
    alone: true
    outputs: [speedups]

  bench-published:
    <<: *bench
    datasets: [yeast]
    sizes: [32]
    kinds: [published-dense, published-sparse]
    limit: 100000
    query_timeout: 0.25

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

  # `composed` against the dedicated searches that make the same calls. They take turns.
  bench-composed:
    <<: *bench
    sizes:
      yeast: [8, 18]
      human: [8, 14]
    algorithms:
      [deadend, composed, no-pruning, composed-no-pruning, naive, composed-naive,
       quicksi, composed-quicksi]
    query_timeout: 0.05
    outputs: [ablation]
    analysis:
      ablations:
        deadend: [composed]
        no-pruning: [composed-no-pruning]
        naive: [composed-naive]
        quicksi: [composed-quicksi]

  bench-counts:
    <<: *bench
    datasets: [yeast]
    sizes: [4, 8, 16, 24, 32]
    kinds: [published-dense, published-sparse]
    algorithms: [culdesac.count]
    limit: null
    query_timeout: 1

  # A million rows, for workflow/time_export.py. Their times are of no interest.
  bench-export:
    datasets: [yeast-synthetic]
    sizes: [4, 5, 6, 7, 8]
    kinds: [walk, induced]
    algorithms: [culdesac, daf, cfl, graphql, quicksi]
    queries: 20000
    limit: 10
    query_timeout: 0.01
