"""Data graphs: the built-in real ones, how to obtain them, and synthetic ones."""
