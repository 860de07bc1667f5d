from pathlib import Path

import pytest

CHECKOUT = Path(__file__).resolve().parents[1]


@pytest.fixture(scope="session")
def real_data():
    """The folder with the real graphs and the published queries."""
    folder = CHECKOUT.parent / "shared" / "data"
    if not (folder / "yeast.graph").is_file():
        pytest.skip("needs the real graphs and published queries in ../shared/data")
    return folder
