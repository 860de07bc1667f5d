"""Write the synthetic graphs that a study can name."""

from pathlib import Path

from culdesac import write_graph
from culdesac_bench.datasets.catalogue import SYNTHETIC
from culdesac_bench.datasets.power_law import power_law_graph
from culdesac_bench.datasets.stand_ins import stand_in

_POWER_LAW_VERTICES = {"power-law-100k": 100_000, "power-law-1m": 1_000_000}


def write_synthetic(name: str, target: Path) -> None:
    """Write the graph that `catalogue.GENERATED` has under `name`."""
    model = name.removesuffix(SYNTHETIC)
    size = _POWER_LAW_VERTICES.get(model)
    target.parent.mkdir(parents=True, exist_ok=True)
    write_graph(power_law_graph(size, 10 * size, 20, seed=1) if size else stand_in(model), target)
