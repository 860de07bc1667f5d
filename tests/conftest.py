import os
import signal
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).resolve().parents[1]


def pytest_addoption(parser):
    parser.addoption("--thorough", action="store_true", help="try four times the random instances")


def pytest_configure():
    """A shell's background jobs ignore Ctrl-C, and the tests of it would never end."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(autouse=True)
def no_cluster(monkeypatch):
    """Snakemake's Slurm plug-in runs Slurm's clients, which would otherwise look for a cluster."""
    monkeypatch.setenv("SLURM_CONF", os.devnull)


@pytest.fixture(scope="session")
def effort(request):
    """What the costly tests multiply their number of seeded instances by."""
    return 4 if request.config.getoption("--thorough") else 1


@pytest.fixture(scope="session")
def real_data():
    """The folder with the real graphs and the published queries."""
    folder = CHECKOUT.parent / "shared" / "data"
    if not (folder / "yeast.graph").is_file():
        pytest.skip("needs the real graphs and published queries in ../shared/data")
    return folder
