"""The algorithms of Arai, Onizuka, Fujiwara and Iwamura (2020)."""

# ruff: noqa: E402
from culdesac._core.builds import prefer_avx2

prefer_avx2(__path__)

from culdesac._paper.algorithms import DEADEND, NAIVE, NO_PRUNING
from culdesac._paper.tracing import trace

__all__ = ["DEADEND", "NAIVE", "NO_PRUNING", "trace"]
