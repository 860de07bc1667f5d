import hashlib
import re
import socket
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from culdesac_bench.datasets.catalogue import BUILT_IN, ChecksumMismatch, Dataset, locate
from culdesac_bench.datasets.transfer import Unavailable, download
from oracle import given_time

BODY = b"t 0 0\n" + b"# padding\n" * 20_000
SHA256 = hashlib.sha256(BODY).hexdigest()


class Handler(BaseHTTPRequestHandler):
    """Answers each request with the next method that the server's `script` names."""

    def do_GET(self):
        step = self.server.script.pop(0)
        with suppress(ConnectionError):
            self.send_error(step) if isinstance(step, int) else getattr(self, step)()

    def log_message(self, *arguments):
        pass

    def begin(self, body):
        self.send_response(200)
        self.send_header("Content-Length", str(len(BODY)))
        self.end_headers()
        self.wfile.write(body)

    def good(self):
        self.begin(BODY)

    def truncated(self):
        self.begin(BODY[:-10])

    def wrong(self):
        self.begin(BODY.upper())

    def hung_up(self):
        pass

    def silent(self):
        self.server.over.wait()

    def stalled(self):
        self.begin(BODY[:100])
        self.silent()

    def dripping(self):
        self.begin(b"")
        self.drip()

    def dripping_headers(self):
        self.wfile.write(b"HTTP/1.0 200 OK\r\nX-Slow: ")
        self.drip()

    def drip(self):
        while not self.server.over.wait(0.02):
            self.wfile.write(b"x")

    def steady(self):
        self.begin(b"")
        for start in range(0, len(BODY), 40_000):
            self.server.over.wait(self.server.gap)
            self.server.target_seen |= self.server.target.exists()
            self.wfile.write(BODY[start : start + 40_000])


@pytest.fixture(autouse=True)
def no_proxy(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")


@pytest.fixture
def server(tmp_path):
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.over, server.target_seen = threading.Event(), False
        server.target = tmp_path / "resources" / "tiny.graph"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.over.set()
        server.shutdown()


def fetch(server, *script, timeout=300):
    server.script = list(script)
    dataset = Dataset("tiny", f"http://127.0.0.1:{server.server_port}/tiny.graph", SHA256)
    download(dataset, server.target, timeout=timeout, attempts=2, pause=0)


@pytest.mark.parametrize("first", [(), ("truncated",), ("hung_up",), (503,), (429,)])
def test_a_download_outlasts_a_passing_fault(server, first):
    fetch(server, *first, "good")
    assert server.target.read_bytes() == BODY
    assert list(server.target.parent.iterdir()) == [server.target]


def test_a_slow_but_steady_download_finishes_and_appears_only_then(server):
    def finishes(timeout):
        server.gap = 0.4 * timeout
        with suppress(Unavailable):
            return fetch(server, "steady", "steady", timeout=timeout) is None

    assert given_time(finishes)
    assert server.target.read_bytes() == BODY
    assert not server.target_seen


@pytest.mark.parametrize(
    ("script", "message"),
    [
        (["truncated"] * 2, "in 2 attempts: .*10 more expected"),
        (["stalled"] * 2, "in 2 attempts: the transfer stalled"),
        (["dripping"] * 2, "in 2 attempts: the transfer stalled"),
        (["silent"], "graph: no answer within .* s"),
        (["dripping_headers"], "graph: no answer"),
        ([404], "graph: HTTP 404"),
        ([500] * 2, "in 2 attempts: HTTP 500"),
    ],
)
def test_a_failed_download_says_why_and_leaves_nothing(server, script, message):
    def fails_so(timeout):
        with pytest.raises(Unavailable) as caught:
            fetch(server, *script, timeout=timeout)
        return re.match(f"could not download tiny from http://127.*{message}", str(caught.value))

    assert given_time(fails_so)
    assert not server.script
    assert not list(server.target.parent.iterdir())


def test_wrong_bytes_are_an_error_of_their_own_and_replace_nothing(server):
    fetch(server, "good")
    with pytest.raises(ChecksumMismatch, match=SHA256) as caught:
        fetch(server, "wrong")
    assert not isinstance(caught.value, Unavailable)
    assert server.target.read_bytes() == BODY
    assert list(server.target.parent.iterdir()) == [server.target]


def test_without_a_network_there_is_one_attempt(server, monkeypatch):
    lookups = []

    def offline(host, *arguments):
        lookups.append(host)
        raise socket.gaierror(socket.EAI_AGAIN, "Temporary failure in name resolution")

    monkeypatch.setattr(socket, "getaddrinfo", offline)
    with pytest.raises(Unavailable, match="name resolution"):
        fetch(server)
    assert lookups == ["127.0.0.1"]


def test_locate_takes_the_first_copy_and_refuses_a_wrong_one(tmp_path):
    dataset = Dataset("tiny", "", SHA256)
    for name, content in (("right", BODY), ("wrong", BODY[:-1])):
        (tmp_path / name).mkdir()
        (tmp_path / name / "tiny.graph").write_bytes(content)
    absent, right, wrong = (tmp_path / name for name in ("absent", "right", "wrong"))
    assert locate(dataset, [absent]) is None
    assert locate(dataset, [absent, str(right), wrong]) == right / "tiny.graph"
    with pytest.raises(ChecksumMismatch, match=r"wrong/tiny\.graph is not the tiny graph"):
        locate(dataset, [wrong, right])


@pytest.mark.parametrize("name", ["yeast", "human", "hprd"])
def test_the_pinned_checksums_are_those_of_the_real_graphs(real_data, name):
    assert locate(BUILT_IN[name], [real_data]) == real_data / f"{name}.graph"
