"""Run the benchmarks one after another, on one thread, and print a table for each."""

import argparse
import sys
from collections.abc import Callable

from culdesac import InputError
from culdesac_bench.bench import api, counts, large, ratios, tail
from culdesac_bench.bench.inputs import Inputs, Missing

SECTIONS: dict[str, Callable[[Inputs], None]] = {
    "ratios": ratios.report,
    "published": ratios.report_published,
    "tail": tail.report,
    "large": large.report,
    "api": api.report,
    "counts": counts.report,
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m culdesac_bench.bench", description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)} (default: all)")
    parser.add_argument("--seed", type=int, default=2020, help="seed of the random queries")
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - SECTIONS.keys():
        parser.error(f"no section {unknown.pop()!r}; valid sections: {', '.join(SECTIONS)}")
    inputs = Inputs(arguments.seed)
    for name in arguments.sections or SECTIONS:
        print(f"\n## {name}: {SECTIONS[name].__doc__}\n", flush=True)
        try:
            SECTIONS[name](inputs)
        except Missing as missing:
            print(f"Skipped: {missing}")
        except InputError as error:
            parser.error(str(error))
    return 0


if __name__ == "__main__":
    sys.exit(main())
