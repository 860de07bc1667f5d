"""Has only C-level functions; see backtrack.pxd."""
