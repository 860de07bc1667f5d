"""How `count` chooses among its methods, and that it chooses alike in every run."""

import json
import os
import random
import signal
import subprocess
import sys
import threading
import time
import warnings
from collections import Counter as Tally
from itertools import count
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import patch

import networkx as nx
import numpy as np
import pytest

import culdesac
from culdesac import Graph
from culdesac._counting import methods, tuning
from culdesac._counting.counter import Counter
from culdesac._counting.policy import AutoCounter
from culdesac._request import Request
from culdesac_baselines.calls import CALLS
from instances import MOST_TERMS, eager_threads, random_instance
from oracle import given_time, graph_of, random_graph


def labelled_tree(size, labels, seed=0):
    rng = random.Random(seed)
    edges = [(rng.randrange(v), v) for v in range(1, size)]
    return graph_of([rng.randrange(labels) for _ in range(size)], edges)


def hard_to_refute():
    """Both searches take many turns to find that it has no embedding."""
    return Graph(nx.gnp_random_graph(150, 0.4, 1)), Graph(nx.gnp_random_graph(12, 0.85, 1))


def cases():
    """Fresh graphs, with keywords, for each way that a count can go."""
    labelled, dense = random_graph(random.Random(0), 400, 0.05, 6), nx.gnp_random_graph(200, 0.2, 0)
    some = {0: np.arange(150, dtype=np.int32), 2: np.arange(50, 200, dtype=np.int32)}
    return {
        "few": (labelled, labelled_tree(3, 6), {}),
        "many": (labelled, labelled_tree(11, 6), {}),
        "near limit": (labelled, labelled_tree(11, 6), {"limit": 12_000}),
        "far limit": (labelled, labelled_tree(11, 6), {"limit": 10**7}),
        "hard": (*hard_to_refute(), {"limit": 10**9}),
        "no labels": (Graph(nx.gnm_random_graph(900, 4000, 0)), Graph(nx.house_graph()), {}),
        "late sums": (Graph(dense), Graph(nx.cycle_graph(6)), {"where": some}),
    }


def traces(**keywords):
    found = {}
    for name, (data, query, own) in cases().items():
        outcome = AutoCounter(data).run(query, Request(**own, **keywords))
        found[name] = [outcome.method, outcome.embeddings, outcome.counters["steps"]]
    return found


@pytest.fixture(scope="module")
def expected():
    return traces()


def counting_threads():
    return [one for one in threading.enumerate() if one.name.startswith("culdesac")]


def test_each_method_answers_what_it_suits(expected):
    assert {name: trace[0] for name, trace in expected.items()} == {
        "few": "enumeration",
        "many": "counter",
        "near limit": "enumeration",
        "far limit": "counter",
        "hard": "enumeration",
        "no labels": "sums",
        "late sums": "sums",
    }


def test_a_run_repeats_under_another_clock_and_a_timeout_that_it_does_not_reach(expected):
    ticks = count(step=1000)
    with patch.object(methods, "time", SimpleNamespace(monotonic=lambda: next(ticks))):
        assert traces(timeout=1e12) == expected


def test_a_run_repeats_in_another_process_with_the_portable_kernels(expected):
    code = (
        "from culdesac._core import machine; machine.RUNS_AVX2 = False;"
        "import json, test_policy; print(json.dumps(test_policy.traces()))"
    )
    folders = os.pathsep.join([str(Path(__file__).parent), *sys.path])
    variables = os.environ | {"PYTHONHASHSEED": "1", "PYTHONPATH": folders}
    assert (
        json.loads(subprocess.check_output([sys.executable, "-c", code], env=variables)) == expected
    )


def test_a_run_repeats_when_every_method_is_held_up(expected):
    is_due, calls = methods.BySums.is_due, count()

    def slowly(*arguments):
        time.sleep(0.02 * (next(calls) % 50 == 1))
        return is_due(*arguments)

    with patch.object(methods.BySums, "is_due", slowly):
        assert traces() == expected


def test_without_reuse_earlier_counts_change_nothing():
    data, query, _ = cases()["no labels"]
    steps = {
        reuse: {
            AutoCounter(data, {"reuse": reuse}).run(query, Request()).counters["steps"]
            for _ in "ab"
        }
        for reuse in (True, False)
    }
    assert steps[False] == {max(steps[True])} != steps[True]


def test_taking_turns_loses_no_work(expected):
    data, query, keywords = cases()["hard"]
    alone = AutoCounter(data, {"method": "enumeration"}).run(query, Request(**keywords))
    assert 3 * tuning.LONGEST_TURN < alone.counters["steps"] < expected["hard"][2]
    assert expected["hard"][2] <= 2 * alone.counters["steps"] + tuning.LONGEST_TURN


def test_a_small_pattern_without_labels_needs_no_search():
    data, query, _ = cases()["no labels"]
    with patch.object(methods, "default_engine", None), patch.object(methods, "Counter", None):
        assert AutoCounter(data).run(query, Request()).method == "sums"


