import pytest

from culdesac_bench.cli import main


@pytest.fixture
def files(tmp_path, monkeypatch):
    """Save {name: text} in an empty current folder."""
    monkeypatch.chdir(tmp_path)

    def save(texts):
        for name, text in texts.items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_text(text, "utf-8")

    return save


@pytest.fixture
def command(capsys):
    """Run a command in this process. Give its exit code, its rows and its lines of errors."""

    def run(line):
        try:
            code = main(line.split())
        except SystemExit as ending:
            code = ending.code
        out, err = capsys.readouterr()
        return code, [row.split("\t") for row in out.splitlines()], err.splitlines()

    return run
