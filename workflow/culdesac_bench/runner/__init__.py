"""The timed step: algorithms on one query set, under caps, each in a supervised child process.

A worker appends a row per query to a journal. Its parent follows the journal, so it knows which
query is running, and steps in only when the worker dies, overruns or outgrows its memory. No
module here imports Snakemake or pandas, since every timed job pays for the imports.
"""
