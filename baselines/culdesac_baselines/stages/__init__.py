"""The search stages that only baselines use. Those that `deadend` shares are in the library."""

from culdesac._core.builds import prefer_avx2

prefer_avx2(__path__)
