"""`make bench`: the speed targets, measured side by side on this machine."""
