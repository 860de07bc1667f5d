"""Has only C-level functions; see daf_filter.pxd."""
