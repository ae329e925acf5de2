"""The `glpkbasis` command."""

import argparse
import os
import sys
import warnings
from collections.abc import Sequence
from types import ModuleType
from typing import Any

from numpy.linalg import LinAlgError

from .. import __version__
from . import _demo, _factor, _solve, _verify

__all__ = ["main"]

# A command is a module with SUMMARY, add_arguments(parser) and run(arguments) -> exit code.
_COMMANDS: dict[str, ModuleType] = {"demo": _demo, "factor": _factor, "solve": _solve, "verify": _verify}

_UNUSABLE_INPUT = 2
_INTERRUPTED = 130  # as shells report SIGINT
_READER_GONE = 141  # and SIGPIPE


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command line, by default the process's own, and return the exit code."""
    arguments = _parser().parse_args(argv)
    try:
        with warnings.catch_warnings():
            warnings.showwarning = _show_warning
            code = _COMMANDS[arguments.command].run(arguments)
        sys.stdout.flush()
        return code
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Python flushes again at exit
        return _READER_GONE
    except KeyboardInterrupt:
        _complain("interrupted")
        return _INTERRUPTED
    except MemoryError:
        _complain("error: out of memory")
    except OSError as error:
        _complain(f"error: {error.filename}: {error.strerror}" if error.filename else f"error: {error}")
    except (ValueError, LinAlgError, ImportError) as error:
        _complain(f"error: {error}")
    return _UNUSABLE_INPUT


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="glpkbasis", description="An updatable sparse LU factorization.")
    parser.add_argument("--version", action="version", version=f"glpkbasis {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, command in _COMMANDS.items():
        command.add_arguments(commands.add_parser(name, help=command.SUMMARY, description=command.SUMMARY))
    return parser


def _show_warning(message: Any, *details: Any, **more: Any) -> None:
    _complain(f"warning: {message}")


def _complain(message: str) -> None:
    """Messages quote users' files, whose control characters must not reach a terminal."""
    text = "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in message)
    print(f"glpkbasis: {text}", file=sys.stderr)
