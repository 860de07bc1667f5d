"""Published algorithms and outside programs to compare with."""
