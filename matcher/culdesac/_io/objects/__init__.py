"""Take apart the Python objects that people hold graphs in.

No library is imported here: nobody can hold one of its objects without having imported it.
"""

from culdesac._io.objects.assembly import as_graph, assembled, is_library_graph
from culdesac._io.objects.parts import DEFAULT_EDGE_LABEL, DEFAULT_LABEL
from culdesac._io.objects.pickles import pickled_given, unpickled, unpickled_given

__all__ = [
    "DEFAULT_EDGE_LABEL",
    "DEFAULT_LABEL",
    "as_graph",
    "assembled",
    "is_library_graph",
    "pickled_given",
    "unpickled",
    "unpickled_given",
]
