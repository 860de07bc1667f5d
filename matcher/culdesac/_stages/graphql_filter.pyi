"""Has only C-level functions; see graphql_filter.pxd."""
