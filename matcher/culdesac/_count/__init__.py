"""Count embeddings exactly without visiting each. `counter.pyx` says which file does what."""

from culdesac._count.counter import Counter

__all__ = ["Counter"]
