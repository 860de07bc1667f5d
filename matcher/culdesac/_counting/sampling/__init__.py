"""Estimate a count, and draw embeddings uniformly. docs/counting.md has the methods."""
