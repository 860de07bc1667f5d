"""Query sets: seeded random queries cut from a data graph."""

from culdesac_bench.queries.generate import KINDS, generate_queries
from culdesac_bench.queries.store import write_query_set

__all__ = ["KINDS", "generate_queries", "write_query_set"]
