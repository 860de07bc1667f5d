"""Has only C-level functions; see masks.pxd."""
