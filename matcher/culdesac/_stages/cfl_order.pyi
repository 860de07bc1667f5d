"""Has only C-level functions; see cfl_order.pxd."""
