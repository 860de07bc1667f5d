"""What a table is, whether it is a file or a DataFrame.

`evidence` chooses the two columns that hold the ends of edges, by their `headings` or by a `sample`
of their `cells`, unless one of the `objections` shows that the table is something else. `layout`
freezes what every column means, and `edge_list` applies that to the rows. In an adjacency matrix,
`corner` finds the names and `square` the entries.
"""
