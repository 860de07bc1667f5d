"""What every compiled algorithm shares: the indexed graph, memory, the clock and counters."""
