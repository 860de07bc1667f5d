"""Read and write graph files.

`source` turns bytes into clean text, `catalogue` tells the format, and each format has a module
with `read` and `write`. `reading` and `writing` join them, and `target` makes the file appear.
"""

from culdesac._formats.reading import read_graph, read_graphs
from culdesac._formats.writing import write_graph, write_graphs

__all__ = ["read_graph", "read_graphs", "write_graph", "write_graphs"]
