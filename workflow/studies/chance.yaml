# How much of a set's total is chance, on the set whose calls the paper reports.
graphs:
  yeast-shuffled: {source: yeast, shuffle: [1, 2, 3, 4, 5, 6, 7, 8]}
studies:
  # The choice of the queries, in about half an hour of one core.
  chance-seeds:
    paper: null
    datasets: [yeast]
    sizes: [18]
    kinds: [walk, induced]
    seeds: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20]
    algorithms: [deadend, no-pruning]
    query_timeout: 0.01
    estimates: true
    budget: 1500
    exceptions: &mostly_deadend
      - {algorithms: [deadend], budget_weight: 20}
    outputs: []
  # The order of the data's vertices, under the same queries, in about a quarter of an hour.
  chance-shuffles:
    paper: null
    datasets: [yeast, yeast-shuffled]
    sizes: [18]
    algorithms: [deadend, no-pruning, quicksi, graphql, cfl]
    query_timeout: 0.01
    estimates: true
    budget: 800
    exceptions: *mostly_deadend
    outputs: []
