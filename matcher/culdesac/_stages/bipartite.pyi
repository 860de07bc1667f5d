"""Has only C-level functions; see bipartite.pxd."""
