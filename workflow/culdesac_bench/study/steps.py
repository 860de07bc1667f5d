"""What the workflow's jobs run: `python -m culdesac_bench.study.steps STEP JSON PATH...`.

All that users chose travels inside the JSON, as one quoted word of the shell command.
"""

import json
import sys
from collections.abc import Callable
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


def check(config: str, schema: str, log: str) -> None:
    """Cross-check the study that `config` describes, and write its manifest."""
    # Imported late, so that a timed job does not load the schema validator.
    from culdesac_bench.study.crosscheck import cross_check
    from culdesac_bench.study.plan import Plan

    cross_check(Plan(json.loads(config), Path(schema), fetch=False), Path(log))


STEPS: dict[str, Callable[..., None]] = {"queries": make_queries, "time": time_set, "check": check}


def main(step: str, *arguments: str) -> int:
    try:
        STEPS[step](*arguments)
    except InputError as error:
        print(f"culdesac: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
