"""The command line: ``fgnfast`` and ``python -m fgnfast``."""

from __future__ import annotations

import argparse
import os
import re
import signal
import sys
import threading
import warnings
from collections.abc import Sequence
from typing import Any, NoReturn

from .. import __version__, get_cmake_dir, get_include, show_config
from .._wording import in_flags
from . import analyze, estimate, fit, pooled, predict, rolling, synth, traffic, validate
from .jobs import say


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # An abbreviation that works today would break when a later release adds a flag.
        super().__init__(allow_abbrev=False, **settings)
        self._negative_number_matcher = re.compile(r"-\.?\d")  # argparse takes -1e3 for a flag

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"fgnfast: error: {message} (see {self.prog} --help)\n")


def _parser() -> _Parser:
    parser = _Parser(
        prog="fgnfast",
        description="Make fractional Gaussian noise, and measure the Hurst parameter H.",
    )
    parser.add_argument("--version", action="version", version=f"fgnfast {__version__}")
    parser.add_argument("--include-dir", action="store_true", help="print the C++ include folder")
    parser.add_argument("--cmake-dir", action="store_true", help="print the CMake package folder")
    parser.add_argument("--config", action="store_true", help="print the build and instruction set")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for command in (analyze, synth, estimate, fit, pooled, validate, rolling, predict, traffic):
        name, summary = command.__name__.rpartition(".")[2], command.SUMMARY
        subparser = commands.add_parser(name, help=summary, description=summary)
        command.add_arguments(subparser)
        subparser.set_defaults(run=command.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    # A closed stream is None. Reading it gives nothing, and writing data to it is an error.
    for name, access, mode in (
        ("stdin", os.O_RDONLY, "r"),
        ("stdout", os.O_RDONLY, "w"),
        ("stderr", os.O_WRONLY, "w"),
    ):
        if getattr(sys, name) is None:
            setattr(sys, name, os.fdopen(os.open(os.devnull, access), mode))
    parser = _parser()
    arguments = parser.parse_args(argv)
    if arguments.include_dir:
        print(get_include())
    elif arguments.cmake_dir:
        print(get_cmake_dir())
    elif arguments.config:
        show_config()
    elif "run" in arguments:
        return _run(arguments)
    else:
        parser.error("a command is needed")
    return 0


def _run(arguments: argparse.Namespace) -> int:
    if threading.current_thread() is threading.main_thread():
        # Unwinding, rather than dying on the spot, removes a half-written file.
        for name in ("SIGTERM", "SIGHUP", "SIGQUIT", "SIGXCPU", "SIGUSR1", "SIGUSR2"):
            number = getattr(signal, name, None)
            if number and signal.getsignal(number) is signal.SIG_DFL:  # nohup keeps its say
                signal.signal(number, lambda number, _: sys.exit(128 + number))
    try:
        with warnings.catch_warnings(), in_flags():
            warnings.simplefilter("default")
            warnings.showwarning = lambda message, *_, **__: say("warning", message)
            arguments.run(arguments)
            sys.stdout.flush()
    except BrokenPipeError:
        _drop_output()  # the reader has all that it wants
    except KeyboardInterrupt:
        return 130
    except OSError as error:
        say("error", f"{error.filename}: {error.strerror}" if error.filename else error)
        if error.filename is None:
            _drop_output()
        return 2
    except MemoryError as error:
        say("error", "out of memory" if str(error) in ("", "std::bad_alloc") else error)
        return 2
    except (ValueError, TypeError, ImportError) as error:
        say("error", error)
        return 2
    return 0


def _drop_output() -> None:
    """Keep Python from failing again when it flushes standard output at exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
