import pytest


@pytest.fixture
def saved(tmp_path, monkeypatch):
    """Save text or bytes under a name in an empty current folder, and return the name."""
    monkeypatch.chdir(tmp_path)

    def save(name, content):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    return save
