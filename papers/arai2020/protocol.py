"""The paper's experiment. The study `paper` in config.yaml runs it."""

PRUNED = "deadend"
UNPRUNED = "no-pruning"
BASELINES = ("quicksi", "graphql", "cfl")
ALGORITHMS = (PRUNED, *BASELINES)

QUERIES = 10_000
LIMIT = 1000
DAY = 86_400
# The paper cuts queries by a random walk, and does not say which edges they keep.
KINDS = ("walk", "induced")
SMALLEST = 4
LARGEST = {"yeast": 40, "human": 14}
UNPRUNED_LAST = {"yeast": 20, "human": 9}  # the largest sizes that it finished without pruning
CALLS_AT_18 = {PRUNED: 2.4e7, UNPRUNED: 6.7e10}  # for a set on yeast
