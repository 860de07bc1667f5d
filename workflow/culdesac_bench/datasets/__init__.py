"""Data graphs: the built-in real ones, how to obtain them, and synthetic ones."""

from culdesac_bench.datasets.catalogue import BUILT_IN, ChecksumMismatch, Dataset, locate
from culdesac_bench.datasets.power_law import power_law_graph
from culdesac_bench.datasets.stand_ins import stand_in, write_stand_in
from culdesac_bench.datasets.transfer import Unavailable, download

__all__ = [
    "BUILT_IN",
    "ChecksumMismatch",
    "Dataset",
    "Unavailable",
    "download",
    "locate",
    "power_law_graph",
    "stand_in",
    "write_stand_in",
]
