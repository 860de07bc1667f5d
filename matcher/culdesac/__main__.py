"""`python -m culdesac` is the `culdesac` command."""

import sys

from culdesac.cli import main

sys.exit(main())
