"""The search stages that only baselines use. Those that `deadend` shares are in the library."""
