"""From a study's per-query results to its small derived tables and its verdicts on the paper.

``python -m culdesac_bench.analysis results/STUDY/study.json`` writes them, and
``read_tables(folder)`` opens them again. Figures are drawn from these tables alone.
"""

from culdesac_bench.analysis.store import Tables, read_tables

__all__ = ["Tables", "read_tables"]
