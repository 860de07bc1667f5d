"""Download a dataset, so that the target is either absent or whole and verified."""

import signal
import time
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.request import urlretrieve

import pooch
import requests

from culdesac import InputError
from culdesac_bench.datasets.catalogue import Dataset

_BLOCK = 1 << 15
_BUSY = (408, 429)


class Unavailable(InputError):
    """A dataset could not be downloaded."""


class _Stalled(Exception):
    """No block came in time."""


class _Watchdog:
    """Stands in for a progress bar. A socket's timeout would miss a server that drips bytes."""

    total: int | None = None  # set once the server has answered

    def __init__(self, timeout: float) -> None:
        self._timeout = timeout
        self._previous = signal.signal(signal.SIGALRM, self._bark)
        self.reset()

    def reset(self, *_: object) -> None:
        signal.setitimer(signal.ITIMER_REAL, self._timeout)

    update = reset

    def close(self) -> None:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, self._previous)

    def _bark(self, *_: object) -> None:
        reason = "no answer within" if self.total is None else "the transfer stalled for"
        raise _Stalled(f"{reason} {self._timeout:g} s")


def download(
    dataset: Dataset, target: Path, *, timeout: float = 15.0, attempts: int = 3, pause: float = 1.0
) -> None:
    """Fetch `dataset` to `target`, or raise `Unavailable`; wrong bytes raise `ChecksumMismatch`.

    An attempt ends when 32 KiB take more than `timeout` seconds. A broken transfer or a busy
    server is tried again after `pause` seconds, doubled each time. A missing network or file
    fails at once.
    """
    target.parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(prefix=".download-", dir=target.parent) as scratch:
        partial = Path(scratch, target.name)
        for attempt in range(1, attempts + 1):
            try:
                with closing(watchdog := _Watchdog(timeout)):
                    if dataset.url.startswith("http"):
                        fetch = pooch.HTTPDownloader(watchdog, _BLOCK, timeout=2 * timeout)
                        fetch(dataset.url, partial, None)
                    else:
                        urlretrieve(dataset.url, partial, watchdog.update)
                break
            except (OSError, ValueError, _Stalled) as error:
                reason, is_passing = _diagnosis(error)
                if attempt == attempts or not (is_passing or watchdog.total is not None):
                    tries = f" in {attempt} attempts" if attempt > 1 else ""
                    place = f"{dataset.name} from {dataset.url}"
                    raise Unavailable(f"could not download {place}{tries}: {reason}") from None
            time.sleep(pause * 2 ** (attempt - 1))
        dataset.verify(partial, f"the file at {dataset.url}", "it was not kept")
        partial.replace(target)


def _diagnosis(error: BaseException) -> tuple[str, bool]:
    """The root cause, and whether another attempt could fare better."""
    if isinstance(error, requests.HTTPError) and error.response is not None:
        code = error.response.status_code
        return f"HTTP {code} {error.response.reason}", code in _BUSY or code >= 500
    while not isinstance(error, _Stalled) and (cause := error.__cause__ or error.__context__):
        error = cause
    return str(error), isinstance(error, ConnectionResetError)
