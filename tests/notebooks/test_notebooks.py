import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

CHECKOUT = Path(__file__).resolve().parents[2]
FOLDER = CHECKOUT / "notebooks"
FIGURES = {"search-tree": 2, "ablation": 2, "paper-figures": 3, "motifs": 3, "graphlets": 3}


def read(name):
    return nbformat.read(FOLDER / f"{name}.ipynb", as_version=4)


def outputs(notebook):
    return [output for cell in notebook.cells for output in cell.get("outputs", [])]


def test_every_notebook_is_tested():
    assert {path.stem for path in FOLDER.glob("*.ipynb")} == FIGURES.keys()


@pytest.mark.parametrize("name", FIGURES)
def test_a_notebook_runs_and_draws_its_figures(name, tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    client = NotebookClient(read(name), timeout=600, resources={"metadata": {"path": FOLDER}})
    # A kernel that the user registered as python3 may belong to another environment.
    client.create_kernel_manager().kernel_spec.argv[0] = sys.executable
    made = outputs(client.execute())
    assert sum("image/png" in output.get("data", {}) for output in made) == FIGURES[name]
    assert not [output.text for output in made if output.get("name") == "stderr"]


@pytest.mark.parametrize("name", FIGURES)
def test_a_stored_notebook_is_small_and_names_no_local_path(name):
    notebook = read(name)
    assert len(nbformat.writes(notebook)) < 1_000_000
    for output in outputs(notebook):
        text = output.get("text") or output["data"]["text/plain"]
        assert not any(root in text for root in ("/tmp/", "/home/", "/Users/", str(CHECKOUT)))
