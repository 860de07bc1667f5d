"""The benchmark harness and the command line. `load` is public, and its modules are not."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from culdesac_bench.study.stored import load
else:

    def __getattr__(name: str) -> object:
        """Import pandas only for those who ask."""
        if name != "load":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from culdesac_bench.study.stored import load

        return load


__all__ = ["load"]
