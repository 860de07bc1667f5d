# The paper's algorithm and its baselines on one set, with no cap on a query, in about half an hour.
studies:
  thousandfold:
    datasets: [yeast]
    sizes: [18]
    algorithms: [deadend, quicksi, graphql, cfl]
    set_timeout: 1800
    outputs: []
