"""The algorithms of Arai, Onizuka, Fujiwara and Iwamura (2020)."""

from culdesac._paper.algorithms import DEADEND, NAIVE, NO_PRUNING
from culdesac._paper.tracing import trace

__all__ = ["DEADEND", "NAIVE", "NO_PRUNING", "trace"]
