from culdesac._edges import Ints
from culdesac._sums.network import Poll, Rows

def opposite_arcs(network_rows: Rows) -> Ints: ...
def count_apexes(rows: Rows, opposite: Ints, poll: Poll) -> Ints: ...

class Apexes:
    start: Ints
    lists: Ints
    nbytes: int
    def __init__(self, rows: Rows, opposite: Ints, counts: Ints, poll: Poll) -> None: ...
