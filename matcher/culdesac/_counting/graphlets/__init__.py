"""Count all connected patterns of one size: in total in `census`, and by vertex in `orbits`."""
