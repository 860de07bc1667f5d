"""Has only C-level functions; see graphql_order.pxd."""
