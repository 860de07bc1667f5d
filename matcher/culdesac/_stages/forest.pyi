"""Has only C-level functions; see forest.pxd."""
