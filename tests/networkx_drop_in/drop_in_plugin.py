"""A plug-in of pytest, which puts our matchers in the place of NetworkX's."""

import os

from networkx.algorithms import isomorphism

from culdesac.nx import DiGraphMatcher, GraphMatcher, _matchers

searches, noting = [], _matchers._Matcher._noting
_matchers._Matcher._noting = lambda *arguments: searches.append(1) or noting(*arguments)
_matchers.SMALL = int(os.environ["SMALL"])
isomorphism.GraphMatcher, isomorphism.DiGraphMatcher = GraphMatcher, DiGraphMatcher


def pytest_terminal_summary(terminalreporter):
    terminalreporter.write_line(f"{len(searches)} searches were ours")
