"""Run the examples of the manual: `>>>` sessions, and the commands in ```console blocks.

The examples of a page run in order, in one folder that starts empty. What a command prints on
either stream must be what the page shows, where `...` stands for any text and a run of white
space for any other. A command continues on lines that start with `>`. A block whose first line is
a comment with only a file's name is saved under that name.
"""

import doctest
import os
import re
import shutil
import subprocess
import sysconfig
from pathlib import Path

import pytest

import culdesac

CHECKOUT = Path(__file__).resolve().parents[2]
PAGES = [CHECKOUT / "README.md", *sorted((CHECKOUT / "docs").glob("*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
BLOCK = re.compile(r"^( *)```(\w*)\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ (.*\n(?:>(?: .*)?\n)*)((?:(?!\$ ).*\n)*)", re.MULTILINE)
FILE = re.compile(r"(?:#|//|%) (\w+\.\w+)\n")


def examples(page):
    """(language, line, text) of each block that is meant to run."""
    text = page.read_text("utf-8")
    for block in BLOCK.finditer(text):
        body = re.sub(rf"(?m)^{block[1]}", "", block[3])
        if block[2] == "console" or body.startswith(">>>") or "\n>>>" in body:
            yield block[2], text.count("\n", 0, block.start(3)), body


def console_failures(text):
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    commands = COMMAND.findall(text)
    if not commands:
        yield f"a console block without a command:\n{text}"
    for command, shown in commands:
        done = subprocess.run(
            ["bash", "-c", re.sub(r"(?m)^> ?", "", command)],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            env={**os.environ, "PATH": path},
            timeout=600,
        )
        failed_unseen = done.returncode and "error" not in shown.lower()
        if failed_unseen or not doctest.OutputChecker().check_output(shown, done.stdout, FLAGS):
            yield f"$ {command}shown:\n{shown}printed, with exit {done.returncode}:\n{done.stdout}"


def failures(page):
    found, names = [], {"__name__": "__main__"}
    for _, _, text in BLOCK.findall(page.read_text("utf-8")):
        if name := FILE.match(text):
            Path(name[1]).write_text(text, "utf-8")
    for language, line, text in examples(page):
        if text.startswith("$ pdflatex") and not (found or shutil.which("pdflatex")):
            pytest.skip("the examples before it passed, and this one needs LaTeX")
        if language == "console":
            found.extend(console_failures(text))
        else:
            session = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), line)
            session.globs = names
            runner = doctest.DocTestRunner(verbose=False, optionflags=FLAGS)
            runner.run(session, out=found.append, clear_globs=False)
    return found


@pytest.mark.parametrize("page", [p for p in PAGES if any(examples(p))], ids=lambda p: p.name)
def test_the_examples_print_what_the_page_shows(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "\n".join(failures(page)) == ""


def test_wrong_examples_are_caught(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(
        "```console\n$ echo one\none\n$ echo one\ntwo\n$ false\n```\n"
        "```python\n>>> x = 1\n```\n```python\n>>> x\n1\n>>> x\n2\n```\n"
    )
    assert len(failures(page)) == 3


@pytest.mark.parametrize(
    "name", [n for n in culdesac.__all__ if ">>>" in str(getattr(culdesac, n).__doc__)]
)
def test_the_examples_in_docstrings(name):
    runner = doctest.DocTestRunner(verbose=False, optionflags=FLAGS)
    sessions = doctest.DocTestFinder().find(getattr(culdesac, name), name)
    assert sum(runner.run(session).failed for session in sessions) == 0
