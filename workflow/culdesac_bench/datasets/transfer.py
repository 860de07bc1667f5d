"""Download a dataset, so that the target is either absent or whole and verified."""

import time
from collections.abc import Iterator
from http import HTTPStatus
from http.client import HTTPException
from os import PathLike
from pathlib import Path
from queue import Empty, SimpleQueue
from tempfile import TemporaryDirectory
from threading import Event, Thread
from urllib.error import HTTPError, URLError
from urllib.request import urlopen

from culdesac import InputError
from culdesac_bench.datasets.catalogue import Dataset

_BLOCK = 1 << 15


class Unavailable(InputError):
    """A dataset could not be downloaded."""


class _Failure(Exception):
    """One attempt came to nothing. `passing` says whether another could fare better."""

    def __init__(self, reason: str, *, passing: bool) -> None:
        super().__init__(reason)
        self.passing = passing


def download(
    dataset: Dataset,
    target: str | PathLike[str],
    *,
    timeout: float = 15.0,
    attempts: int = 3,
    pause: float = 1.0,
) -> None:
    """Fetch `dataset` to `target`, or raise `Unavailable`; wrong bytes raise `ChecksumMismatch`.

    An attempt ends when 32 KiB take more than `timeout` seconds. A broken transfer or a busy
    server is tried again after `pause` seconds, doubled each time. A missing network or file
    fails at once.
    """
    path = Path(target)
    path.parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(prefix=".download-", dir=path.parent) as scratch:
        partial = Path(scratch, path.name)
        for attempt in range(1, attempts + 1):
            try:
                _save(dataset.url, partial, timeout)
                break
            except _Failure as failure:
                if attempt == attempts or not failure.passing:
                    tries = f" in {attempt} attempts" if attempt > 1 else ""
                    raise Unavailable(
                        f"could not download {dataset.name} from {dataset.url}{tries}: {failure}"
                    ) from None
            time.sleep(pause * 2 ** (attempt - 1))
        dataset.verify(partial, f"the file at {dataset.url}", "it was not kept")
        partial.replace(path)


def _save(url: str, path: Path, timeout: float) -> None:
    with path.open("wb") as file:
        for piece in _pieces(url, timeout):
            file.write(piece)


def _pieces(url: str, timeout: float) -> Iterator[bytes]:
    """The body at `url`.

    A socket's timeout misses a name lookup that hangs and a server that drips bytes, so another
    thread does the talking and this one keeps the time.
    """
    arrivals: SimpleQueue[bytes | Exception | None] = SimpleQueue()
    abandoned = Event()
    # The socket's own timeout only serves to end an abandoned thread.
    Thread(target=_receive, args=(url, 2 * timeout, arrivals, abandoned), daemon=True).start()
    answered, owed, deadline = False, _BLOCK, time.monotonic() + timeout
    try:
        while (piece := arrivals.get(timeout=max(0, deadline - time.monotonic()))) is not None:
            if isinstance(piece, Exception):
                raise _diagnosis(piece)
            yield piece
            answered, owed = True, owed - len(piece)
            if owed <= 0:
                owed, deadline = _BLOCK, time.monotonic() + timeout
    except Empty:
        reason = "the transfer stalled for" if answered else "no answer within"
        raise _Failure(f"{reason} {timeout:g} s", passing=answered) from None
    finally:
        abandoned.set()


def _receive(
    url: str, timeout: float, arrivals: "SimpleQueue[bytes | Exception | None]", abandoned: Event
) -> None:
    """Post an empty piece when the server answers, then the body, then None or the error."""
    try:
        with urlopen(url, timeout=timeout) as response:
            arrivals.put(b"")
            missing = int(response.headers.get("Content-Length", 0))
            while not abandoned.is_set() and (piece := response.read1(_BLOCK)):
                arrivals.put(piece)
                missing -= len(piece)
        if missing > 0:
            raise ConnectionError(f"the transfer ended {missing:,} bytes early")
        arrivals.put(None)
    except (OSError, HTTPException, ValueError) as error:
        arrivals.put(error)


def _diagnosis(error: Exception) -> _Failure:
    if isinstance(error, HTTPError):
        error.close()
        busy = error.code in (HTTPStatus.REQUEST_TIMEOUT, HTTPStatus.TOO_MANY_REQUESTS)
        return _Failure(f"HTTP {error.code} {error.reason}", passing=busy or error.code >= 500)
    if isinstance(error, URLError):  # raised while connecting
        return _Failure(str(error.reason), passing=isinstance(error.reason, ConnectionResetError))
    return _Failure(str(error), passing=isinstance(error, ConnectionError | HTTPException))
