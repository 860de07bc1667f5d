"""Has only C-level functions; see cfl_filter.pxd."""
