"""Judge an embedding straight from the definition, with no index, filter or search."""

from bisect import bisect_left
from collections.abc import Sequence

from culdesac import Graph


class Verifier:
    """Checks embeddings in one data graph."""

    def __init__(self, data: Graph) -> None:
        self._names = data.vertices
        self._labels = [str(label) for label in data.labels]
        # An edge is one number in a sorted array, so that ten million of them fit in memory.
        self._edges = (data.edges[:, 0].astype("int64") * len(data) + data.edges[:, 1]).data

    def fault(self, query: Graph, images: Sequence[int]) -> str | None:
        """Why `images`, a data position for each query vertex, is no embedding, or None."""
        if len(images) != len(query):
            return f"it maps {len(images)} vertices, and the query has {len(query)}"
        if not all(isinstance(image, int) and 0 <= image < len(self._labels) for image in images):
            return "it uses a vertex that the data graph lacks"
        if len(set(images)) < len(images):
            return "it uses a data vertex twice"
        for vertex, label, image in zip(query.vertices, query.labels, images, strict=True):
            if label is not None and str(label) != self._labels[image]:
                return f"query vertex {vertex} and data vertex {self._names[image]} differ in label"
        for ends in query.edges.tolist():
            first, second = sorted(images[end] for end in ends)
            edge = first * len(self._labels) + second
            place = bisect_left(self._edges, edge)
            if place == len(self._edges) or self._edges[place] != edge:
                return f"data vertices {self._names[first]} and {self._names[second]} share no edge"
        return None
