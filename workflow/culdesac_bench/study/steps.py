"""What the workflow's jobs run: `python -m culdesac_bench.study.steps STEP JSON TARGET`.

All that users chose travels inside the JSON, as one quoted word of the shell command.
"""

import json
import sys
from pathlib import Path

from culdesac import InputError
from culdesac._formats import read_graph
from culdesac_bench.queries import write_query_set
from culdesac_bench.results import read_record
from culdesac_bench.runner import Job, store_set, store_skipped


def make_queries(recipe: str, target: str) -> None:
    """Write the query set that an entry of `Plan.recipes` describes."""
    request = json.loads(recipe)
    write_query_set(read_graph(**request.pop("data")), **request, target=target)


def time_set(job: str, table: str, *smaller_tables: str) -> None:
    """Time a set, or skip it if one of `smaller_tables` is DNF.

    The journal stays until Snakemake has seen the job end. Were Snakemake killed first, it would
    delete the result as incomplete, and the journal is what restores it.
    """
    if any(read_record(Path(smaller)).outcome == "dnf" for smaller in smaller_tables):
        store_skipped(Job.from_json(job), Path(table))
    else:
        store_set(Job.from_json(job), Path(table))


def main(step: str, *arguments: str) -> int:
    try:
        (make_queries if step == "queries" else time_set)(*arguments)
    except InputError as error:
        print(f"culdesac: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