def test_tiny_turns_interleave_all_methods_and_change_no_count():
    answered = Tally()
    with warnings.catch_warnings(action="ignore", category=culdesac.InputWarning), eager_threads():
        for seed in range(400):
            instance, rng = random_instance(seed), random.Random(seed)
            if (embeddings := instance.embeddings()) is None:
                continue
            copies = len(embeddings) // (len(instance.automorphisms()) if instance.unique else 1)
            limit = rng.choice([None, rng.randint(0, copies + 1)])
            where = {v: np.array(list(some), np.int32) for v, some in instance.where.items()}
            constants = {
                "LONGEST_TURN": rng.choice([1, 10, 100]),
                "WORTH_KEEPING": rng.choice([0, 10, 100]),
                "MANY_EMBEDDINGS": rng.choice([1, 100]),
                "LAG_PER_EMBEDDING": rng.choice([0, 32]),
                "SUMS_START": rng.choice([0, 100, 10**9]),
                "SUMS_PER_SEARCH_STEP": rng.choice([1, 10**6]),
                "MOST_TERMS": MOST_TERMS,
            }
            free = "COUNTER_START", "COUNTER_START_PER_CANDIDATE", "PLANNING_PER_TERM"
            constants |= dict.fromkeys([*free, "PLANNING_PER_EDGE", "HEAD_START_PER_EDGE"], 0)
            with patch.multiple(tuning, **constants):
                outcome = AutoCounter(instance.data.graph).run(
                    instance.query.graph,
                    Request(
                        instance.induced,
                        limit=limit,
                        where=where,
                        unique=instance.unique,
                        threads=rng.choice([1, 1, 1, 2]),
                    ),
                )
            assert outcome.embeddings == (copies if limit is None else min(copies, limit)), seed
            assert outcome.status != "timeout", seed
            answered[outcome.method] += 1
    assert len(answered) == 3
    assert min(answered.values()) > 10
    assert not counting_threads()


@pytest.fixture(scope="module")
def endless():
    """Neither search finds an embedding soon, so they take turns."""
    return Graph(nx.gnp_random_graph(400, 0.5, 1)), Graph(nx.gnp_random_graph(40, 0.8, 1))


def when_the_counter_has_had_a_turn(action):
    price = methods.ByCounter.price

    def act_once(self, task):
        if self.steps > tuning.LONGEST_TURN and pending and threading.current_thread().daemon:
            pending.pop()()
        return price(self, task)

    pending = [action]
    return patch.object(methods.ByCounter, "price", act_once)


@pytest.mark.parametrize("threads", [1, 2])
def test_every_way_of_stopping_ends_the_suspended_methods(endless, threads):
    data, query = endless
    counter = AutoCounter(data)
    assert counter.run(query, Request(timeout=0.2, threads=threads)).status == "timeout"
    main = threading.main_thread().ident
    ctrl_c = when_the_counter_has_had_a_turn(lambda: signal.pthread_kill(main, signal.SIGINT))
    with ctrl_c, pytest.raises(KeyboardInterrupt):
        counter.run(query, Request(timeout=60, threads=threads))
    with when_the_counter_has_had_a_turn(lambda: 1 / 0), pytest.raises(ZeroDivisionError):
        counter.run(query, Request(timeout=60, threads=threads))
    with when_the_counter_has_had_a_turn(counter.cancel):
        assert counter.run(query, Request(threads=threads)).status == "timeout"
    assert not counting_threads()


def test_indexing_for_a_later_method_uses_up_none_of_the_timeout(endless):
    def slowly(*arguments):
        time.sleep(delay)
        built.append(Counter(*arguments))
        return built[-1]

    def attempt(timeout):
        nonlocal delay
        delay, started = 2 * timeout, time.monotonic()
        outcome = AutoCounter(endless[0]).run(endless[1], Request(timeout=timeout))
        return built and (outcome.seconds, time.monotonic() - started - delay, timeout)

    built, delay = [], 0
    with patch.object(methods, "Counter", slowly):
        reported, searched, timeout = given_time(attempt)
    assert 0.99 * timeout <= reported <= searched


def test_sums_that_run_out_of_time_leave_a_lower_bound_from_a_search():
    data, clique = Graph(nx.gnp_random_graph(250, 0.9, 0)), Graph(nx.complete_graph(20))
    counter = AutoCounter(data)
    assert given_time(lambda timeout: counter.run(clique, Request(timeout=timeout)).embeddings)


def test_a_study_gets_the_options_the_method_and_the_steps(expected):
    data, query, _ = cases()["many"]
    outcome = CALLS["culdesac.count"].prepare(data).run(query)
    assert [outcome.method, outcome.embeddings, outcome.counters["steps"]] == expected["many"]
    assert outcome.embeddings == culdesac.count(data, query)
    forced = (
        CALLS["culdesac.count"].prepare(data, {"method": "enumeration"}).run(query, limit=10**6)
    )
    assert (forced.method, forced.embeddings, forced.status) == ("enumeration", 10**6, "limit")
    assert not CALLS.keys() & culdesac.algorithms().keys()
