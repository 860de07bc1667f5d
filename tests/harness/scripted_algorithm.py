"""A plug-in for the tests: right, until it meets the query with `victim` vertices."""

import ctypes
import os
import signal
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from culdesac import Algorithm, Option, Outcome
from culdesac._registry import find_algorithm

HOARD = []


class Scripted:
    def __init__(self, data, *, fault, victim, delay, cost):
        if fault == "index":
            os.abort()
        self.honest = find_algorithm("culdesac").prepare(data)
        self.fault, self.victim, self.delay, self.cost = fault, victim, delay, cost

    def run(self, query, *, limit=None, timeout=None, sink=None):
        """Sleeps for `delay`, and claims to have taken `cost` seconds for each query vertex.

        With a cost of 0 it reads the wall clock, as a real algorithm does.
        """
        started = time.perf_counter()
        fault = self.fault if self.victim in (0, len(query)) else "none"
        if sink is None:
            with Path("calls.log").open("a") as log:
                print(len(query), os.getpid(), file=log)
            time.sleep(self.delay)
            hold(len(query), busy=fault == "busy")
        misbehave(fault)
        seconds = self.cost * len(query) or time.perf_counter() - started
        if timeout is not None and seconds > timeout and fault != "late":
            return Outcome(0, "timeout", timeout if self.cost else seconds)
        outcome = self.honest.run(query, limit=limit, sink=sink and spoilt(sink, fault))
        if fault == "miscount":
            return replace(outcome, embeddings=outcome.embeddings - 1)
        return replace(
            outcome, seconds=seconds, status="done" if fault == "status" else outcome.status
        )


def hold(size, busy):
    """Stay in the query for as long as the file `hold` names its size."""
    with suppress(FileNotFoundError):
        while Path("hold").read_text() == str(size):
            if not busy:
                time.sleep(0.02)


def misbehave(fault):
    if fault == "flaky" and not Path("go").exists():
        raise KeyError("scripted")
    if fault == "segfault":
        ctypes.string_at(0)
    elif fault == "exit":
        os._exit(0)
    elif fault == "hang":
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        time.sleep(600)
    elif fault == "wait":
        while not Path("go").exists():
            time.sleep(0.05)
    elif fault == "hoard":
        HOARD.append(b"x" * 300_000_000)
        time.sleep(600)
    elif fault == "spike":
        b"x" * (300_000_000 + len(HOARD))
    elif fault == "leak":
        HOARD.append(b"x" * 60_000_000)
    elif fault == "exception":
        raise KeyError("scripted")
    elif fault == "chatter":
        print("chatter", flush=True)
        os.write(1, b"chatter\n")


def spoilt(sink, fault):
    if fault == "shuffle":
        return lambda batch: sink(np.roll(batch, 1, axis=1))
    return sink


SCRIPTED = Algorithm(
    "scripted",
    Scripted,
    options=(
        Option("fault", "none", "what goes wrong"),
        Option("victim", 0, "the size of the query that it goes wrong on; 0 for all"),
        Option("delay", 0.0, "seconds really spent on a query"),
        Option("cost", 0.001, "seconds reported for each query vertex"),
    ),
)
