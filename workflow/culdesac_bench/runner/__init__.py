"""The timed step: one algorithm on one query set, under caps, in a supervised child process.

A worker appends a row a query to a journal. Its parent follows the journal, so it knows which
query is running, and steps in only when the worker dies, overruns or outgrows its memory. No
module here imports Snakemake or pandas, since every timed job pays for the imports.
"""

from culdesac_bench.runner.job import Job, load_algorithm
from culdesac_bench.runner.run import journal_path, print_set, store_set, store_skipped

__all__ = ["Job", "journal_path", "load_algorithm", "print_set", "store_set", "store_skipped"]
