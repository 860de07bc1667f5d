"""Has only C-level functions; see partial.pxd."""
