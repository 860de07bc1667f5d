"""The `culdesac` command. A package adds a subcommand by publishing a `Command`.

Only the chosen subcommand is imported, so that `culdesac --help` loads not even NumPy. The module
`flags` has what subcommands share.
"""

import argparse
import io
import os
import select
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from typing import NamedTuple, NoReturn

import culdesac._io.progress as _progress
from culdesac._errors import InputError, InputWarning, SearchTimeout, if_alone

__all__ = ["INTERRUPTED", "Command", "main", "report"]

BAD_INPUT = 2
CUT_SHORT = 3
INTERRUPTED = 130


class Command(NamedTuple):
    """A subcommand, for the entry-point group ``culdesac.commands``.

    `module` has `add_arguments(parser)`, and `execute(arguments)`, which returns the exit code. If
    it `passes_on` its arguments, it gets them unparsed, as the list `arguments.words`.
    """

    summary: str
    module: str
    passes_on: bool = False


_OWN = {
    "match": Command("print the embeddings of a query graph in a data graph", f"{__name__}._match"),
    "count": Command("count the embeddings of each query, exactly", f"{__name__}._count"),
    "orbits": Command("count the graphlet orbits at each vertex", f"{__name__}._orbits"),
    "census": Command("count every connected pattern of one size", f"{__name__}._census"),
    "search": Command(
        "list the graphs of a collection that contain a query", f"{__name__}._search"
    ),
    "info": Command("show how a graph file is read", f"{__name__}._info"),
    "convert": Command("rewrite a graph file in another format", f"{__name__}._convert"),
}
MEANING = (
    "Matching is non-induced unless you pass --induced: every query edge must be a data edge, "
    "and the matched data vertices may have further edges among them."
)
_EXIT_CODES = (
    f"Exit codes: 0 done, {BAD_INPUT} bad input or usage, {CUT_SHORT} a search cut short by "
    f"its timeout, {INTERRUPTED} interrupted."
)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        report("error", f"{message}; see '{self.prog} --help'")
        sys.exit(BAD_INPUT)


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit code. What a user can cause never shows a traceback."""
    sys.set_int_max_str_digits(0)  # Counts and limits may have any number of digits.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        return _execute(_parse(list(sys.argv[1:] if argv is None else argv)))
    except KeyboardInterrupt:
        return INTERRUPTED
    except MemoryError:
        report("error", "out of memory")
        return 1
    except OSError as error:
        if isinstance(error, BrokenPipeError) and _reader_has_left():
            _discard_output()
            return 0
        place = f"{error.filename}: " if error.filename else ""
        report("error", f"{place}{error.strerror or error}")
        _flush_or_discard_output()
        return BAD_INPUT


def report(kind: str, message: object) -> None:
    """Write one line to standard error."""
    with _progress.cleared():
        print(f"culdesac: {kind}:", *str(message).splitlines(), file=sys.stderr)


def _parse(words: list[str]) -> argparse.Namespace:
    parser = _Parser(
        prog="culdesac",
        description=f"Exact subgraph matching, and benchmarks of it. {MEANING}",
        epilog=_EXIT_CODES,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="store_true", help="print the version and exit")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    chosen = parser
    known = _OWN if _OWN.keys() & words[:1] else _OWN | _published()
    for name, (summary, module_name, _) in known.items():
        sentence = f"{summary.capitalize()}."
        command = commands.add_parser(name, help=summary, description=sentence, allow_abbrev=False)
        if words[:1] == [name]:
            module = import_module(module_name)
            module.add_arguments(command)
            command.set_defaults(execute=module.execute)
            chosen = command
    if chosen is not parser and known[words[0]].passes_on and not {"-h", "--help"} & set(words):
        return chosen.parse_args([], argparse.Namespace(words=words[1:]))
    if chosen is not parser:
        return chosen.parse_args(words[1:])
    if words and not words[0].startswith("-"):
        advice = if_alone("the commands that run benchmarks")
        parser.error(f"unknown command {words[0]!r}; valid commands: {', '.join(known)}{advice}")
    if not parser.parse_args(words).version:
        parser.error(f"name a command: {', '.join(known)}")
    find = import_module("importlib.metadata").distributions
    installed = [*find(name="culdesac"), *find(name="culdesac-core")]
    print("culdesac", installed[0].version if installed else "(not installed)")
    parser.exit()


def _published() -> dict[str, Command]:
    entries = import_module("importlib.metadata").entry_points(group="culdesac.commands")
    return {entry.name: entry.load() for entry in entries if entry.name not in _OWN}


def _execute(arguments: argparse.Namespace) -> int:
    _progress.is_wanted = sys.stderr is not None and sys.stderr.isatty()
    with warnings.catch_warnings(action="default", category=InputWarning):
        warnings.showwarning = lambda message, *_, **__: report("warning", message)
        try:
            code: int = arguments.execute(arguments)
        except InputError as error:
            report("error", error)
            code = BAD_INPUT
        except SearchTimeout as timeout:
            report("error", timeout)
            code = CUT_SHORT
    sys.stdout.flush()
    return code


def _reader_has_left() -> bool:
    """Whether the broken pipe is standard output, as after `| head`, and not some other one."""
    poller = select.poll()
    poller.register(sys.stdout, select.POLLOUT)
    return any(events & (select.POLLERR | select.POLLHUP) for _, events in poller.poll(0))


def _flush_or_discard_output() -> None:
    try:
        sys.stdout.flush()
    except OSError:
        _discard_output()


def _discard_output() -> None:
    """Keep Python's last flush from failing again, aloud."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
