"""Has only C-level functions; see search.pxd."""
