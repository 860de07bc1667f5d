"""Check that a call leaves no thread behind."""

import threading
import time


def assert_searches_end(seconds=20):
    """A call cannot wait for a thread that it was starting when Ctrl-C came, so allow some time."""
    deadline = time.monotonic() + seconds
    while any(one.name.startswith("culdesac search") for one in threading.enumerate()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
