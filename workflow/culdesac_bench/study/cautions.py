"""What a reader of a study's results must be told, though no check has failed."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

from culdesac_bench.analysis.checks import describe_clocks
from culdesac_bench.analysis.wording import duration, plural, some_of
from culdesac_bench.datasets.catalogue import BUILT_IN, SYNTHETIC
from culdesac_bench.results import Record, SetResult
from culdesac_bench.results.files import write_atomically
from culdesac_bench.results.layout import Study
from culdesac_bench.runner.provenance import environments
from culdesac_bench.study.graphs import how_to_get

# Seconds per query that an honest algorithm may leave out: for a plug-in, converting the query,
# and for a command, starting and reading the data graph.
_PLUG_IN_SLACK, _COMMAND_SLACK = 5e-4, 1.0
_FAR_BELOW = 3


def stand_in_warnings(study: Study) -> Iterator[str]:
    """A line for each made-up graph. The members of one family share theirs."""
    members = study.config.get("members", {})
    made_up = [name for name in study.config["datasets"] if name.endswith(SYNTHETIC)]
    families = (members[name]["family"] if name in members else name for name in made_up)
    for name in dict.fromkeys(name.removesuffix(SYNTHETIC) + SYNTHETIC for name in families):
        if (model := name.removesuffix(SYNTHETIC)) in BUILT_IN:
            yield (
                f"WARNING: {name} is a made-up stand-in, whose results say nothing about the real "
                f"graph. For that one, {how_to_get(model)}."
            )
        else:
            yield f"WARNING: {name} is a made-up graph."


def write_clock_warnings(study: Study, lines: list[str]) -> None:
    """Keep them beside the tables. Without any, there is no file."""
    study.clock_warnings.unlink(missing_ok=True)
    if lines:
        write_atomically(study.clock_warnings, "\n".join([*lines, ""]).encode())


class Cautions:
    """Gathers them set by set. `compared` and `verified` are for the cross-check to fill."""

    def __init__(self, study: Study) -> None:
        self._study = study
        self.compared: Counter[str] = Counter()  # counts below the limit, for each algorithm
        self.verified: Counter[str] = Counter()  # embeddings
        self._failed: Counter[tuple[str, str]] = Counter()
        self._mixes: dict[str, dict[str, None]] = {"machines": {}, "builds": {}}
        self._times: dict[str, list[float]] = {}
        self._clocked: list[Record] = []
        self._inherited: dict[str, None] = {}
        self._mislabelled: list[str] = []
        self._was_read: dict[tuple[str, str], bool] = defaultdict(bool)

    def add(self, name: str, result: SetResult) -> None:
        """Take in a set of the algorithm `name`."""
        record, rows = result.record, result.rows
        self.verified[name] += sum(len(sample.embeddings) for sample in record.samples)
        self._failed.update(
            (name, r.cause) for r in rows if r.status == "error" or r.cause == "hang"
        )
        for one in environments([record.provenance]):
            self._mixes["machines"][f"{one['cpu']} ({one['cores']} cores, {one['system']})"] = None
            self._mixes["builds"][f"{one['compiler']} ({one['flags']})"] = None
        for metric in (record.settings.command or {}).get("metrics", ()):
            if any(row.solved for row in rows):
                is_read = any({**r._asdict(), **r.metrics}.get(metric) is not None for r in rows)
                self._was_read[name, metric] |= is_read
        if "older_code" in record.provenance:
            self._inherited[name] = None
        if "clocks" in record.provenance:
            self._clocked.append(replace(record, samples=[]))
        times = self._times.setdefault(name, [0.0, 0.0, 0.0])
        times[0] += sum(row.seconds for row in rows)
        times[1] += record.provenance["unreported_seconds"]
        times[2] += len(rows) * (_COMMAND_SLACK if record.settings.command else _PLUG_IN_SLACK)

    def add_sizes(self, place: str, size: int, found: list[int], is_by_size: bool) -> None:
        """Take in the number of vertices of each query of a set that is labelled `size`."""
        if odd := [f"query {number} has {own}" for number, own in enumerate(found) if own != size]:
            self._mislabelled.append(
                f"{'WARNING' if is_by_size else 'Note'}: the size of {place} is wrong for "
                f"{len(odd):,} of {plural(len(found), 'query')}. In vertices, {some_of(odd, 3)}."
            )

    def about_clocks(self) -> list[str]:
        """The warnings that the times may be unfair."""
        return describe_clocks(self._clocked)

    def lines(self) -> Iterator[str]:
        """Every warning, and then the notes."""
        yield from stand_in_warnings(self._study)
        yield from self._mislabelled
        for (name, cause), count in self._failed.items():
            yield (
                f"WARNING: {name} failed on {plural(count, 'query')} ({cause}); see logs/sets/. "
                "A higher `tries` runs errors again."
            )
        for name, (reported, unreported, slack) in self._times.items():
            if unreported > (_FAR_BELOW - 1) * reported + slack:
                yield (
                    f"WARNING: {name} reported {duration(reported)} for queries that took "
                    f"{duration(reported + unreported)} of wall time; check its clock."
                )
        yield from self.about_clocks()
        for metric in dict.fromkeys(metric for _, metric in self._was_read):
            if names := [n for (n, m), read in self._was_read.items() if m == metric and not read]:
                yield f"Note: {self._told(names)} never printed the metric {metric!r}."
        for what, found in self._mixes.items():
            if len(found) > 1:
                yield (
                    f"WARNING: these results mix {what}: {'; '.join(found)}. "
                    "A new `round` measures all on one."
                )
        if self._inherited:
            yield (
                f"Note: the published rows of {self._told([*self._inherited])} were timed with "
                "other code that makes the same calls."
            )
        if unchecked := [name for name in self._study.algorithms if not self.compared[name]]:
            yield (
                f"WARNING: the cross-check compared no count below the limit for "
                f"{self._told(unchecked)}, so a wrong count could have passed."
            )
        if silent := [name for name in self._study.algorithms if not self.verified[name]]:
            yield f"Note: {self._told(silent)} delivered no embeddings, so none were verified."

    def _told(self, names: list[str]) -> str:
        """A grid's name stands for its members, if all of them are meant."""
        for name, grid in self._study.config.get("grids", {}).items():
            if grid["members"].keys() <= {*names}:
                names = [*(one for one in names if one not in grid["members"]), name]
        return some_of(names)
