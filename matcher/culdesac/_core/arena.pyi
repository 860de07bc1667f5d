"""Has only C-level functions; see arena.pxd."""
