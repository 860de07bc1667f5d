"""`python -m culdesac_bench` is the `culdesac` command."""

import sys

from culdesac_bench.cli import main

sys.exit(main())
