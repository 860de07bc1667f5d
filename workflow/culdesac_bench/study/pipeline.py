"""What the rules ask of a study. Every mistake in the config is raised when it is constructed."""

import json
import sys
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

import yaml
from snakemake.utils import update_config

from culdesac import InputError
from culdesac_bench.analysis.tables import read_provenance
from culdesac_bench.results import SetKey
from culdesac_bench.results.files import unless_damaged
from culdesac_bench.results.layout import read_study
from culdesac_bench.study.home import workflow_home
from culdesac_bench.study.plan import Plan, latest_plan
from culdesac_bench.study.planning import data_graphs, make_plan
from culdesac_bench.study.schema import checked_config, read_yaml
from culdesac_bench.study.survey import Standing, forecast, scheduled, survey


def full_config(
    overrides: Mapping[str, Any], defaults: Path, schema: Path, studies: Path | None = None
) -> dict[str, Any]:
    """The shipped config and the files of the folder `studies`, with the user's merged in, checked.

    A workflow that was loaded from an address has no such folder, and takes the installed one.
    """
    studies = studies if studies and studies.is_dir() else workflow_home() / "workflow/studies"
    config: dict[str, Any] = {}
    for path in (defaults, *sorted(studies.glob("*.yaml"))):
        try:
            content = dict(read_yaml(path))
        except (yaml.YAMLError, TypeError, ValueError) as error:
            raise InputError(f"{path.name} cannot be read: {error}") from None
        # The copy keeps an override from reaching through a YAML alias.
        update_config(config, json.loads(json.dumps(content)))
    update_config(config, overrides)
    return checked_config(config, schema)


class Pipeline:
    """The plan for this run. `planned` assumes that the downloads that are still open succeed.

    `root` is where results/ and resources/ lie.
    """

    def __init__(self, config: Mapping[str, Any], root: Path) -> None:
        self.config, self.root = config, root
        self.downloads = [
            n for n, graph in data_graphs(config, root).items() if graph.needs_download
        ]
        plan = make_plan(config, root)
        self.study = plan.study
        # A stand-in has another name in every path, so the jobs then wait for the downloads.
        self.undecided = self.downloads if self.study.config["stand_ins"] else []
        unless_damaged(read_study, self.study.manifest)  # Those of a newer release must stay.
        unless_damaged(read_provenance, self.study.folder)
        standings, last = survey(plan), latest_plan(self.study.folder)
        if last and not self.undecided and _will_do(last, plan, standings):
            self.planned = last
        else:
            self.planned = scheduled(plan, standings, last.serial + 1 if last else 1)
        self.forecast = forecast(plan, standings)
        self._plans = {frozenset[str](): self.planned}
        if self.undecided:
            survey(make_plan(config, root, self.undecided))  # for its errors alone

    def plan(self, unavailable: Collection[str]) -> Plan:
        """The plan once it is known which downloads failed."""
        if (failed := frozenset(unavailable)) not in self._plans:
            plan = make_plan(self.config, self.root, failed)
            standings = survey(plan)
            self._plans[failed] = scheduled(plan, standings, self.planned.serial)
            if (text := forecast(plan, standings)) != self.forecast:
                print(text, file=sys.stderr)
        return self._plans[failed]


def _will_do(last: Plan, plan: Plan, standings: dict[SetKey, Standing]) -> bool:
    """Whether the jobs that `last` has left would complete `plan`."""
    stale = [key for key, one in standings.items() if not one.has_table]
    return last.digest == plan.digest and all(
        key in last.timed and not last.marker(key).exists() for key in stale
    )
