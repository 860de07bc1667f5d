"""Has only C-level functions; see space.pxd."""
